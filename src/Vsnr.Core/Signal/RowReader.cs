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
        Bounds bounds = new(problem.Domain);
        for (int i = 0; i < pixels.Length; i++)
        {
            Vector<double> value = values[i] = bounds.Value(pixels[i], masked, masks[i]);
            counts[i] = Vector<double>.One & bounds.Counts(value);
        }

        if (problem.Marks is not null)
        {
            LeaveOutMarked(problem, z, y, values);
        }
    }

    /// <summary><see cref="ReadSignal"/>, with NaN where pixels do not count. It takes one pass, and does not fill the reader's own rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSignalOrNaN(Problem problem, int z, int y, double[] signal)
    {
        problem.Input.ReadRow(z, y, signal);
        problem.Mask?.ReadRow(z, y, mask);
        signal.AsSpan(Width).Fill(double.NaN);
        Span<Vector<double>> values = Vectors(signal), masks = Vectors(mask);
        (bool masked, bool gain, Bounds bounds) = (problem.Mask is not null, problem.Domain.IsGain, new(problem.Domain));
        Vector<double> pedestal = new(problem.Domain.Pedestal);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> value = bounds.Value(values[i], masked, masks[i]), counted = bounds.Counts(value);
            values[i] = (gain ? Elementary.Log(Vector.ConditionalSelect(counted, value + pedestal, Vector<double>.One)) : value) | ~counted;
        }

        if (problem.Marks is not null)
        {
            LeaveOutMarked(problem, z, y, values);
        }

        foreach (CoarseNoise noise in problem.Removed)
        {
            noise.AddRow(z, y, -1, signal);
        }
    }

    /// <summary>The same as floats, less a centre, in a unit, and no further from 0 than a limit. The row needs room for whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadScaled(Problem problem, int z, int y, (double Centre, double Unit, float Farthest) scale, Span<float> row)
    {
        ReadSignalOrNaN(problem, z, y, Values);
        Span<Vector<double>> values = Vectors(Values);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(row);
        (Vector<double> centre, Vector<double> inverse, Vector<float> high) = (new(scale.Centre), new(Math.Min(1 / scale.Unit, double.MaxValue)), new(scale.Farthest));
        for (int i = 0; 2 * i < values.Length; i++)
        {
            Vector<float> value = Vector.Narrow((values[2 * i] - centre) * inverse, (values[2 * i + 1] - centre) * inverse);
            target[i] = Vector.ClampNative(value, -high, high) | Vector.IsNaN(value);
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

    private void LeaveOutMarked(Problem problem, int z, int y, Span<Vector<double>> values)
    {
        problem.Marks!.ReadRow(z, y, mask);
        Span<Vector<double>> counts = Vectors(Counts), marks = Vectors(mask);
        Vector<double> repair = new((int)Mark.Repair), protect = problem.WithProtected ? repair : new((int)Mark.Protect);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> marked = Vector.Equals<double>(marks[i], repair) | Vector.Equals<double>(marks[i], protect);
            values[i] = Vector.ConditionalSelect(marked, new(double.NaN), values[i]);
            counts[i] = Vector.AndNot(counts[i], marked);
        }
    }

    /// <summary>What a domain makes of pixels.</summary>
    private readonly struct Bounds(Domain domain)
    {
        private readonly Vector<double> offset = new(domain.Offset), floor = new(domain.HasDarkLevel ? 0 : double.NegativeInfinity),
            lowest = new(domain.IsGain ? -domain.Pedestal : double.NegativeInfinity);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Value(Vector<double> pixels, bool masked, in Vector<double> mask)
        {
            Vector<double> value = pixels + offset, kept = Vector.LessThanOrEqual<double>(Vector.Abs(value), new(double.MaxValue));
            if (masked)
            {
                kept &= Vector.GreaterThan<double>(Vector.Abs(mask), default);
            }

            return Vector.ConditionalSelect(kept, Vector.MaxNative(value, floor), new(double.NaN));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Counts(Vector<double> value) => Vector.GreaterThan<double>(value, lowest);
    }
}
