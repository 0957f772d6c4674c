using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Finds the noise in an image, and how hard to remove it: it picks an <see cref="Orientation"/>, and runs the <see cref="Search"/> in that view.
/// Filters that are given only get what they lack.
/// </summary>
internal static class Detector
{
    private const int StackSample = 8;
    private const int SmallestSide = 8;

    /// <summary>
    /// The planes on which a stack is judged: spread evenly, but with the middle two side by side, or for a volume a run of neighbours.
    /// The sample of a sample is all of it.
    /// </summary>
    public static int[] SamplePlanes(int depth, bool volume)
    {
        int count = Math.Min(depth, volume ? Sample.VolumePlanes : StackSample);
        int Spread(int i) => (int)((2L * i + 1) * depth / (2 * count));
        return [.. volume ? Enumerable.Range((depth - count) / 2, count) : Enumerable.Range(0, count).Select(i => i == count / 2 && i > 0 ? Spread(i - 1) + 1 : Spread(i))];
    }

    /// <summary>Detects the filters if there are none, and gives an α to those without a weight. Strength is left alone.</summary>
    /// <param name="planes">The planes that <see cref="SamplePlanes"/> names.</param>
    /// <param name="options">What the solve will use.</param>
    /// <param name="team">The threads.</param>
    /// <param name="plain">Whether to keep to the paper's model: no bins, no blank pixels, no shared planes, and a gain only as the options say.</param>
    public static Report Resolve(Problem planes, Options options, Team team, bool plain = false)
    {
        using PatchStore store = new();
        Brief brief = new(options, options.Filters is null ? null : GivenFilters.Directions(options.Filters), store, team, plain);
        bool judgeable = Math.Min(planes.Shape.Width, planes.Shape.Height) >= SmallestSide;
        return options.Filters is { } given ? Weigh(planes, given, brief, judgeable)
            : judgeable ? Detect(planes, brief) : new Report { Options = options with { Filters = [] }, Findings = [Messages.NothingFound] };
    }

    /// <summary>What detection finds, bolder and gentler; if it finds nothing, the lines that it rejected, and whole columns and rows.</summary>
    public static IReadOnlyList<Suggestion> Suggest(Problem planes, Options options, Team team)
    {
        Report found = Resolve(planes, options, team);
        Options best = found.Options;
        IEnumerable<Suggestion> remedies = found.Findings.Where(finding => finding.Remedy is not null)
            .Select(finding => new Suggestion($"{finding.RemedyText}.", Resolve(planes, finding.Remedy!.AsAsked(), team).Options));
        Options WholeLines(double angle) => best with { Filters = [new Lines { Angle = angle, Level = 1 }] };
        return best.Filters!.Count == 0
            ? [.. remedies.Take(4), new("Level the columns.", WholeLines(90)), new("Level the rows.", WholeLines(0))]
            : [
                new("Remove the noise that was found.", best),
                new("Remove it more boldly.", best with { Strength = best.Strength * 3 }),
                new("Remove it more gently.", best with { Strength = best.Strength / 3 }),
                .. remedies.Take(3),
            ];
    }

    private static Report Detect(Problem planes, Brief asked)
    {
        var orientation = Orientation.Of(planes);
        Brief brief = asked with { Options = orientation.View(asked.Options) };
        Problem view = brief.Store.Own(new ByRows(orientation.View(planes), brief.Team)).Problem;
        Found found = brief.Plain ? GaussianStripes.Find(view, brief) : Search.Find(view, brief);
        NoiseModel model = found.Pyramid.Model;
        IReadOnlyList<Filter> filters = brief.Plain || brief.Options is { Volume: true } or { Boundary: Boundary.Periodic } ? found.Filters : AlongBins.Of(found.Filters, found.Pyramid);
        Options resolved = asked.Options with { Filters = [.. filters.Select(filter => model.Stamp(orientation.InImage(filter, view.Shape)))] };
        return new Report
        {
            Options = resolved,
            LooksMultiplicative = found.LooksLikeGain,
            Findings = found.Filters.Count == 0 ? Messages.OnNothing(asked.Options, found.Pyramid.Rejected, orientation)
                : [.. Messages.OnGain(asked.Options, model, found.LooksLikeGain), .. found.IsGentle ? new[] { Messages.OnGentle(resolved) } : []],
        };
    }

    private static Report Weigh(Problem planes, IReadOnlyList<Filter> given, Brief brief, bool judgeable)
    {
        // A weight that is given keeps its meaning, so then the model is as the options say.
        ModelChoice? choice = judgeable ? ModelChoice.Of(planes, brief, free: !brief.Plain && brief.Hints!.Count > 0 && !given.Any(filter => filter.HasWeight)) : null;
        Filter[] stationary = [.. given.Where(filter => filter.IsStationary)];
        Queue<Filter?> found = new(choice is null || stationary.Length == 0 ? new Filter?[stationary.Length] : GivenFilters.Weigh(choice.Pyramid, stationary, brief));
        Filter?[] weighed = [.. given.Select(filter => filter.IsStationary ? found.Dequeue() : GivenGeometry.Complete(filter, choice?.Pyramid, planes.Shape, brief))];
        NoiseModel model = choice?.Pyramid.Model ?? NoiseModel.Of(brief.Options);
        List<Finding> notes = [.. choice is not null && weighed.Any(filter => filter is not null) ? Messages.OnGain(brief.Options, model, choice.LooksLikeGain) : []];

        // A sparse filter takes lone copies of its kernel whether or not the spectrum shows them.
        notes.AddRange(Enumerable.Range(0, given.Count).Where(i => !given[i].HasWeight
            && (weighed[i]?.Level == 0 || (weighed[i] is null && (given[i].Prior, brief.Options.Model) != (Prior.L1, Model.TV)))).Select(i => Messages.OnAbsent(brief.Options, i)));
        Sample sample = choice?.Pyramid.SampleAt(1) ?? new Sample(planes with { Domain = model.Domain });
        return new Report
        {
            Options = brief.Options with
            {
                Filters = [.. given.Select((filter, i) => filter.IsResolved ? filter : model.Stamp(weighed[i] ?? FilterWeight.Absent(filter).ToFilter(sample, brief.Options)))],
            },
            LooksMultiplicative = choice?.LooksLikeGain ?? false,
            Findings = notes,
        };
    }
}
