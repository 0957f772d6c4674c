using System.Globalization;
using System.Text;

namespace Vsnr.Review;

/// <summary>
/// The account that a host keeps of a batch, as vsnr.h describes it. Lines are only ever appended, so a run that was stopped goes on with
/// the same journal, and later lines replace what earlier ones said.
/// </summary>
internal static class Journal
{
    // Ends each line. One without it was cut short.
    private const string EndMark = ".";

    /// <summary>The value of a "record" line: a call's findings, and its planes' figures.</summary>
    public static string RecordOf(Report report) => string.Join('\n', [
        .. report.Findings.Select(RecordOf),
        .. report.Planes.Select(plane => Spaced("plane", plane.Removed, plane.StripesBefore, plane.StripesAfter, plane.Clipped, plane.Filled, plane.Contrast))]);

    public static string RecordOf(Finding finding) => Spaced("finding", (int)finding.Code, finding.Text.ReplaceLineEndings(" "));

    /// <summary>The value of a "picture" line.</summary>
    public static string PictureOf(Report report) =>
        report.Thumbnails is { } shown ? Spaced(shown.Plane, shown.Width, shown.Height, shown.Reach, Convert.ToBase64String(shown.Greys)) : "";

    /// <summary>A row for each image and channel, in the order in which they first appear. Damaged lines are passed over.</summary>
    public static List<Row> Read(ReadOnlySpan<byte> journal)
    {
        OrderedDictionary<string, List<Row>> images = [];
        foreach (Range line in journal.Split((byte)'\n'))
        {
            if (Encoding.UTF8.GetString(journal[line]).TrimEnd('\r').Split('\t') is not [var name, var channel, var kind, var value, .. var numbers, EndMark])
            {
                continue;
            }

            (name, channel) = (Unescaped(name), Unescaped(channel));
            images.TryAdd(name, []);
            images[name].RemoveAll(row => row.Failure is not null);
            Row? row = kind == "failed" ? null : images[name].Find(each => each.Channel == channel);
            if (row is null)
            {
                images[name].Add(row = new Row(name, channel));
            }

            try
            {
                Apply(row, kind, Unescaped(value), [.. numbers.Select(Whole)]);
            }
            catch (Exception damage) when (damage is FormatException or OverflowException or ArgumentException)
            {
                row.Tell(new Finding(default, "Part of the account of this image is damaged."));
            }
        }

        return [.. images.Values.SelectMany(rows => rows[^1].Failure is null ? rows : rows[^1..])];
    }

    private static void Apply(Row row, string kind, string value, int[] numbers)
    {
        switch (kind, numbers)
        {
            case ("failed", []):
                row.Failure = value;
                break;
            case ("settings" or "trial", [int depth]):
                row.Start(value, depth, isTrial: kind == "trial");
                break;
            case ("record", [int plane, int keepStart, int keepStop]):
                foreach (string item in value.Split('\n', StringSplitOptions.RemoveEmptyEntries))
                {
                    if (item.Split(' ', 3) is ["finding", var code, var text])
                    {
                        row.Tell(new Finding((FindingCode)Whole(code), text));
                    }
                    else if (plane++ >= keepStart && plane <= keepStop)
                    {
                        row.Planes[plane - 1] = FiguresIn(item);
                    }
                }

                break;
            case ("picture", [int first]) when value.Length > 0:
                row.Thumbnails = ThumbnailsIn(value, first);
                break;
        }
    }

    private static PlaneFigures FiguresIn(string item) => item.Split(' ')[1..].Select(Number).ToArray() is [var removed, var before, var after, var clipped, var filled, var contrast]
        ? new PlaneFigures(removed, before, after, (long)clipped, (long)filled) { Contrast = contrast }
        : throw new FormatException();

    private static Thumbnails ThumbnailsIn(string value, int first)
    {
        Thumbnails? shown = value.Split(' ') is [var plane, var width, var height, var reach, var greys]
            ? new(first + Whole(plane), Whole(width), Whole(height), Number(reach), Convert.FromBase64String(greys)) : null;
        return shown is { Width: > 0, Height: > 0 } && shown.Greys.Length == 3L * shown.Width * shown.Height ? shown : throw new FormatException();
    }

    private static string Spaced(params object[] words) => string.Join(' ', words.Select(word => Convert.ToString(word, CultureInfo.InvariantCulture)));

    private static int Whole(string word) => int.Parse(word, CultureInfo.InvariantCulture);

    private static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);

    private static string Unescaped(string field) => !field.Contains('%') ? field
        : new StringBuilder(field).Replace("%09", "\t").Replace("%0A", "\n").Replace("%25", "%").ToString();
}
