using Vsnr.Review;
using Vsnr.Settings;

namespace Vsnr.Native;

/// <summary>vsnr_report: what a call found, by name. Text and series are pinned for as long as it lives. It never changes once handed out.</summary>
internal sealed class ReportHandle : IHandle
{
    private readonly Dictionary<string, double> numbers = [];
    private readonly Dictionary<string, byte[]> texts = [];
    private readonly Dictionary<string, double[]> series = [];
    private readonly Dictionary<string, ReportHandle[]> lists = [];
    private readonly Options? options;

    public ReportHandle(Options? options = null) => this.options = options;

    public ReportHandle(Report report)
    {
        options = report.Options;
        numbers["iterations"] = report.Iterations;
        numbers["converged"] = report.Converged ? 1 : 0;
        numbers["looks_multiplicative"] = report.LooksMultiplicative ? 1 : 0;
        texts["message"] = Pointers.Pinned(report.Message);
        series["convergence"] = Pinned(report.Convergence);
        series["alphas"] = Pinned(report.Alphas);
        lists["findings"] = [.. report.Findings.Select(finding => new ReportHandle(finding))];
        series["removed"] = Pinned(report.Planes.Select(plane => plane.Removed));
        series["stripes_before"] = Pinned(report.Planes.Select(plane => plane.StripesBefore));
        series["stripes_after"] = Pinned(report.Planes.Select(plane => plane.StripesAfter));
        series["clipped"] = Pinned(report.Planes.Select(plane => (double)plane.Clipped));
        series["filled"] = Pinned(report.Planes.Select(plane => (double)plane.Filled));
        series["contrast"] = Pinned(report.Planes.Select(plane => plane.Contrast));
        texts["figures"] = Pointers.Pinned(report.Planes.Count == 0 ? "" : PlaneFigures.Combine(report.Planes).ToString());
        texts["record"] = Pointers.Pinned(Journal.RecordOf(report));
        texts["picture"] = Pointers.Pinned(Journal.PictureOf(report));
    }

    public ReportHandle(IReadOnlyList<Suggestion> suggestions) =>
        lists["suggestions"] = [.. suggestions.Select(suggestion => new ReportHandle(suggestion.Options).With("text", suggestion.Text))];

    public ReportHandle(Palette palette)
    {
        numbers["intensities"] = palette.ShowsIntensities ? 1 : 0;
        series["annotations"] = Pinned(palette.Annotations.Select(entry => (double)entry));
    }

    public ReportHandle(IReadOnlyList<int> planes) => series["planes"] = Pinned(planes.Select(plane => (double)plane));

    public ReportHandle(string name, double[] values) => series[name] = Pinned(values);

    public ReportHandle(SlabPlan plan)
    {
        options = plan.Options;
        series["start"] = Pinned(plan.Slabs.Select(slab => (double)slab.Start));
        series["stop"] = Pinned(plan.Slabs.Select(slab => (double)slab.Stop));
        series["keep_start"] = Pinned(plan.Slabs.Select(slab => (double)slab.KeepStart));
        series["keep_stop"] = Pinned(plan.Slabs.Select(slab => (double)slab.KeepStop));
    }

    public ReportHandle(Analysis analysis)
    {
        numbers["alpha"] = analysis.Alpha;
        numbers["image_norm"] = analysis.ImageNorm;
        numbers["upper_bound"] = analysis.UpperBound;
        numbers["lower_bound"] = analysis.LowerBound;
        numbers["berry_esseen"] = analysis.BerryEsseen;
        texts["advice"] = Pointers.Pinned(analysis.Advice);
        series["alphas"] = Pinned(analysis.Alphas);
        series["norms"] = Pinned(analysis.Norms);
        series["upper_bounds"] = Pinned(analysis.UpperBounds);
        series["lower_bounds"] = Pinned(analysis.LowerBounds);
    }

    private ReportHandle(Finding finding)
    {
        options = finding.Remedy;
        numbers = new(finding.Values);
        texts["code"] = Pointers.Pinned(Words.SnakeCase(finding.Code));
        texts["text"] = Pointers.Pinned(finding.Text);
        texts["remedy"] = Pointers.Pinned(finding.RemedyText);
        texts["record"] = Pointers.Pinned(Journal.RecordOf(finding));
        texts["values"] = Pointers.Pinned(string.Join(' ', finding.Values.Keys));
    }

    public static string Kind => "report";

    public Options Options => options ?? throw new ArgumentException("this report has no options");

    public double Number(string name) => Find(numbers, "number", name);

    public byte[] Text(string name) => Find(texts, "text", name);

    public double[] Series(string name) => Find(series, "series", name);

    public ReportHandle[] List(string name) => Find(lists, "list", name);

    public ReportHandle With(string name, double number) => With(numbers, name, number);

    public ReportHandle With(string name, bool holds) => With(numbers, name, holds ? 1 : 0);

    public ReportHandle With(string name, string text) => With(texts, name, Pointers.Pinned(text));

    public ReportHandle With(string name, IEnumerable<ReportHandle> items) => With(lists, name, [.. items]);

    private ReportHandle With<T>(Dictionary<string, T> values, string name, T value)
    {
        values.Add(name, value);
        return this;
    }

    private static T Find<T>(Dictionary<string, T> values, string kind, string name) =>
        values.TryGetValue(name, out T? value) ? value : throw new ArgumentException(
            $"this report has no {kind} named \"{name}\"; it has {(values.Count == 0 ? "none" : string.Join(", ", values.Keys))}");

    private static double[] Pinned(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double[] pinned = GC.AllocateArray<double>(all.Length, pinned: true);
        all.CopyTo(pinned, 0);
        return pinned;
    }
}
