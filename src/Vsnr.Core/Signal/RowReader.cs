using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>Reads rows in double and decides which pixels count. Its rows are padded to whole vectors with NaN pixels.</summary>
internal sealed class RowReader
{
    private readonly double[] mask;

    public RowReader(int width)
    {
        Width = width;
        (Pixels, Values, Counts, mask) = (NewRow(), NewRow(), NewRow(), NewRow());
        Array.Fill(Pixels, double.NaN);
    }

    public int Width { get; }

    /// <summary>The pixels as they are.</summary>
    public double[] Pixels { get; }

    /// <summary>The pixels plus the offset, and at least 0 if that is minus a dark level; NaN where they are masked or not finite, and so stay unchanged.</summary>
    public double[] Values { get; }

    /// <summary>1 where a pixel takes part in the estimate, else 0.</summary>
    public double[] Counts { get; }

    public static Span<Vector<double>> Vectors(double[] row) => MemoryMarshal.Cast<double, Vector<double>>(row.AsSpan());

    public double[] NewRow() => new double[Lanes.RoundUp(Width, Lanes.Widest)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Problem problem, int z, int y)
    {
        problem.Input.ReadRow(z, y, Pixels);
        problem.Mask?.ReadRow(z, y, mask);
        bool masked = problem.Mask is not null;
        Span<Vector<double>> pixels = Vectors(Pixels), values = Vectors(Values), counts = Vectors(Counts), masks = Vectors(mask);
        Domain domain = problem.Domain;
        Vector<double> offset = new(domain.Offset), nan = new(double.NaN), floor = new(domain.HasDarkLevel ? 0 : double.NegativeInfinity),
            lowest = new(domain.IsGain ? -domain.Pedestal : double.NegativeInfinity);
        for (int i = 0; i < pixels.Length; i++)
        {
            Vector<double> value = pixels[i] + offset, kept = Vector.LessThanOrEqual<double>(Vector.Abs(value), new(double.MaxValue));
            if (masked)
            {
                kept &= Vector.GreaterThan<double>(Vector.Abs(masks[i]), default);
            }

            values[i] = value = Vector.ConditionalSelect(kept, Vector.MaxNative(value, floor), nan);
            counts[i] = Vector<double>.One & Vector.GreaterThan<double>(value, lowest);
        }

        if (problem.Marks is not null)
        {
            LeaveOutMarked(problem, z, y);
        }
    }

    /// <summary><see cref="ReadSignal"/>, with NaN where pixels do not count.</summary>
    public void ReadSignalOrNaN(Problem problem, int z, int y, double[] signal)
    {
        ReadSignal(problem, z, y, signal);
        Span<Vector<double>> values = Vectors(signal), counts = Vectors(Counts);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] |= Vector.Equals<double>(counts[i], default);
        }
    }

    /// <summary>Reads a row as the solver sees it: <see cref="Values"/> or their logarithm, less the noise already removed, and 0 where they do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSignal(Problem problem, int z, int y, double[] signal)
    {
        Read(problem, z, y);
        Span<Vector<double>> values = Vectors(Values), counts = Vectors(Counts), target = Vectors(signal);
        (bool gain, Vector<double> pedestal) = (problem.Domain.IsGain, new(problem.Domain.Pedestal));
        for (int i = 0; i < target.Length; i++)
        {
            Vector<double> counted = Vector.GreaterThan<double>(counts[i], default);
            target[i] = gain ? Elementary.Log(Vector.ConditionalSelect(counted, values[i] + pedestal, Vector<double>.One)) : values[i] & counted;
        }

        foreach (CoarseNoise noise in problem.Removed)
        {
            noise.AddRow(z, y, -1, signal);
            for (int i = 0; i < target.Length; i++)
            {
                target[i] &= Vector.GreaterThan<double>(counts[i], default);
            }
        }
    }

    private void LeaveOutMarked(Problem problem, int z, int y)
    {
        problem.Marks!.ReadRow(z, y, mask);
        Span<Vector<double>> values = Vectors(Values), counts = Vectors(Counts), marks = Vectors(mask);
        Vector<double> repair = new((int)Mark.Repair), protect = problem.WithProtected ? repair : new((int)Mark.Protect);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> marked = Vector.Equals<double>(marks[i], repair) | Vector.Equals<double>(marks[i], protect);
            values[i] = Vector.ConditionalSelect(marked, new(double.NaN), values[i]);
            counts[i] = Vector.AndNot(counts[i], marked);
        }
    }
}
