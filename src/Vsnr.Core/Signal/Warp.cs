using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Signal;

/// <summary>
/// A change of coordinates after which stripes run down the columns of a grid, away from where they start. It reads the image by
/// Lanczos interpolation, and takes only the noise back. Places outside the image are NaN.
/// </summary>
internal abstract record Warp
{
    /// <summary>The values that one interpolation reads along an axis.</summary>
    protected const int Taps = 8;

    private const int Phases = 128;

    private static readonly float[] Lanczos = [.. Enumerable.Range(0, Phases).SelectMany(phase =>
    {
        static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

        double[] weights = [.. Enumerable.Range(0, Taps).Select(tap => tap - (Taps / 2 - 1) - (double)phase / Phases).Select(x => Sinc(x) * Sinc(x / (Taps / 2)))];
        return weights.Select(weight => (float)(weight / weights.Sum()));
    })];

    /// <summary>Whether the image is to be loaded with its axes exchanged.</summary>
    public bool Transposed { get; protected init; }

    /// <summary>The image as it is loaded.</summary>
    public Shape Loaded { get; protected init; }

    public Shape Straight { get; protected init; }

    /// <summary>Whether the first row of the grid follows the last, as round a circle.</summary>
    public bool IsClosed { get; protected init; }

    public abstract void Straighten(RealGrid image, RealGrid straight, Team team);

    public abstract void Restore(RealGrid straight, RealGrid image, Team team);

    /// <summary>The pixels of the image that one row spans in a column of the grid.</summary>
    public virtual double Spacing(int column) => 1;

    /// <summary>The first of the values around a place, and their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static (int First, Vector256<float> Weights) Around(double place)
    {
        int steps = (int)Math.Floor(place * Phases + 0.5);
        return ((steps >> int.Log2(Phases)) - (Taps / 2 - 1), Vector256.Create<float>(Lanczos.AsSpan((steps & (Phases - 1)) * Taps, Taps)));
    }

    /// <summary>The values of a row from one on, with those at its ends repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector256<float> From(ReadOnlySpan<float> row, int first) =>
        first >= 0 && first + Taps <= row.Length ? Vector256.Create(row[first..]) : Clamped(row, first);

    /// <summary>A row's value at a place. Next to pixels that do not count it is the nearest one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static float At(ReadOnlySpan<float> row, double place)
    {
        (int first, Vector256<float> weights) = Around(place);
        float value = Vector256.Sum(From(row, first) * weights);
        return float.IsNaN(value) ? row[Math.Clamp((int)(place + 0.5), 0, row.Length - 1)] : value;
    }

    private static Vector256<float> Clamped(ReadOnlySpan<float> row, int first)
    {
        Span<float> values = stackalloc float[Taps];
        for (int tap = 0; tap < Taps; tap++)
        {
            values[tap] = row[Math.Clamp(first + tap, 0, row.Length - 1)];
        }

        return Vector256.Create<float>(values);
    }
}
