using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>
/// Measures how strong the stripes of one octave are around each place. Windows along the rays give the power of what is constant in them.
/// The control is their power at a frequency along the rays, which is the same octave seen some 20 degrees off: the specimen alone.
/// </summary>
internal sealed unsafe class StreakPower
{
    // The columns that share one cell of the measure.
    private const int Columns = 4;

    // The stripes count from this ratio of power to control on, and in full from a little above it. A specimen alone has 1 to 1.8.
    private const double LeastExcess = 0.8, Ramp = 0.4;

    private const float Tiny = 1e-15f;

    private readonly int stride;
    private readonly int columns;
    private readonly (float Taper, float Cos, float Sin)[] window;
    private readonly float fadeAlong;
    private readonly float fadeAcross;

    // Power, control, the windows' weight and their number, as the four parts of a vector.
    private readonly Vector4* cells;

    public StreakPower(Octave.Sizes sizes, Arena arena)
    {
        double width = sizes.Deviation;
        stride = (int)Math.Max(2, Math.Round((6 * width + 15) / sizes.RowPixels));
        columns = (sizes.Width + Columns - 1) / Columns;

        // The taper's first zero is the lowest frequency that the stripes do not leak into.
        double frequency = Math.Clamp(0.5 * sizes.RowPixels / width, 1.5 * Math.PI / stride, 2.5);
        window = [.. Enumerable.Range(0, 2 * stride).Select(t => (Taper: double.SinPi((t + 0.5) / (2 * stride)), Wave: Math.SinCos(frequency * t)))
            .Select(tap => ((float)tap.Taper, (float)(tap.Taper * tap.Wave.Cos), (float)(tap.Taper * tap.Wave.Sin)))];
        fadeAlong = (float)Math.Exp(-stride * sizes.RowPixels / (8 * width + 30));
        fadeAcross = (float)Math.Exp(-Columns * sizes.ColumnPixels / (5 * width + 12));

        int rows = (sizes.Height + stride - 1) / stride;
        cells = arena.Take<Vector4>((long)rows * columns);
        (Variance, Precision) = (new PaddedGrid(sizes.Width, rows, arena), new PaddedGrid(sizes.Width, rows, arena));
    }

    /// <summary>The stripes' variance over that of the specimen in a cell of weight 1. It has a row for each window.</summary>
    private PaddedGrid Variance { get; }

    /// <summary>1 over the specimen's variance in a cell of weight 1.</summary>
    private PaddedGrid Precision { get; }

    /// <summary>Measures a band. A higher level lets fainter stripes count.</summary>
    public void Measure(PaddedGrid band, PaddedGrid weights, double level, StreakRoom room, Team team)
    {
        int rows = Variance.Height;
        room.ForRows(rows, team, (k, spare) => Windows(band, weights, k, spare));
        SmoothAlong();
        (double power, double control, double count) = (0, 0, 0);
        for (long i = 0; i < (long)rows * columns; i++)
        {
            (power, control, count) = (power + cells[i].X, control + cells[i].Y, count + cells[i].W);
        }

        Vector4 mean = new Vector4((float)power, (float)control, 0, (float)count) / rows / columns;
        room.ForRows(rows, team, (k, spare) => Judge(k, mean, (float)(1 + LeastExcess / Math.Sqrt(level)), spare));
    }

    /// <summary>Writes <see cref="Variance"/> and <see cref="Precision"/> for a row of the band.</summary>
    public void Read(int y, float* variance, float* precision)
    {
        RowFilters.Between(Variance, stride, y, variance);
        RowFilters.Between(Precision, stride, y, precision);
    }

    /// <summary>Sums each value with those before it, and then with those after it, under weights that fade.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Smooth(Vector4* line, int count, float fade)
    {
        Vector4 sum = default;
        for (int i = 0; i < count; i++)
        {
            line[i] = sum = line[i] + fade * sum;
        }

        for (int i = count - 2; i >= 0; i--)
        {
            line[i] = sum = line[i] + fade * sum;
        }
    }

    /// <summary><see cref="Smooth"/> down all columns at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SmoothAlong()
    {
        long count = (long)Variance.Height * columns;
        for (long i = columns; i < count; i++)
        {
            cells[i] += fadeAlong * cells[i - columns];
        }

        for (long i = count - columns - 1; i >= 0; i--)
        {
            cells[i] += fadeAlong * cells[i + columns];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Windows(PaddedGrid band, PaddedGrid weights, int k, PaddedGrid spare)
    {
        int top = k * stride - stride / 2, first = Math.Max(0, -top), end = Math.Min(window.Length, band.Height - top);
        float* power = spare[0], control = spare[1], mass = spare[2], count = spare[3];
        nint pitch = (nint)(band[1] - band[0]);
        for (nint x = 0; x < band.Width; x += Lanes.Count)
        {
            Vector<float> steady = default, cos = default, sin = default, sum = default, squares = new(1e-6f);
            float* value = band[top] + x, weight = weights[top] + x;
            for (int t = first; t < end; t++, value += pitch, weight += pitch)
            {
                Vector<float> weighted = Vector.Load(weight) * Vector.Load(value), tapered = window[t].Taper * Vector.Load(weight);
                (steady, cos, sin) = (steady + window[t].Taper * weighted, cos + window[t].Cos * weighted, sin + window[t].Sin * weighted);
                (sum, squares) = (sum + tapered, squares + window[t].Taper * tapered);
            }

            (steady * steady / squares).Store(power + x);
            ((cos * cos + sin * sin) / squares).Store(control + x);
            (sum * sum / squares).Store(mass + x);
            (sum / (sum + new Vector<float>(0.02f * stride))).Store(count + x);
        }

        for (int row = 0; row < spare.Height; row++)
        {
            Vector128<float>.Zero.Store(spare[row] + band.Width);
        }

        Vector4* line = cells + (long)k * columns;
        for (int i = 0, x = 0; i < columns; i++, x += Columns)
        {
            line[i] = Lanes.Totals(Vector128.Load(power + x), Vector128.Load(control + x), Vector128.Load(mass + x), Vector128.Load(count + x)).AsVector4() + new Vector4(Tiny);
        }

        Smooth(line, columns, fadeAcross);
    }

    /// <summary>Few windows lie around a place, so the whole plane has an equal say in whether there are stripes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(int k, Vector4 mean, float least, PaddedGrid spare)
    {
        float* variance = spare[0], precision = spare[1];
        Vector4* line = cells + (long)k * columns;
        float floor = 1e-3f * mean.Y / mean.W + 1e-8f;
        for (int i = 0; i < columns; i++)
        {
            Vector4 cell = line[i];
            float trust = float.ClampNative(((cell.X + mean.X) / (cell.Y + mean.Y) - least) * (float)(1 / Ramp), 0, 1);
            precision[i] = cell.W / (cell.Y + floor * cell.W);
            variance[i] = trust * precision[i] * cell.X / (cell.Z + 1e-6f);
        }

        foreach ((int source, PaddedGrid target) in (ReadOnlySpan<(int, PaddedGrid)>)[(0, Variance), (1, Precision)])
        {
            RowFilters.Widen(spare[source], spare[2], (target.Width + 1) / 2);
            RowFilters.Widen(spare[2], target[k], target.Width);
        }
    }
}
