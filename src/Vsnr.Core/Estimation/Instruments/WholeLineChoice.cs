using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Reads the profile across whole lines for three things that Gaussian filters get wrong: gains, drift, and a specimen that runs along the lines.</summary>
/// <param name="Gains">The filter for the lines' gains, if they have their own.</param>
/// <param name="Offsets">The filter that replaces the Gaussian ones, if the lines drift or the specimen runs along them.</param>
internal sealed record WholeLineChoice(Lines? Gains, Lines? Offsets)
{
    private const int Longest = 1024;
    private const long MostPixels = 150_000;

    // The octaves in which the lines' own errors are measured.
    private const int Fine = 3;

    private static readonly double[] Widths = [0, 0.5, 0.7, 1, 1.4, 2, 2.8];
    private static readonly double[] Drifts = [0.2, 0.3, 0.45, 0.7, 1, 1.5, 2.5, 5];

    public bool IsGentle => Offsets is { Drift: 0 };

    public static WholeLineChoice Of(Problem planes, Direction axis, Team team)
    {
        Problem middle = axis.IsSteep ? StraightView.Middle(planes, int.MaxValue, Longest) : StraightView.Middle(planes, Longest, int.MaxValue);
        using var view = StraightView.Along(StraightView.Few(middle, MostPixels), axis.Degrees, team);
        if (view.Shape.Width < 4 << Fine)
        {
            return new(null, null);
        }

        LineSteps[] fits = [.. Enumerable.Range(0, view.Shape.Depth).Select(z => LineSteps.Of(view.Values, z, withGains: true, team))];
        LineProfile[] offsets = [.. Enumerable.Range(0, fits.Length).Select(z => new LineProfile(LineSteps.Of(view.Values, z, withGains: false, team).Offsets, levelled: true))];
        int octaves = offsets[0].Octaves.Length;
        double[] Pooled(Func<LineProfile, double[]> each) => [.. offsets.Select(each).Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]).Select(sum => sum / offsets.Length + 1e-30)];
        double[] usual = Pooled(profile => [.. profile.Octaves.Select(octave => Math.Pow(LineProfile.Deviation(octave), 2))]),
            all = Pooled(profile => [.. profile.Octaves.Select(octave => Statistics.Dot(octave, octave) / octave.Length)]), doubts = Pooled(profile => profile.Uncertainties());

        // A spectrum's misfit is the spread of the logarithms of the octaves' powers over it, each by its number of independent values.
        double Misfit(double[] shape, int count)
        {
            double[] logs = [.. Enumerable.Range(0, count).Select(j => Math.Log(usual[j] / shape[j]))], weights = [.. logs.Select((_, j) => Math.Pow(2, -j))];
            double mean = Statistics.Dot(logs, weights) / weights.Sum();
            return logs.Select((log, j) => weights[j] * (log - mean) * (log - mean)).Sum();
        }

        double width = Widths.MinBy(tried => Misfit(offsets[0].Spectrum(tried, 0), Fine)), drift = Drifts.MinBy(tried => Misfit(offsets[0].Spectrum(0, tried), Math.Min(octaves, Fine + 3)));
        double[] white = Pooled(profile => profile.Powers(width, 0)), walk = Pooled(profile => profile.Powers(0, drift));
        int judged = octaves - 2;
        double beyondWalk = Enumerable.Range(0, judged).Max(j => all[j] / walk[j]), belowWalk = Enumerable.Range(0, judged - 1).Max(j => walk[j] / all[j]);
        double flatness = walk[Fine + 1] / doubts[Fine + 1], broad = Math.Sqrt(all.Skip(Fine).Sum() / white.Take(Fine + 2).Sum());
        double gains = fits.Average(fit => new LineProfile(fit.Gains, levelled: false) is var profile ? profile.Powers(0, 0)[0] / (profile.Uncertainties()[0] + 1e-30) : 0),
            share = fits.Average(fit => new LineProfile(fit.Gains, levelled: false).Powers(0, 0)[0] * fit.Spread * fit.Spread) / usual[0];
        Trace.Say($"lines w {width} dr {drift} over {beyondWalk:F1} under {belowWalk:F1} flat {flatness:F1} broad {broad:F1} gain {gains:F1} {share:F2}");
        Lines lines = new() { Angle = axis.Degrees, Level = 1 };
        return new(
            gains > LineGainEvidence && share > LineGainShare ? lines with { Gain = true } : null,
            beyondWalk < WalkExcess && belowWalk < WalkExcess && flatness > WalkOverDoubt ? lines with { Drift = drift } : broad > SpecimenOverStripes ? lines with { Width = width } : null);
    }
}
