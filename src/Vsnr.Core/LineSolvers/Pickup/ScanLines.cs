using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>The Fourier coefficients of scan lines that run down the columns, safe from hot pixels and very bright objects.</summary>
internal static unsafe class ScanLines
{
    /// <summary>The rows for which <see cref="Flatten(RealGrid, int, double?, Team)"/> tells one share.</summary>
    public const int Block = 8;

    // The greatest usual step is judged on so many stretches of a line, of four quarters each.
    private const int Stretches = 200;
    private const int Quarters = 4;
    private const int ShortestQuarter = 32;

    /// <summary>
    /// Rebuilds each column from its steps, without those that do not count, and with less of those that are greater than the specimen
    /// and a wave of the period usually make.
    /// The rest make up for the part of the wave that is lost with them. It also takes each column's least-squares line off.
    /// </summary>
    /// <returns>For each block of rows and each column, the factor by which that has changed the wave.</returns>
    public static float[][] Flatten(RealGrid values, int z, double? period, Team team)
    {
        float limit = GreatestUsualStep(values, z, period);
        var buffers = new Vector<float>[team.Size][];
        float[][] factors = [.. Enumerable.Range(0, (values.Shape.Height + Block - 1) / Block).Select(_ => new float[values.Pitch])];
        team.For((values.Shape.Width + Lanes.Count - 1) / Lanes.Count, (strip, worker) =>
            Flatten(values, z, strip * Lanes.Count, limit, buffers[worker] ??= new Vector<float>[values.Shape.Height], factors));
        return factors;
    }

    /// <summary>For each frequency, in cycles a row, the Fourier coefficient of each flattened column.</summary>
    public static Complex[][] Coefficients(RealGrid values, int z, double[] frequencies, Team team)
    {
        (int width, int height, _) = values.Shape;
        Complex[][] coefficients = [.. frequencies.Select(_ => new Complex[width])];
        (float Sin, float Cos)[][] waves = [.. frequencies.Select(frequency => Enumerable.Range(0, height)
            .Select(y => double.SinCosPi(2 * frequency * y)).Select(wave => ((float)wave.SinPi, (float)wave.CosPi)).ToArray())];
        var buffers = new Vector<float>[team.Size][];
        team.For((width + Lanes.Count - 1) / Lanes.Count, (strip, worker) =>
        {
            Vector<float>[] column = buffers[worker] ??= new Vector<float>[height];
            for (int y = 0; y < height; y++)
            {
                column[y] = Vector.Load(values.Row(z, y) + strip * Lanes.Count);
            }

            for (int i = 0; i < waves.Length; i++)
            {
                (Vector<float> sin, Vector<float> cos) = Correlate(column, waves[i]);
                for (int lane = 0, x = strip * Lanes.Count; lane < Lanes.Count && x < width; lane++, x++)
                {
                    coefficients[i][x] = new Complex(cos[lane], -sin[lane]) / height;
                }
            }
        });
        return coefficients;
    }

    /// <summary>Pulses are in every quarter of most stretches, and a wave in a part of the plane is in every quarter of some. Cells are neither.</summary>
    private static float GreatestUsualStep(RealGrid values, int z, double? period)
    {
        int quarter = (int)Math.Min(Math.Max(ShortestQuarter, period ?? 0), (values.Shape.Height - 1) / Quarters);
        Complex[] wave = [.. Enumerable.Range(0, quarter).Select(y => period is { } pixels ? Complex.FromPolarCoordinates(2.0 / quarter, Math.Tau * y / pixels) : 0)];
        (double Any, double OfWave) Least(int x, int top)
        {
            (double any, double ofWave) = (double.MaxValue, double.MaxValue);
            for (int first = top; first < top + Quarters * quarter; first += quarter)
            {
                (float greatest, Complex amplitude) = (0, 0);
                for (int y = 0; y < quarter; y++)
                {
                    float step = values.Row(z, first + y + 1)[x] - values.Row(z, first + y)[x];
                    (greatest, amplitude) = float.IsNaN(step) ? (greatest, amplitude) : (Math.Max(greatest, Math.Abs(step)), amplitude + step * wave[y]);
                }

                (any, ofWave) = (Math.Min(any, greatest), Math.Min(ofWave, amplitude.Magnitude));
            }

            return (any, ofWave);
        }

        (double Any, double OfWave)[] steps = [.. Probes.Over(values.Shape.Width, values.Shape.Height - Quarters * quarter, Stretches).Select(at => Least(at.X, at.Y)).Where(each => each.Any > 0)];
        return quarter == 0 || steps.Length == 0 ? float.MaxValue
            : (float)(2 * (Statistics.Median(steps.Select(each => each.Any)) + Statistics.Quantile(steps.Select(each => each.OfWave), 0.9)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Flatten(RealGrid values, int z, int x, float limit, Vector<float>[] column, float[][] factors)
    {
        (int height, nint pitch) = (column.Length, values.Pitch);
        float* top = values.Row(z, 0) + x;
        Vector<float> last = Vector.Load(top), before = default, step = default, kept = default, sum = default, moment = default, level = default;
        for (int y = 0; y < height; y++)
        {
            // The weight of the step into this row falls as the square of how far it, or one next to it, is beyond the limit.
            Vector<float> next = Vector.Load(top + Math.Min(y + 1, height - 1) * pitch), after = next - last;
            Vector<float> greatest = Vector.MaxNumber(Vector.Abs(step), Vector.MaxNumber(Vector.Abs(before), Vector.Abs(after))), counts = Vector.Equals<float>(step, step);
            Vector<float> share = new Vector<float>(limit) / Vector.MaxNative(greatest, new(limit)), weight = (share * share) & counts;
            column[y] = level += weight * (step & counts);
            (kept, sum, moment) = (kept + weight, sum + level, moment + level * (y - (height - 1) / 2f));
            (new Vector<float>(factors[y / Block], x) + weight).CopyTo(factors[y / Block], x);
            (before, step, last) = (step, after, next);
        }

        Vector<float> middle = sum / height, slope = moment / (float)(height * ((double)height * height - 1) / 12 + 1e-3);
        Vector<float> makeUp = new Vector<float>(height) / Vector.MaxNative(kept, new(height / 2f));
        for (int y = 0; y < height; y++)
        {
            (makeUp * (column[y] - middle - slope * (y - (height - 1) / 2f))).Store(top + y * pitch);
        }

        for (int i = 0; i < factors.Length; i++)
        {
            (new Vector<float>(factors[i], x) * makeUp / Math.Min(Block, height - i * Block)).CopyTo(factors[i], x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector<float> Sin, Vector<float> Cos) Correlate(Vector<float>[] column, (float Sin, float Cos)[] wave)
    {
        Vector<float> sin = default, cos = default;
        for (int y = 0; y < column.Length; y++)
        {
            (sin, cos) = (sin + wave[y].Sin * column[y], cos + wave[y].Cos * column[y]);
        }

        return (sin, cos);
    }
}
