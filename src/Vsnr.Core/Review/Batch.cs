using Vsnr.Signal;

namespace Vsnr.Review;

/// <summary>What is usual among the measured rows of one channel.</summary>
internal sealed class Batch
{
    // Fewer rows have no habit, and a habit is what so many of them share.
    private const int FewestRows = 5;
    private const double MostRows = 0.7;

    // A share is far from the median if it differs by this factor, and twice as much as most rows' shares do.
    private const double FarFactor = 3;

    // Shares below this are all alike.
    private const double TinyShare = 0.02;

    private readonly int count;
    private readonly int changed;
    private readonly double median;
    private readonly double reach = double.PositiveInfinity;

    public Batch(Row[] rows)
    {
        double[] shares = [.. rows.Where(row => row.IsChanged).Select(LogShare)];
        (count, changed) = (rows.Length, shares.Length);
        if (changed >= FewestRows)
        {
            median = Statistics.Median(shares);
            reach = Math.Max(Math.Log(FarFactor), 2 * Statistics.Quantile(shares.Select(share => Math.Abs(share - median)), MostRows));
        }
    }

    /// <summary>How a row differs from the others, in a sentence; null if it does not.</summary>
    public string? Oddity(Row row)
    {
        int unlike = row.IsChanged ? count - changed : changed;
        if (count >= FewestRows && unlike >= MostRows * count)
        {
            return $"It {(row.IsChanged ? "was changed" : "is unchanged")}, unlike most images of this batch.";
        }

        double excess = LogShare(row) - median;
        return row.IsChanged && Math.Abs(excess) > reach ? $"Far {(excess > 0 ? "more" : "less")} was removed than from most images of this batch." : null;
    }

    private static double LogShare(Row row) => Math.Log(row.Share + TinyShare);
}
