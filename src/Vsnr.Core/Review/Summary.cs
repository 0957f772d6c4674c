using Vsnr.Signal;
using static System.FormattableString;

namespace Vsnr.Review;

/// <summary>What is said of a whole batch.</summary>
internal static class Summary
{
    public static readonly string[] Citations =
    [
        "J. Fehrenbach, P. Weiss and C. Lorenzo, “Variational algorithms to remove stationary noise: applications to microscopy imaging”, IEEE Transactions on Image Processing 21(10), 2012.",
        "J. Fehrenbach and P. Weiss, “Processing stationary noise: model and parameter selection in variational methods”, SIAM Journal on Imaging Sciences 7(2), 2014.",
    ];

    public static string Version => typeof(Summary).Assembly.GetName().Version!.ToString(3);

    public static string Word(Fate fate) => fate.ToString().ToLowerInvariant();

    /// <summary>The images of each fate. An image has that of the channel which most needs a look.</summary>
    public static string Counts(IReadOnlyList<Verdict> verdicts)
    {
        Fate[] images = [.. verdicts.GroupBy(verdict => verdict.Row.Name, (_, channels) => channels.Min(verdict => verdict.Fate))];
        string Count(Fate fate) => Invariant($"{images.Count(each => each == fate)}");
        string cleaned = verdicts.Any(verdict => verdict.Row.IsTrial) ? "to clean" : "cleaned";
        return $"images {cleaned}: {Count(Fate.Cleaned)}, unchanged: {Count(Fate.Unchanged)}, doubtful: {Count(Fate.Doubtful)}, failed: {Count(Fate.Failed)}";
    }

    /// <summary>A paragraph for the methods section of a paper.</summary>
    public static string Methods(IReadOnlyList<Verdict> verdicts)
    {
        Row[] rows = [.. verdicts.Select(verdict => verdict.Row).Where(row => row.Failure is null)], changed = [.. rows.Where(row => row.IsChanged)];
        string opening = $"Stripes were removed with VSNR {Version} (variational stationary noise removal; Fehrenbach, Weiss and Lorenzo, 2012; Fehrenbach and Weiss, 2014). "
            + $"Of {Images(rows)}, {Invariant($"{Count(changed)}")} {(Count(changed) == 1 ? "was" : "were")} changed.";
        if (changed.Length == 0)
        {
            return opening;
        }

        IEnumerable<string> kinds = changed.SelectMany(row => row.Options.Filters?.Select(filter => (filter.Kind.Title, row)) ?? [])
            .GroupBy(use => use.Title, use => use.row).OrderByDescending(Count).Select(uses => $"{uses.Key.ToLowerInvariant()} in {Images(uses)}");
        Row[] gains = [.. changed.Where(row => NoiseModel.Of(row.Options).Domain.IsGain)], volumes = [.. changed.Where(row => row.Options.Volume)];
        Row[] measured = [.. changed.Where(row => row.Planes.Count > 0)];
        double Median(Func<Row, double> figure) => Statistics.Median(measured.Select(figure));
        string[] sentences =
        [
            opening,
            $"The noise was modelled as {string.Join("; ", kinds)}.",
            gains.Length == 0 ? "It was treated as additive." : gains.Length == changed.Length ? "It was treated as multiplicative."
                : $"It was treated as multiplicative in {Images(gains)}, and otherwise as additive.",
            volumes.Length == 0 ? "" : $"The problem was solved in three dimensions for {Images(volumes)}.",
            measured.Length == 0 ? "" : Invariant($"Where noise was removed, its root mean square was {100 * Median(row => row.Share):0.0} % of the image's standard deviation ")
                + Invariant($"(median; at most {100 * measured.Max(row => row.Share):0.0} %). The excess amplitude of the stripes over equally fine detail in other directions ")
                + Invariant($"went from {Median(row => row.Figures!.Value.StripesBefore):0.00} to {Median(row => row.Figures!.Value.StripesAfter):0.00} (medians)."),
        ];
        return string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
    }

    private static int Count(IEnumerable<Row> rows) => rows.DistinctBy(row => row.Name).Count();

    private static string Images(IEnumerable<Row> rows) => Count(rows) == 1 ? "1 image" : Invariant($"{Count(rows)} images");
}
