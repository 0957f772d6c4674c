using Vsnr.Pipeline;
using static System.FormattableString;

namespace Vsnr.Review;

/// <summary>A row, and whether it needs a look.</summary>
/// <param name="Row">The row.</param>
/// <param name="Fate">What became of it.</param>
/// <param name="Doubts">Why it does, in sentences.</param>
/// <param name="Concern">Orders the rows that have doubts, and those that have none, highest first.</param>
internal sealed record Verdict(Row Row, Fate Fate, IReadOnlyList<string> Doubts, double Concern)
{
    // Figures of stripes below this are all alike.
    private const double FaintStripes = 0.1;

    /// <summary>The findings that raise no doubt.</summary>
    public IEnumerable<string> Notes => Row.Findings.Select(finding => finding.Text).Except(Doubts);

    /// <summary>The verdicts on a batch, with the rows that need a look first. Each row is held against the same channel of the other images.</summary>
    public static Verdict[] On(IReadOnlyList<Row> rows)
    {
        var batches = rows.Where(row => row.Planes.Count > 0).GroupBy(row => row.Channel).ToDictionary(alike => alike.Key, alike => new Batch([.. alike]));
        return [.. rows.Select(row => Of(row, row.Planes.Count > 0 ? batches[row.Channel].Oddity(row) : null))
            .OrderByDescending(verdict => (verdict.Fate == Fate.Failed, verdict.Doubts.Count > 0, verdict.Concern))];
    }

    /// <summary>How much a finding adds to the concern; 0 if it raises no doubt.</summary>
    private static double Weight(FindingCode code) => code switch
    {
        FindingCode.MayBeSpecimen or FindingCode.StripesLeft or FindingCode.NoFilters => 2,
        FindingCode.LostToRounding or FindingCode.NotConverged or FindingCode.PatternAbsent => 1,
        _ => 0,
    };

    /// <param name="row">The row.</param>
    /// <param name="oddity">How it differs from its batch, if it does.</param>
    private static Verdict Of(Row row, string? oddity)
    {
        List<(string Text, double Weight)> doubts = [.. row.Findings.Select(finding => (finding.Text, Weight: Weight(finding.Code))).Where(doubt => doubt.Weight > 0)];
        double left = row.Figures?.StripesAfter ?? 0;

        // The highest of many planes is high by chance, so it counts half.
        (int worst, PlaneFigures plane) = row.Planes.DefaultIfEmpty().MaxBy(each => each.Value.StripesAfter);
        bool told = row.Findings.Exists(finding => finding.Code is FindingCode.StripesLeft or FindingCode.NoFilters);
        if (!told && left >= Audit.PlainStripes)
        {
            doubts.Add(("Lines stand out in the result. They are either stripes that were left, or the specimen's own.", 0));
        }
        else if (!told && plane.StripesAfter / 2 >= Audit.PlainStripes)
        {
            doubts.Add((Invariant($"Lines stand out in some planes of the result, most in plane {worst + 1} of {row.Depth}."), 0));
        }

        // A clean image among striped ones is worth a look, but is no doubtful result.
        Fate fate = row.Failure is not null ? Fate.Failed
            : doubts.Count > 0 || (oddity is not null && row.IsChanged) ? Fate.Doubtful
            : row.IsChanged ? Fate.Cleaned : Fate.Unchanged;
        doubts.AddRange(oddity is null ? [] : [(oddity, 1)]);

        // Lines count by their logarithm, up to a point, since the very strongest are mostly the specimen's. They count less the
        // more of them went, and a change that took none away is suspect in itself.
        double lines = Math.Log2(1 + Math.Min(2, Math.Max(left, plane.StripesAfter / 2) / Audit.PlainStripes));
        double kept = Math.Min(1, (left + FaintStripes) / ((row.Figures?.StripesBefore ?? 0) + FaintStripes));
        double concern = doubts.Sum(doubt => doubt.Weight) + kept * (lines + (row.IsChanged ? 1 : 0)) + Math.Min(1, row.Share);
        return new Verdict(row, fate, [.. doubts.Select(doubt => doubt.Text)], concern);
    }
}
