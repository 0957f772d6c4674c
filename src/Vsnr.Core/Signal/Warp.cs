using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Signal;

/// <summary>
/// A change of coordinates after which stripes run down the columns of a grid, away from where they start. It reads the image by
/// Lanczos interpolation, and takes only the noise back. Places outside the image are NaN.
/// </summary>
internal abstract unsafe record Warp
{
    /// <summary>The values that one interpolation reads along an axis.</summary>
    protected const int Taps = 8;

    private const int PhaseBits = 7, Phases = 1 << PhaseBits;

    // On the pinned heap, so that its weights can be pointed to.
    private static readonly float[] Lanczos = Tabulate();

    /// <summary>Whether the image is to be loaded with its axes exchanged.</summary>
    public bool Transposed { get; protected init; }

    /// <summary>The image as it is loaded.</summary>
    public Shape Loaded { get; protected init; }

    public Shape Straight { get; protected init; }

    /// <summary>The lines of the image that are averaged in each row of the grid.</summary>
    public int Pool { get; protected init; } = 1;

    /// <summary>Whether the first row of the grid follows the last, as round a circle.</summary>
    public bool IsClosed { get; protected init; }

    /// <summary>Whether the image, as it is loaded, is straight already.</summary>
    public virtual bool IsIdentity => false;

    /// <summary>The same warp with each pixel in one place of the grid, as noise must be drawn.</summary>
    public virtual Warp WithoutOverlap() => this;

    public abstract void Straighten(RealGrid image, RealGrid straight, Team team);

    public abstract void Restore(RealGrid straight, RealGrid image, Team team);

    /// <summary>The pixels of the image that one row spans in a column of the grid.</summary>
    public virtual double Spacing(int column) => 1;

    /// <summary>The first of the values around a place, and their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static int Around(double place, out float* weights)
    {
        int steps = double.ConvertToIntegerNative<int>(Math.Floor(place * Phases + 0.5));
        weights = (float*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(Lanczos)) + (steps & (Phases - 1)) * Taps;
        return (steps >> PhaseBits) - (Taps / 2 - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static float Total(Vector256<float> values) => Vector128.Sum(values.GetLower() + values.GetUpper());

    /// <summary>The values of a row from one on, with those at its ends repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector256<float> From(ReadOnlySpan<float> row, int first) =>
        first >= 0 && first + Taps <= row.Length ? Vector256.Create(row[first..]) : Clamped(row, first);

    /// <summary>A row's value at a place. Next to pixels that do not count it is the nearest one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static float At(ReadOnlySpan<float> row, double place)
    {
        float value = Total(From(row, Around(place, out float* weights)) * Vector256.Load(weights));
        return float.IsNaN(value) ? row[Math.Clamp((int)(place + 0.5), 0, row.Length - 1)] : value;
    }

    private static float[] Tabulate()
    {
        static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

        float[] table = GC.AllocateArray<float>(Phases * Taps, pinned: true);
        for (int phase = 0; phase < Phases; phase++)
        {
            double[] weights = [.. Enumerable.Range(0, Taps).Select(tap => tap - (Taps / 2 - 1) - (double)phase / Phases).Select(x => Sinc(x) * Sinc(x / (Taps / 2)))];
            Array.ConvertAll(weights, weight => (float)(weight / weights.Sum())).CopyTo(table, phase * Taps);
        }

        return table;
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
