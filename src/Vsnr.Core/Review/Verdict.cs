using Vsnr.Pipeline;
using Vsnr.Signal;
using static System.FormattableString;

namespace Vsnr.Review;

/// <summary>A row, and whether it needs a look.</summary>
/// <param name="Row">The row.</param>
/// <param name="Doubts">Why it does, in sentences.</param>
/// <param name="Concern">Orders the rows of one fate, highest first.</param>
internal sealed record Verdict(Row Row, IReadOnlyList<string> Doubts, double Concern)
{
    private const int SmallestBatch = 5;

    // A row is far from its batch if its share differs from the median by this factor, and by this many standard deviations of the logarithm.
    private const double FarFactor = 3;
    private const double FarDeviations = 3.5;

    // Shares below this are all alike.
    private const double TinyShare = 0.02;

    public Fate Fate => Row.Failure is not null ? Fate.Failed : Doubts.Count > 0 ? Fate.Doubtful : Row.IsChanged ? Fate.Cleaned : Fate.Unchanged;

    /// <summary>The findings that raise no doubt.</summary>
    public IEnumerable<string> Notes => Row.Findings.Select(finding => finding.Text).Except(Doubts);

    /// <summary>The verdicts on a batch, with the rows that need a look first. Each row is held against the same channel of the other images.</summary>
    public static Verdict[] On(IReadOnlyList<Row> rows)
    {
        var usual = rows.Where(row => row.Planes.Count > 0).GroupBy(row => row.Channel).Where(batch => batch.Count() >= SmallestBatch).ToDictionary(batch => batch.Key, batch =>
        {
            double[] shares = [.. batch.Select(LogShare)];
            double median = Statistics.Median(shares);
            return (Median: median, Reach: Math.Max(Math.Log(FarFactor), FarDeviations * Statistics.Deviation(shares, median)));
        });
        double Excess(Row row) => row.Planes.Count > 0 && usual.TryGetValue(row.Channel, out var batch) ? (LogShare(row) - batch.Median) / batch.Reach : 0;
        return [.. rows.Select(row => Of(row, Excess(row))).OrderBy(verdict => verdict.Fate).ThenByDescending(verdict => verdict.Concern)];
    }

    private static double LogShare(Row row) => Math.Log(row.Share + TinyShare);

    /// <summary>How much a finding adds to the concern; 0 if it raises no doubt.</summary>
    private static double Weight(FindingCode code) => code switch
    {
        FindingCode.MayBeSpecimen or FindingCode.StripesLeft or FindingCode.NoFilters => 2,
        FindingCode.LostToRounding or FindingCode.NotConverged or FindingCode.PatternAbsent => 1,
        _ => 0,
    };

    /// <param name="row">The row.</param>
    /// <param name="excess">How much more was removed than in its batch; beyond ±1 is far.</param>
    private static Verdict Of(Row row, double excess)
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

        if (Math.Abs(excess) > 1)
        {
            doubts.Add((excess > 0 ? "Far more was removed than from most images of this batch."
                : row.IsChanged ? "Far less was removed than from most images of this batch." : "It is unchanged, unlike most images of this batch.", 1));
        }

        // Lines count by their logarithm, up to a point: the very strongest are mostly the specimen's.
        double lines = Math.Log2(1 + Math.Min(4, Math.Max(left, plane.StripesAfter / 2) / Audit.PlainStripes));
        return new Verdict(row, [.. doubts.Select(doubt => doubt.Text)], doubts.Sum(doubt => doubt.Weight) + lines + Math.Min(1, row.Share));
    }
}
