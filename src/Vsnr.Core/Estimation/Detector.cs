using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Finds the noise in an image, and how hard to remove it: it picks an <see cref="Orientation"/>, and runs the <see cref="DetectionLoop"/> in that view.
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
        return options.Filters is { } given ? Weigh(planes, given, brief)
            : IsJudgeable(planes) ? new Detection(planes, brief, thorough: false).Report() : new Report { Options = options with { Filters = [] }, Findings = [Messages.NothingFound] };
    }

    /// <summary>Visibly different ways to clean the planes, best first.</summary>
    public static IReadOnlyList<Suggestion> Suggest(Problem planes, Options options, Team team)
    {
        using PatchStore store = new();
        options = options with { Filters = null };
        Brief brief = new(options, null, store, team);
        return IsJudgeable(planes) ? Suggestions.Of(new Detection(planes, brief, thorough: true), planes, brief) : [.. Suggestions.Usual(options)];
    }

    private static bool IsJudgeable(Problem planes) => Math.Min(planes.Shape.Width, planes.Shape.Height) >= SmallestSide;

    private static Report Weigh(Problem planes, IReadOnlyList<Filter> given, Brief brief)
    {
        // A weight that is given keeps its meaning, so then the model is as the options say.
        bool free = !brief.Plain && brief.Hints!.Count > 0 && !given.Any(filter => filter.HasWeight && !filter.Kind.Fills);
        Residual? residual = IsJudgeable(planes) ? new Residual(planes, brief, free).WithoutHoles(given) : null;
        Filter?[] weighed = residual is null ? new Filter?[given.Count] : Completion.Of(given, residual);
        NoiseModel model = residual?.Pyramid.Model ?? NoiseModel.Of(brief.Options);
        List<Finding> notes = [.. weighed.Any(filter => filter is not null) ? Messages.OnGain(brief.Options, model, residual!.Choice.LooksLikeGain) : []];

        // A sparse filter takes lone copies of its kernel whether or not the spectrum shows them.
        bool IsAbsent(int i) => !given[i].HasWeight && weighed[i] is null && !(given[i].IsStationary && (given[i].Prior, brief.Options.Model) == (Prior.L1, Model.TV));
        notes.AddRange(Enumerable.Range(0, given.Count).Where(IsAbsent).Select(i => Messages.OnAbsent(brief.Options, i)));
        Sample sample = residual?.Pyramid.SampleAt(1) ?? new Sample(planes with { Domain = model.Domain });
        Filter Unused(Filter filter) => filter switch
        {
            { IsStationary: true } => FilterWeight.Absent(filter).ToFilter(sample, brief.Options),
            Rings rings => rings with { CenterX = rings.CenterX ?? (planes.Shape.Width - 1) / 2.0, CenterY = rings.CenterY ?? (planes.Shape.Height - 1) / 2.0, Level = rings.HasWeight ? rings.Level : 0 },
            _ => filter with { Level = 0 },
        };
        return new Report
        {
            Options = brief.Options with { Filters = [.. given.Select((filter, i) => filter.IsResolved ? filter : model.Stamp(weighed[i] ?? Unused(filter)))] },
            LooksMultiplicative = residual?.Choice.LooksLikeGain ?? false,
            Findings = notes,
        };
    }
}
