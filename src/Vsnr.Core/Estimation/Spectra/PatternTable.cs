using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;

namespace Vsnr.Estimation;

/// <summary>Frequencies of one radius at which the same filter is the strongest, and about equally strong.</summary>
/// <param name="Ring">The bin of the radius, from the origin out.</param>
/// <param name="Count">The number of frequencies.</param>
/// <param name="Area">Their share of all frequencies.</param>
/// <param name="Laplacian">The mean of L.</param>
/// <param name="Power">The mean of the periodogram, over h².</param>
/// <param name="Densities">For each filter, the mean density of its noise at variance 1.</param>
internal sealed record PatternCell(int Ring, int Count, double Area, double Laplacian, double Power, double[] Densities);

/// <summary>Bins a periodogram beside the spectra of any filters.</summary>
internal static class PatternTable
{
    private const double RingsPerE = 5;
    private const int Levels = 12;

    public static PatternCell[] Of(Periodogram spectrum, Filter[] filters, bool volume, Team team)
    {
        float[][] densities = [.. filters.Select(filter => Density(filter, spectrum, volume, team))];
        double lowest = Math.Max(spectrum.StepX, spectrum.StepY);
        SortedDictionary<(int Ring, int Filter, int Level), double[]> sums = [];
        for (int row = 0; row < spectrum.Grid.Height; row++)
        {
            team.Poll();
            for (int column = 0; column < spectrum.Columns; column++)
            {
                double kx = column * spectrum.StepX, ky = spectrum.FrequencyY(row), radius = double.Hypot(kx, ky) / lowest;
                int i = row * spectrum.Columns + column, strongest = 0;
                for (int j = 1; j < filters.Length; j++)
                {
                    strongest = densities[j][i] > densities[strongest][i] ? j : strongest;
                }

                (int, int, int) key = ((int)(RingsPerE * Math.Log(Math.Max(1, radius / 2))), strongest,
                    (int)Math.Clamp(1.5 * Math.Log(densities[strongest][i]), 0, 2 * Levels));
                if (!sums.TryGetValue(key, out double[]? sum))
                {
                    sums[key] = sum = new double[3 + filters.Length];
                }

                (sum[0], sum[1], sum[2]) = (sum[0] + 1, sum[1] + Periodogram.Laplacian(kx, ky), sum[2] + spectrum.Row(row)[column]);
                for (int j = 0; j < filters.Length; j++)
                {
                    sum[3 + j] += densities[j][i];
                }
            }
        }

        return [.. sums.Where(pair => pair.Value[2] > 0).Select(pair =>
        {
            double[] means = [.. pair.Value.Select(sum => sum / pair.Value[0])];
            return new PatternCell(pair.Key.Ring, (int)pair.Value[0], 2 * pair.Value[0] / spectrum.Grid.Count,
                means[1], means[2] / (spectrum.Sensitivity * spectrum.Sensitivity), means[3..]);
        })];
    }

    /// <summary>The spectrum that one plane of the filter's noise has at variance 1, blurred about as the window blurs it.</summary>
    private static float[] Density(Filter filter, Periodogram spectrum, bool volume, Team team)
    {
        (Shape grid, int columns) = (spectrum.Grid, spectrum.Columns);
        Pattern pattern = Pattern.Of(filter, volume && filter is Kernel);
        int planes = filter is Kernel kernel ? kernel.Shape.Depth : 1;
        double[] power = new double[grid.Height * columns];
        double energy = 0;
        using Arena arena = Arena.Allocate(memory => new PlaneTransform(grid, team.Size, memory), out PlaneTransform transform);
        for (int z = 0; z < planes; z++)
        {
            for (int y = 0; y < grid.Height; y++)
            {
                pattern.SampleRow(Pattern.Offset(y, grid.Height), Pattern.Offset(z, planes), transform.Values.Values(0, y));
                foreach (float value in transform.Values.Values(0, y))
                {
                    energy += value * value;
                }
            }

            transform.Fft.Forward(transform.Values, transform.Spectrum, team);
            for (int i = 0; i < power.Length; i++)
            {
                System.Numerics.Complex value = transform.Fft.Get(transform.Spectrum, i % columns, i / columns);
                power[i] += value.Real * value.Real + value.Imaginary * value.Imaginary;
            }
        }

        double At(int column, int row) => power[(row + grid.Height) % grid.Height * columns + Math.Min(Math.Abs(column), columns - 1)];
        return [.. power.Select((centre, i) =>
        {
            (int row, int column) = Math.DivRem(i, columns);
            double around = At(column - 1, row) + At(column + 1, row) + At(column, row - 1) + At(column, row + 1);
            return (float)((0.6 * centre + 0.1 * around) / Math.Max(energy, 1e-30));
        })];
    }
}
