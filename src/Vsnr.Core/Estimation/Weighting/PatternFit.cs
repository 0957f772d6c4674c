using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// Weighs filters that are not stripes: white noise, blobs, waves, any kernel. Their variances are fitted over a scene
/// without direction whose gradient has no more power at a finer scale, and white noise is always allowed for.
/// </summary>
internal static class PatternFit
{
    private const int Steps = 300;
    private const double Softness = 3;

    // Past this value of L the scene is taken to have next to no power, so what is left there is white noise.
    private const double Finest = 4.5;
    private const double Nothing = 1e-9;

    /// <summary>A weight for each filter, null where its pattern is absent.</summary>
    public static FilterWeight?[] Weigh(Patch[] patches, Filter[] filters, Options options, Team team)
    {
        SlopeField field = new(patches, patches, new Influence(options.Model == Model.TV ? Softness : double.PositiveInfinity));
        Periodogram spectrum = new(field, field.MeanSensitivity, team);
        int white = Array.FindIndex(filters, filter => filter is Dirac);
        PatternCell[] cells = PatternTable.Of(spectrum, white < 0 ? [.. filters, new Dirac()] : filters, options.Volume, team);
        if (cells.Length == 0)
        {
            return new FilterWeight?[filters.Length];
        }

        bool[] present = [.. cells[0].Densities.Select(_ => true)];
        (double[] variances, double[] scene, double misfit) = Fit(cells, spectrum.Independence, present);
        for (int j = 0; j < filters.Length; j++)
        {
            team.Poll();
            present[j] = false;
            (double[] Variances, double[] Scene, double Misfit) without = Fit(cells, spectrum.Independence, present);
            present[j] = without.Misfit > misfit + PatternEvidence;
            (variances, scene, misfit) = present[j] ? (variances, scene, misfit) : without;
        }

        return present.Take(filters.Length).Contains(true)
            ? [.. Weights(cells, filters, variances, scene, options.Model).Select((weight, j) => present[j] ? weight : null)]
            : new FilterWeight?[filters.Length];
    }

    /// <summary>One factor for all filters. White noise that no filter stands for counts as scene.</summary>
    private static IEnumerable<FilterWeight> Weights(PatternCell[] cells, Filter[] filters, double[] variances, double[] scene, Model model)
    {
        double[] noise = [.. cells.Select(cell => Statistics.Dot(variances.AsSpan(0, filters.Length), cell.Densities))];
        double[] kept = [.. cells.Select(cell => scene[cell.Ring] + cell.Laplacian * variances.Skip(filters.Length).Sum())];
        double squaredStep = cells.Select((cell, i) => cell.Area * (kept[i] + PatternLeftover * cell.Laplacian * noise[i])).Sum();
        double stiffness = model == Model.TV ? PatternStiffness / Math.Sqrt(squaredStep) : 1, unit = model == Model.TV ? PatternHardness * stiffness * stiffness : 1;
        Risk risk = new([.. cells.Select((cell, i) => new RiskCell(cell.Area, cell.Laplacian, noise[i], unit * kept[i], []))], stiffness, []);
        double factor = risk.BestFactor(noise);
        return filters.Select((filter, j) =>
            new FilterWeight(filter, variances[j], factor, risk.Recovered([.. cells.Select(cell => factor * variances[j] * cell.Densities[j])])));
    }

    /// <summary>Whittle's likelihood, raised by multiplicative updates.</summary>
    private static (double[] Variances, double[] Scene, double Misfit) Fit(PatternCell[] cells, double independence, bool[] present)
    {
        int rings = cells.Max(cell => cell.Ring) + 1;
        int finest = cells.Where(cell => cell.Laplacian < Finest).Select(cell => cell.Ring + 1).DefaultIfEmpty(rings).Max();
        double mean = cells.Sum(cell => cell.Area * cell.Power), misfit = 0;
        double[] variances = [.. present.Select(used => used ? mean / 10 : 0)], scene = [.. Enumerable.Repeat(mean, rings)];
        for (int step = 0; step < Steps; step++)
        {
            var (patternSums, ringSums) = (new (double Up, double Down)[variances.Length], new (double Up, double Down)[rings]);
            misfit = 0;
            foreach (PatternCell cell in cells)
            {
                double expected = scene[cell.Ring] + cell.Laplacian * Statistics.Dot(variances, cell.Densities), ratio = cell.Power / expected;
                double weight = 1 / (1 / (cell.Count * independence) + PatternError * PatternError), down = weight / expected, up = down * ratio;
                misfit += weight * (ratio - 1 - Math.Log(ratio));
                ringSums[cell.Ring] = (ringSums[cell.Ring].Up + up, ringSums[cell.Ring].Down + down);
                for (int j = 0; j < variances.Length; j++)
                {
                    double response = cell.Laplacian * cell.Densities[j];
                    patternSums[j] = (patternSums[j].Up + up * response, patternSums[j].Down + down * response);
                }
            }

            variances = [.. variances.Zip(patternSums, (variance, sums) => sums.Down > 0 ? variance * sums.Up / sums.Down : 0)];
            double[] coarse = Isotonic([.. scene.Zip(ringSums, (level, sums) => (level * level * sums.Up, level * sums.Down)).Take(finest)]);
            scene = [.. coarse, .. Enumerable.Repeat(Nothing * mean, rings - finest)];
        }

        return (variances, scene, misfit);
    }

    /// <summary>Isotonic regression by pooling adjacent violators: the ratios sum / weight, made never to rise.</summary>
    private static double[] Isotonic((double Sum, double Weight)[] parts)
    {
        List<(double Sum, double Weight, int Count)> pools = [];
        foreach ((double sum, double weight) in parts)
        {
            pools.Add((sum, weight, 1));
            while (pools is [.., var before, var last] && last.Sum * before.Weight >= before.Sum * last.Weight)
            {
                pools.RemoveAt(pools.Count - 1);
                pools[^1] = (before.Sum + last.Sum, before.Weight + last.Weight, before.Count + last.Count);
            }
        }

        return [.. pools.SelectMany(pool => Enumerable.Repeat(pool.Sum / pool.Weight, pool.Count))];
    }
}
