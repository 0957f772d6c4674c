using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// The coarsest thing that a solve can take out or put in: a ramp across the stripes. No frequency of a periodogram shows
/// it, yet under strong stripes it holds most of the error. A solve feels the stripes' own chance ramp plus the scene's pull,
/// which comes from shading, or from texture whose slopes are steeper one way than the other. The input's values show the same
/// chance ramp plus the scene's plain one, and so help to tell the two apart.
/// </summary>
internal static class Ramp
{
    // The pull has Student's distribution with this many degrees of freedom: a mixture of normal ones with these variances.
    private const double PullFreedom = 3.3;
    private static readonly double[] PullVariances = [0.25, 1, 4, 16, 64, 256, 1024];

    // Likewise the plain ramp, which now and then is far larger than usual.
    private static readonly (double Share, double Variance)[] PlainVariances = [(1, 1), (0.135, 20)];

    /// <summary>The ramp as one more cell of the risk, with a scene that is the density of q/h.</summary>
    /// <param name="field">The scene after the pilot solve.</param>
    /// <param name="direction">Along the stripes.</param>
    /// <param name="noise">The stripes' density at the coarsest frequency.</param>
    /// <param name="scene">The density of q/h there.</param>
    public static RiskCell Of(SlopeField field, Direction direction, double noise, double scene)
    {
        SlopeField hard = field.IsLinear ? field : field.WithSoftness(RampSoftness);
        Tilt[] tilts = [.. field.Inputs.Select((_, patch) => Tilt.Of(hard, patch, direction)).Where(tilt => tilt.Count > 0)];
        if (tilts.Length == 0)
        {
            return new RiskCell(0, 1, 0, 0, []);
        }

        // Half a period of a cosine is nearly a ramp.
        (double count, double spread) = (tilts.Average(tilt => tilt.Count), tilts.Average(tilt => tilt.Spread));
        double laplacian = Math.PI * Math.PI / (12 * spread), toSlope = 1 / (count * spread);
        double pull = tilts.Average(tilt => SquaredPull(tilt, noise * toSlope, scene / laplacian * toSlope, field.IsLinear));
        return new RiskCell(RampWeight / count, laplacian, noise, pull / toSlope * laplacian, []);
    }

    /// <summary>The expected square of the scene's pull, given both slopes.</summary>
    /// <param name="tilt">The slopes.</param>
    /// <param name="chance">The variance of the stripes' own.</param>
    /// <param name="usual">That of the scene's, going by its finer detail.</param>
    /// <param name="linear">Whether both slopes are the same thing.</param>
    private static double SquaredPull(Tilt tilt, double chance, double usual, bool linear)
    {
        double pull = usual + SharedPull * tilt.Felt.Along * tilt.Felt.Along, plain = usual + tilt.Plain.Along * tilt.Plain.Along;
        Belief[] beliefs = [.. PullVariances.Select(variance =>
            new Belief(-PullFreedom / 2 * (Math.Log(variance) + 1 / variance), 0, chance).After(tilt.Felt.Across, variance * pull))];
        beliefs = linear ? beliefs : [.. beliefs.SelectMany(belief => PlainVariances.Select(kind =>
            (belief with { Score = belief.Score + Math.Log(kind.Share) }).After(tilt.Plain.Across, kind.Variance * plain)))];

        double best = beliefs.Max(belief => belief.Score);
        return beliefs.Sum(belief => Math.Exp(belief.Score - best) * (Math.Pow(tilt.Felt.Across - belief.Mean, 2) + belief.Variance))
            / beliefs.Sum(belief => Math.Exp(belief.Score - best));
    }

    /// <summary>A normal distribution of the stripes' own slope, and the logarithm of its weight in a mixture.</summary>
    private readonly record struct Belief(double Score, double Mean, double Variance)
    {
        /// <summary>Bayes' rule, for a reading of that slope whose error has a given variance.</summary>
        public Belief After(double reading, double error)
        {
            double total = Variance + error + 1e-300, surprise = reading - Mean;
            return new Belief(Score - (Math.Log(total) + surprise * surprise / total) / 2, Mean + surprise * Variance / total, Variance * error / total);
        }
    }
}
