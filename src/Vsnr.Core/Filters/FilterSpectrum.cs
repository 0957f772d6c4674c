using System.Numerics;
using Vsnr.Execution;
using Vsnr.Fourier;

namespace Vsnr.Filters;

/// <summary>
/// One filter's power |ψ̂|² on a grid, line by line, as P = |ψ̂|² / <see cref="Peak"/>², which is at most 1.
/// The kernel is cut to the grid. On a padded grid it is scaled to the energy that it has when cut to the image,
/// so that α means the same however much padding there is.
/// </summary>
internal abstract unsafe class FilterSpectrum(RealFft fft)
{
    /// <summary>A P below this is the rounding error of a float transform, and counts as 0.</summary>
    protected const float Floor = 1e-12f;

    /// <summary>max |ψ̂|.</summary>
    public double Peak { get; protected set; }

    /// <summary>max_k max_ξ P |d̂_k|: the paper's constant, which defines <see cref="Filter.Level"/>.</summary>
    public double MaxPowerDifference { get; private set; }

    /// <summary>max_ξ P L.</summary>
    public double MaxPowerLaplacian { get; private set; }

    protected RealFft Fft => fft;

    /// <summary>How many x frequencies hold all of a pattern's power.</summary>
    public static int Band(Pattern pattern, Shape grid)
    {
        if (pattern.IsSeparable)
        {
            float[] alongX = SeparableSpectrum.AxisPower(pattern, 0, grid.Width, out _);
            return Math.Max(1, 1 + Array.FindLastIndex(alongX, grid.Width / 2, power => power > 0));
        }

        bool whole = Enumerable.Range(0, 3).All(axis => GaborPattern.Negligible * pattern.Reach(axis) < grid[axis] / 2.0);
        return (int)Math.Min(RealFft.FullBand(grid), whole ? pattern.Bandwidth(0) / Math.Tau * grid.Width + 2 : int.MaxValue);
    }

    /// <summary>Computes the spectrum. It may overwrite <paramref name="spectrum"/>.</summary>
    public void Prepare(Laplacian laplacian, Spectrum spectrum, Team team)
    {
        Compute(spectrum, team);
        var maxima = new (Vector<float> Difference, Vector<float> Laplacian)[team.Size];
        var buffers = new Vector<float>[team.Size][];
        team.For(fft.Lines, (line, worker) =>
        {
            if (!HasPower(line))
            {
                return;
            }

            Vector<float>[] power = buffers[worker] ??= new Vector<float>[fft.LineLength];
            Array.Clear(power);
            fixed (Vector<float>* start = power)
            {
                AddPower(line, 1, start);
            }

            Vector<float> x = laplacian.X(line), middle = laplacian.Middle(line), largest = Vector.MaxNative(x, middle);
            var max = maxima[worker];
            for (int i = 0; i < power.Length; i++)
            {
                Vector<float> last = new(laplacian.AlongLine[i]), withLaplacian = power[i] * (x + middle + last);
                max.Difference = Vector.MaxNative(max.Difference, power[i] * power[i] * Vector.MaxNative(largest, last));
                max.Laplacian = Vector.MaxNative(max.Laplacian, withLaplacian);
            }

            maxima[worker] = max;
        });
        MaxPowerDifference = Math.Sqrt(Largest(maxima.Select(max => max.Difference)));
        MaxPowerLaplacian = Largest(maxima.Select(max => max.Laplacian));
    }

    /// <summary>False only if P is 0 on the whole line.</summary>
    public abstract bool HasPower(int line);

    /// <summary>Adds <paramref name="weight"/> · P to each position of a line.</summary>
    public abstract void AddPower(int line, float weight, Vector<float>* sum);

    protected static float Largest(IEnumerable<Vector<float>> vectors) => vectors.Max(Largest);

    protected static float Largest(Vector<float> vector)
    {
        float largest = vector[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
        {
            largest = Math.Max(largest, vector[lane]);
        }

        return largest;
    }

    /// <summary>Whether an offset lies in a kernel that is cut to n pixels.</summary>
    protected static bool Within(int offset, int n) => offset >= -(n / 2) && offset < n - n / 2;

    protected abstract void Compute(Spectrum spectrum, Team team);
}
