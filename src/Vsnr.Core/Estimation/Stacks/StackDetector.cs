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

    // The planes of a volume that get a strength of their own, at least. A cut costs the planes beside it their neighbours.
    private const int ThinnestPiece = 12;

    private int Depth => sample.Survey.Depth;

    public Report Resolve(Options options)
    {
        Report report = options.Filters is { } given ? Weigh(given, options) : With(options.Instrument == Instrument.FibSem ? FindFlicker() : null, Detect(options));

        // A plane of one value comes back unchanged in any case, but its neighbours would look at it.
        return sample.Survey.Blank is not { } blank || (blank == 0 && !report.Options.JoinsPlanes) || (options.Filters?.Any(filter => filter.HasWeight) ?? false) ? report
            : report with { Options = report.Options with { Filters = [.. report.Options.Filters!.Select(filter => filter with { BlankPlane = filter.BlankPlane ?? blank, OfPlanes = filter.OfPlanes ?? Depth })] } };
    }

    /// <summary>The detector's suggestions for the planes that have the plainest lines, after the verdict for the stack if that is another.</summary>
    public IReadOnlyList<Suggestion> Suggest(Options options)
    {
        Witnesses plainest = sample.Groups.MaxBy(group => group.Spread.Average(z => sample.Survey.Heights(z).ToArray().Max()))!;
        List<Suggestion> suggestions = [.. Detector.Suggest(Read(plainest.Spread), options with { Volume = false }, team)
            .Select(each => options.Volume ? each with { Options = each.Options with { Volume = true, Filters = VolumeFit.Apart(each.Options.Filters!) } } : each)];
        if (Depth == 1 || options.Filters is not null)
        {
            return suggestions;
        }

        Report verdict = Resolve(options);
        if (verdict.Options.Filters is [_, ..] filters && !filters.SequenceEqual(suggestions[0].Options.Filters!))
        {
            suggestions.Insert(0, new Suggestion(StackMessages.Describe(filters), verdict.Options));
        }

        if (options.Instrument != Instrument.FibSem && FindFlicker() is { } flicker)
        {
            string text = $"{flicker.Kind.Sentence(flicker)}{(verdict.Options.Filters!.Count > 0 ? ", as well as the stripes" : "")}.";
            suggestions.Insert(Math.Min(1, verdict.Options.Filters!.Count), new Suggestion(text, With(flicker, verdict).Options));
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

    /// <summary>A verdict with other filters. If it had none, it no longer says so.</summary>
    private static Report Extended(Report report, IReadOnlyList<Filter> filters) =>
        report with { Options = report.Options with { Filters = filters }, Findings = report.Options.Filters!.Count == 0 && filters.Count > 0 ? [] : report.Findings };

    private Flicker? FindFlicker() => FlickerSearch.Find(sample.Survey, Read(sample.Groups[0].Stretch), team);

    /// <summary>A verdict that also evens out the sections. Padding and clipped pixels stay as they are.</summary>
    private Report With(Flicker? flicker, Report report) => flicker is null || report.Options.Filters!.Count == Limits.Filters ? report
        : Extended(report, [.. report.Options.Filters!, new NoiseModel(default, BlankPixels.Of(Read(sample.Groups[0].Spread), team).Blanks, Mirror.None).Stamp(flicker)]);

    private Problem Read(int[] numbers) => planes.Pick([.. numbers.Select(z => Array.BinarySearch(sample.Planes, z))]);

    private Report Weigh(IReadOnlyList<Filter> given, Options options)
    {
        int[][] sets = StackSample.Alike(given);
        Filter[] weighed = [.. given];
        List<Report> reports = [];
        foreach ((int[] set, Witnesses witnesses) in sets.Zip(sample.Groups))
        {
            // The detector weighs stationary filters in 3D itself. The others learn what their neighbours tell, unless that is given.
            bool inPlanes = options.Volume && set.All(i => given[i] is not Gabor and { HasWeight: false, IsStationary: false, Coupling: null, Pooling: null });
            Options asked = options with { Filters = [.. set.Select(i => given[i].ForAllPlanes())], Volume = options.Volume && !inPlanes };
            reports.Add(Detector.Resolve(Read(witnesses.Spread), asked, team));
            Options found = reports[^1].Options;
            foreach ((int i, Filter filter) in set.Zip(inPlanes ? VolumeFit.Of(found, Read(witnesses.Stretch), [.. witnesses.Spread.Select(sample.Survey.Level)], team) : found.Filters!))
            {
                weighed[i] = filter.ForPlanesOf(given[i]);
            }
        }

        // With several sets, a remedy would hold only one of them.
        return new Report
        {
            Options = options with { Filters = weighed },
            LooksMultiplicative = reports.Any(report => report.LooksMultiplicative),
            Findings = [.. reports.SelectMany(report => report.Findings).Select(finding => sets.Length == 1
                ? finding with { Remedy = finding.Remedy is { } remedy ? remedy with { Volume = options.Volume } : null }
                : finding with { Remedy = null, RemedyText = "" })],
        };
    }

    private Report Detect(Options options)
    {
        Report[] verdicts = [.. sample.Groups.Select((witnesses, group) => Judge(witnesses, group, options))];
        IReadOnlyList<Filter>[] filters = WithLostLines([.. verdicts.Select(verdict => verdict.Options.Filters!)]);
        Filter[] all = InRuns(filters, options.Volume);
        if (all.Length > Limits.Filters || all.All(filter => filter.OfPlanes is null))
        {
            return Array.Find(verdicts, verdict => verdict.Options.Filters!.Count > 0) ?? verdicts[0];
        }

        Finding ForTheStack(Finding finding, int group) => finding.Remedy?.Filters is not { } instead ? finding
            : InRuns([.. filters.Select((own, i) => i == group ? instead : own)], options.Volume) is { Length: <= Limits.Filters } remedy ? finding with { Remedy = finding.Remedy with { Filters = remedy } }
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

    private Report Judge(Witnesses witnesses, int group, Options options)
    {
        PlaneLevel[] levels = [.. sample.Runs.Where(run => run.Group == group).SelectMany(run => run.Planes).Select(sample.Survey.Level)];
        Report report = Detector.Resolve(Read(witnesses.Spread), options with { Volume = false }, team);
        IReadOnlyList<Filter> filters = options.Volume ? VolumeFit.Of(report.Options, Read(witnesses.Stretch), levels, team)
            : sample.MayChange && options.Instrument is (Instrument.Auto or Instrument.Scanning or Instrument.Camera) ? MovieSearch.AddTo(report.Options, Read(witnesses.Stretch), team)
            : report.Options.Filters!;

        // A remedy's filters are for single planes, and in a volume solve what those would.
        Finding Offered(Finding finding) => !options.Volume || finding.Remedy is not { } remedy ? finding
            : finding with { Remedy = remedy with { Volume = true, Filters = remedy.Filters is { } flat ? VolumeFit.Apart(flat) : null } };
        return Extended(report with { Options = options with { Filters = report.Options.Filters }, Findings = [.. report.Findings.Select(Offered)] }, filters);
    }

    /// <summary>Each run's copy of its group's filters. One run of even strength needs no planes named.</summary>
    private Filter[] InRuns(IReadOnlyList<Filter>[] filters, bool volume)
    {
        Run[] runs = [.. sample.Runs.Where((run, i) => i == 0 || run.Group != sample.Runs[i - 1].Group)];
        int[] cuts = [0, .. runs[1..].Select(run => run.Planes[0]), Depth];
        int room = Limits.Filters / Math.Max(1, runs.Sum(run => filters[run.Group].Count));
        Filter[] all = [.. runs.SelectMany((run, i) => StrengthProfile.Follow(
            [.. filters[run.Group].Select(filter => filter with { FirstPlane = cuts[i], LastPlane = cuts[i + 1] - 1, OfPlanes = Depth })],
            sample.Survey,
            sample.Groups[run.Group].Spread,
            sample.MayChange ? Math.Min(room, volume ? (cuts[i + 1] - cuts[i]) / ThinnestPiece : room) : 0))];
        return all.All(filter => filter is { FirstPlane: 0, Growth: null } && filter.LastPlane == Depth - 1) ? [.. all.Select(filter => filter.ForAllPlanes())] : all;
    }
}
