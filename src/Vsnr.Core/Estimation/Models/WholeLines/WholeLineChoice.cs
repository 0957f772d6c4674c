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

    // From this share of a line on, an island outweighs the support in any fit to that line.
    private const double FilledLine = 0.75;

    private static readonly double[] Widths = [0, 0.5, 0.7, 1, 1.4, 2, 2.8];
    private static readonly double[] Drifts = [0.15, 0.3, 0.45, 0.7, 1, 1.5, 2.5, 5];

    public bool IsGentle => Offsets is { Drift: 0 };

    /// <summary>The filters for the image, if these planes were its bins. Gains and drift belong to single lines.</summary>
    public WholeLineChoice Unbinned(int bin) => bin == 1 ? this : new(null, IsGentle ? Offsets! with { Width = bin * Offsets.Width, Bin = bin } : null);

    public static WholeLineChoice Of(Problem planes, Direction axis, Team team)
    {
        Problem middle = axis.IsSteep ? StraightView.Middle(planes, int.MaxValue, Longest) : StraightView.Middle(planes, Longest, int.MaxValue);
        using var view = StraightView.Along(StraightView.Few(middle, MostPixels), axis.Degrees, team);
        if (view.Shape.Width < 4 << Fine)
        {
            return new(null, null);
        }

        Steps[] steps = [.. Enumerable.Range(0, view.Shape.Depth).Select(z => LineSteps.Of(view.Values, z, withGains: false, team).Offsets)];

        // The rims of islands mislead the steps, and a stationary filter too. The support's own steps must be the same in detail.
        FlatSupport? support = planes.Domain.IsGain ? null : FlatSupport.Of(view.Values, 0, steps[0]);
        bool islands = support?.Covered > IslandShare && AreAlike(support.Steps.Values, steps[0].Values);
        steps = islands ? [support!.Steps] : steps;
        LineProfile[] offsets = [.. steps.Select(each => new LineProfile(each, levelled: true))];
        int octaves = offsets[0].Octaves.Length;
        double[] Pooled(Func<LineProfile, double[]> each) => [.. offsets.Select(each).Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]).Select(sum => sum / offsets.Length + 1e-30)];
        double[] usual = Pooled(profile => [.. profile.Octaves.Select(octave => Math.Pow(LineProfile.Deviation(octave), 2))]),
            all = Pooled(profile => [.. profile.Octaves.Select(octave => Statistics.Dot(octave, octave) / octave.Length)]);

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

        // An octave may miss the walk's power by what its few independent values allow. The last may fall short, since the trend was taken off.
        bool likeWalk = Enumerable.Range(0, judged).All(j => Math.Log(all[j] / walk[j]) is var miss
            && (j + 1 < judged ? Math.Abs(miss) : miss) < WalkError + WalkDeviations * Math.Sqrt((double)(1 << j) / (view.Shape.Width * offsets.Length)));
        double broad = Math.Sqrt(all.Skip(Fine).Sum() / white.Take(Fine + 2).Sum());

        // Wider stripes are equally strong everywhere, and their power levels off at their own width. A specimen's grows on, or sits in a few places.
        bool wider = Enumerable.Range(Fine, Math.Max(0, judged - Fine - 1))
            .Any(j => all[j] > WiderOverFine * white[j] && all[j + 1] < LevelsOff * all[j] && all[j] < EvenStripes * usual[j]);
        Lines lines = new() { Angle = axis.Degrees, Level = 1 };
        double[] rises = LinesSolver.Rises(view.Values, 0, view.Shape.Height / 2);
        double unevenness = Statistics.Deviation(rises, Statistics.Median(rises)), walked = Math.Sqrt(all.Skip(Fine).Sum());
        Problem some = StraightView.Few(StraightView.Middle(middle, Longest, Longest), 1);
        bool gains = HaveGains(Half(some, axis, 0, team), Half(some, axis, 1, team));

        // Unless the profile outweighs what changes along the lines, its coarse part is ordinary shading. A flat support has none.
        bool walks = !gains && likeWalk && drift >= LeastDrift,
            alongLines = walked > ProfileOverUnevenness * unevenness || (walks && support is not null),
            likeWhite = broad < SpecimenOverStripes && Enumerable.Range(0, Fine + 1).All(j => all[j] < SpecimenOverStripes * white[j]),
            onIslands = islands && !gains && (walks || (support!.MostCovered > FilledLine && (likeWalk || likeWhite)));
        return new(
            gains ? lines with { Gain = true } : null,
            onIslands ? lines with { Drift = walks ? drift : Drifts[0] }
            : !alongLines ? null : walks ? lines with { Drift = drift } : broad > SpecimenOverStripes && !wider ? lines with { Width = width } : null);
    }

    private static bool AreAlike(double[] steps, double[] others) =>
        LineProfile.Deviation([.. steps.Zip(others, (step, other) => step - other)]) < 0.3 * LineProfile.Deviation(others);

    /// <summary>Whether the two halves of the lines agree on gains that matter beside the offsets.</summary>
    private static bool HaveGains(LineSteps first, LineSteps second)
    {
        static double Share(LineSteps fit) => Math.Pow(LineProfile.Deviation(fit.Gains.Values) * fit.Spread / LineProfile.Deviation(fit.Offsets.Values), 2);

        // A smooth specimen gives both halves the same slow part, since its slope goes with its brightness.
        static IEnumerable<double> Finest(LineSteps fit) => fit.Gains.Values.Zip(fit.Gains.Values.Skip(1), (step, next) => next - step);

        double agreement = MathNet.Numerics.Statistics.Correlation.Spearman(Finest(first), Finest(second));
        return agreement > LineGainAgreement && agreement * (Share(first) + Share(second)) / 2 > LineGainShare;
    }

    /// <summary>The fit to the first or the second half of the lines.</summary>
    private static LineSteps Half(Problem plane, Direction axis, int which, Team team)
    {
        (int width, int height, _) = plane.Shape;
        using var view = StraightView.Along(axis.IsSteep ? plane.Crop(0, which * (height / 2), width, height / 2) : plane.Crop(which * (width / 2), 0, width / 2, height), axis.Degrees, team);
        return LineSteps.Of(view.Values, 0, withGains: true, team);
    }
}
