using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>What a <see cref="Trial"/> shows of the accepted lines of one direction, or of rings.</summary>
/// <param name="Noises">Those that were tried together.</param>
/// <param name="Likeness">How much what they remove is like a specimen.</param>
/// <param name="LeavesLines">Whether such lines still stand out afterwards.</param>
/// <param name="Bolder">The strength that would then remove most of the rest; null if none does.</param>
internal sealed record Review(IReadOnlyList<Proposal> Noises, Likeness Likeness, bool LeavesLines, double? Bolder)
{
    /// <summary>A specimen has few circles about the very centre of the rings, and few whole lines along those of a known instrument.</summary>
    public bool IsBolderSafe { get; private init; }

    /// <summary>A candidate that was turned down, but takes most of what whole lines of a known instrument leave.</summary>
    public Proposal? Addition { get; private init; }

    public static Review[] Of(Decision decision, Expectation expected) =>
    [
        .. decision.Accepted.Where(each => each.Layer == Layer.Rings || each is { Layer: Layer.Straight, Candidate.IsWave: false })
            .GroupBy(each => each.Layer == Layer.Rings ? -1 : decision.Accepted.Index().First(other => other.Item.Layer == each.Layer && IsParallel(other.Item, each)).Index)
            .Select(group => Try([.. group], decision.Others, expected)),
    ];

    private static bool IsParallel(Proposal one, Proposal other) => one.Candidate.Along?.To(other.Candidate.Along!.Value) < Candidate.SameDirection;

    private static Review Try(Proposal[] noises, IEnumerable<Proposal> others, Expectation expected)
    {
        (Residual residual, Direction? along) = (noises[0].Residual, noises[0].Candidate.Along);
        Filter[] filters = [.. noises.SelectMany(each => each.Candidate.Filters)];
        Trial trial = new(residual.Choice.Under(noises[0].Model).PlanesAt(1), along, residual.Brief);
        Problem after = trial.Without(filters);
        Filter finest = filters.MinBy(Geometry.BinOf)!;
        Prominence left = trial.ProminenceIn(after, finest);
        bool leaves = left.Along > LinesLeft * left.Beside;
        bool vouched = expected.IsNamed && filters.Any(filter => filter is Lines { Drift: 0 } or Gabor { Length: double.PositiveInfinity });

        // A specimen that is made of circles is rare, and the rings' model has ruled out the regular ones.
        Likeness likeness = along is null ? default : Likeness.Of(trial.Window, after, trial.WarpOf(finest), residual.Team);
        Proposal? addition = others.FirstOrDefault(each => vouched && left.StandsOut && each.Candidate is { Reach: 0, IsAccepted: false } && IsParallel(each, noises[0])
            && trial.ProminenceIn(trial.Without([.. filters, .. each.Candidate.Filters]), finest).Excess < left.Excess / 2);
        double? bolder = addition is null && (leaves || (vouched && left.StandsOut)) ? trial.StrengthFor(filters, finest, left.Excess / 2, mostSteps: leaves ? 2 : 1) : null;
        return new Review(noises, likeness, leaves, bolder) { IsBolderSafe = vouched || along is null, Addition = addition };
    }
}
