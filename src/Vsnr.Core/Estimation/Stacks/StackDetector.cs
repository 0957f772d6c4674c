using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Has each group of a stack's runs judged by the <see cref="Detector"/>, and gives each filter the planes that it is for.</summary>
/// <param name="sample">The runs, and the planes that stand for them.</param>
/// <param name="planes">The pixels of those planes.</param>
/// <param name="team">The threads.</param>
internal sealed class StackDetector(StackSample sample, Problem planes, Team team)
{
    private const int MostSuggestions = 6;

    private int Depth => sample.Survey.Depth;

    public Report Resolve(Options options)
    {
        Report report = options.Filters is { } given ? Weigh(given, options) : Detect(options);

        // A plane of one value comes back unchanged in any case, but its neighbours would look at it.
        return sample.Survey.Blank is not { } blank || (blank == 0 && !report.Options.JoinsPlanes) || (options.Filters?.Any(filter => filter.HasWeight) ?? false) ? report
            : report with { Options = report.Options with { Filters = [.. report.Options.Filters!.Select(filter => filter with { BlankPlane = filter.BlankPlane ?? blank, OfPlanes = filter.OfPlanes ?? Depth })] } };
    }

    /// <summary>The detector's suggestions for the planes that have the plainest lines, after the verdict for the stack if that is another.</summary>
    public IReadOnlyList<Suggestion> Suggest(Options options)
    {
        Witnesses plainest = sample.Groups.MaxBy(group => group.Spread.Average(z => sample.Survey.Heights(z).ToArray().Max()))!;
        List<Suggestion> suggestions = [.. Detector.Suggest(Read(plainest.Spread), options, team)];
        if (Depth > 1 && options.Filters is null && Resolve(options).Options is { Filters: [_, ..] filters } own && !filters.SequenceEqual(suggestions[0].Options.Filters!))
        {
            suggestions.Insert(0, new Suggestion(StackMessages.Describe(filters), own));
        }

        return [.. suggestions.Take(MostSuggestions)];
    }

    /// <summary>Lines are lost whatever stripes a plane has, so what one group shows of them holds for all.</summary>
    private static IReadOnlyList<Filter>[] WithLostLines(IReadOnlyList<Filter>[] groups)
    {
        static IEnumerable<double> Angles(IEnumerable<Filter> filters) => filters.OfType<Dropouts>().Where(lost => !lost.Clipped).Select(lost => lost.Angle);
        double[] all = [.. groups.SelectMany(Angles)];
        return [.. groups.Select(own => (IReadOnlyList<Filter>)[.. own, .. all.Except(Angles(own)).Select(angle => new Dropouts { Angle = angle, Level = 1 })])];
    }

    private Problem Read(int[] numbers) => planes.Pick([.. numbers.Select(z => Array.BinarySearch(sample.Planes, z))]);

    private Report Weigh(IReadOnlyList<Filter> given, Options options)
    {
        int[][] sets = StackSample.Alike(given);
        Filter[] weighed = [.. given];
        List<Report> reports = [];
        foreach ((int[] set, Witnesses witnesses) in sets.Zip(sample.Groups))
        {
            reports.Add(Detector.Resolve(Read(witnesses.Spread), options with { Filters = [.. set.Select(i => given[i].ForAllPlanes())] }, team));
            foreach ((int i, Filter filter) in set.Zip(reports[^1].Options.Filters!))
            {
                weighed[i] = filter.ForPlanesOf(given[i]);
            }
        }

        // With several sets, a remedy would hold only one of them.
        return new Report
        {
            Options = options with { Filters = weighed },
            LooksMultiplicative = reports.Any(report => report.LooksMultiplicative),
            Findings = [.. reports.SelectMany(report => report.Findings).Select(finding => sets.Length == 1 ? finding : finding with { Remedy = null, RemedyText = "" })],
        };
    }

    private Report Detect(Options options)
    {
        Report[] verdicts = [.. sample.Groups.Select(witnesses => Judge(witnesses, options))];
        IReadOnlyList<Filter>[] filters = WithLostLines([.. verdicts.Select(verdict => verdict.Options.Filters!)]);
        Filter[] all = InRuns(filters);
        if (all.Length > Limits.Filters || all.All(filter => filter.OfPlanes is null))
        {
            return Array.Find(verdicts, verdict => verdict.Options.Filters!.Count > 0) ?? verdicts[0];
        }

        Finding ForTheStack(Finding finding, int group) => finding.Remedy?.Filters is not { } instead ? finding
            : InRuns([.. filters.Select((own, i) => i == group ? instead : own)]) is { Length: <= Limits.Filters } remedy ? finding with { Remedy = finding.Remedy with { Filters = remedy } }
            : finding with { Remedy = null, RemedyText = "" };
        return new Report
        {
            Options = options with { Filters = all },
            LooksMultiplicative = verdicts.Any(verdict => verdict.LooksMultiplicative),
            Findings =
            [
                .. verdicts.Length > 1 ? new[] { StackMessages.OnRuns(all, Depth) } : [],
                .. verdicts.SelectMany((verdict, group) => verdict.Findings.Where(_ => filters[group].Count > 0).Select(finding => ForTheStack(finding, group))).DistinctBy(finding => finding.Code),
            ],
        };
    }

    private Report Judge(Witnesses witnesses, Options options)
    {
        return Detector.Resolve(Read(witnesses.Spread), options, team);
    }

    /// <summary>Each run's copy of its group's filters. One run of even strength needs no planes named.</summary>
    private Filter[] InRuns(IReadOnlyList<Filter>[] filters)
    {
        Run[] runs = [.. sample.Runs.Where((run, i) => i == 0 || run.Group != sample.Runs[i - 1].Group)];
        int[] cuts = [0, .. runs[1..].Select(run => run.Planes[0]), Depth];
        int room = Limits.Filters / Math.Max(1, runs.Sum(run => filters[run.Group].Count));
        Filter[] all = [.. runs.SelectMany((run, i) => StrengthProfile.Follow(
            [.. filters[run.Group].Select(filter => filter with { FirstPlane = cuts[i], LastPlane = cuts[i + 1] - 1, OfPlanes = Depth })],
            sample.Survey,
            sample.Groups[run.Group].Spread,
            sample.MayChange ? room : 0))];
        return all.All(filter => filter is { FirstPlane: 0, Growth: null } && filter.LastPlane == Depth - 1) ? [.. all.Select(filter => filter.ForAllPlanes())] : all;
    }
}
