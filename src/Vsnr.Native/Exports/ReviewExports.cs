using System.Runtime.InteropServices;
using Vsnr.Review;

namespace Vsnr.Native;

/// <summary>The part of vsnr.h on the review of a batch.</summary>
internal static unsafe class ReviewExports
{
    [UnmanagedCallersOnly(EntryPoint = "vsnr_review")]
    public static Status Review(byte* journal, long size, nint* report)
    {
        try
        {
            ref nint made = ref Pointers.Cleared(report, "report");
            Require.That(size is >= 0 and <= int.MaxValue, "the size of the journal", size, $"from 0 to {int.MaxValue} bytes");
            List<Row> rows = Journal.Read(size == 0 ? [] : new(Pointers.NotNull(journal, "journal"), (int)size));
            Verdict[] verdicts = Verdict.On(rows);
            made = HandleTable.Add(new ReportHandle()
                .With("summary", Summary.Counts(verdicts))
                .With("html", Page.Of(verdicts))
                .With("csv", Table.Of(verdicts))
                .With("rows", rows.Select(row => new ReportHandle().With("image", row.Name).With("channel", row.Channel).With("figures", row.Line))));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Record(error);
        }
    }
}
