using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Finds periodic interference: one wave over the whole image, perhaps with harmonics, whose spectrum is a point.
/// Points in several directions are a lattice, and a lattice belongs to the specimen.
/// </summary>
internal static class Ripple
{
    // A peak fills Inner steps of the spectrum to each side, and is held against the ring from there to Outer.
    private const int Inner = 3;
    private const int Outer = 7;
    private const int MostWaves = 3;

    // It is also held against this many steps to each side on its ray through the origin.
    private const int RayReach = 24;

    /// <summary>A filter for each wave, or none and the news that the peaks are a lattice.</summary>
    public static (List<FilterWeight> Filters, bool Lattice) Find(Periodogram bounded, Sample sample, Team team)
    {
        // The influence function gives a strong wave harmonics of its own, so then the decision is taken on the plain gradient.
        SlopeField field = bounded.Field;
        List<Wave> peaks = Peaks(bounded);
        if (peaks.Any(wave => wave.StepVariance > Math.Pow(StrongWave * field.TypicalStep, 2)))
        {
            peaks = Peaks(new Periodogram(field.WithSoftness(double.PositiveInfinity), 1, team));
        }

        Wave[] waves = [.. peaks.OrderByDescending(wave => wave.StepVariance)];
        Wave[] strong = [.. waves.Where(wave => wave.StepVariance > LatticeShare * waves[0].StepVariance)];
        bool lattice = strong.Any(wave => wave.Direction.To(waves[0].Direction) > ParallelWaves);
        IEnumerable<Wave> ripples = lattice || strong.Length > MostWaves
            ? []
            : strong.Where(wave => RidgeJudge.IsVisible(wave.Variance, wave.StepVariance, sample.Range, field));
        return ([.. ripples.Select(wave => ToFilter(wave, Math.Min(bounded.Width, bounded.Height), field.TypicalStep))], lattice);
    }

    private static FilterWeight ToFilter(Wave wave, int side, double step)
    {
        Direction axis = wave.Direction.NearestAxis;
        bool onAxis = double.DegreesToRadians(wave.Direction.To(axis)) * wave.Frequency * side < 1;
        double length = Statistics.Round(side / 3.0, 2);
        Gabor filter = new()
        {
            Length = length,
            Width = length,
            Angle = onAxis ? axis.Degrees : Math.Round(wave.Direction.Degrees, 2),
            Frequency = Statistics.Round(wave.Frequency * length, 4),
        };

        // S = C / (h·L·N) makes the solver a Wiener filter, and 1/h is about the scene's typical step.
        return new FilterWeight(filter, wave.Variance, WaveCaution * step / wave.Background);
    }

    private static List<Wave> Peaks(Periodogram spectrum)
    {
        List<Wave> waves = [];
        int rows = spectrum.Grid.Height;
        for (int row = -(rows - 1) / 2; row <= rows / 2 && Math.Min(rows, spectrum.Grid.Width) > 4 * Outer; row++)
        {
            ReadOnlySpan<float> line = spectrum.Row((row + rows) % rows), before = spectrum.Row((row + rows - Outer) % rows),
                after = spectrum.Row((row + rows + Outer) % rows);
            for (int column = row > 0 ? 0 : 1; column < line.Length - (row < 0 ? 1 : 0); column++)
            {
                if (line[column] > 2 * OverHighest * (before[column] + after[column]) && (column > Outer + Inner || Math.Abs(row) > Outer + Inner)
                    && line[column] >= spectrum.At(column - 1, row) && line[column] >= spectrum.At(column + 1, row)
                        && WaveAt(spectrum, column, row) is { } wave)
                {
                    waves.Add(wave);
                }
            }
        }

        return waves;
    }

    private static Wave? WaveAt(Periodogram spectrum, int column, int row)
    {
        double peak = spectrum.At(column, row), ring = 0, sum = 0, x = 0, y = 0;
        for (int j = -Outer; j <= Outer; j++)
        {
            for (int i = -Outer; i <= Outer; i++)
            {
                double power = spectrum.At(column + i, row + j);
                bool inside = Math.Max(Math.Abs(i), Math.Abs(j)) <= Inner;
                if (power > (inside ? peak : peak / OverHighest))
                {
                    return null;
                }

                (ring, sum, x, y) = inside ? (ring, sum + power, x + i * power, y + j * power) : (ring + power, sum, x, y);
            }
        }

        double background = ring / ((2 * Outer + 1) * (2 * Outer + 1) - (2 * Inner + 1) * (2 * Inner + 1));
        double kx = (column + x / sum) * spectrum.StepX, ky = (row + y / sum) * spectrum.StepY,
            laplacian = Periodogram.Laplacian(kx, ky), squared = spectrum.Sensitivity * spectrum.Sensitivity;
        return peak > OverMean * background && peak > OverRay * OnItsRay(spectrum, column, row)
            ? new Wave(new Direction(double.RadiansToDegrees(Math.Atan2(ky, kx))), double.Hypot(kx, ky), laplacian,
                2 * sum / spectrum.Grid.Count / laplacian / squared, Math.Max(background, 1e-8 * peak) / squared)
            : null;
    }

    /// <summary>The typical power further in and out than a peak. Whole lines fill that ray, and have peaks on it by chance.</summary>
    private static double OnItsRay(Periodogram spectrum, int column, int row)
    {
        double radius = Math.Max(column, Math.Abs(row));
        return Statistics.Median(Enumerable.Range(-RayReach, 2 * RayReach + 1).Where(step => Math.Abs(step) > Inner && radius + step > Inner)
            .Select(step => (X: (int)Math.Round(column * (1 + step / radius)), Y: (int)Math.Round(row * (1 + step / radius))))
            .Where(place => place.X < spectrum.Columns && 2 * Math.Abs(place.Y) <= spectrum.Grid.Height)
            .Select(place => (double)spectrum.At(place.X, place.Y)).DefaultIfEmpty());
    }

    private readonly record struct Wave(Direction Direction, double Frequency, double Laplacian, double Variance, double Background)
    {
        public double StepVariance => Variance * Laplacian;
    }
}
