namespace Vsnr.Estimation;

/// <summary>The planes that are read in full for one verdict.</summary>
/// <param name="Spread">Those on which the stripes are judged.</param>
/// <param name="Stretch">Planes that follow each other, which show what neighbours have in common.</param>
internal sealed record Witnesses(int[] Spread, int[] Stretch);

/// <summary>Which planes of a stack are judged, and for which planes each verdict holds.</summary>
internal sealed class StackSample
{
    // A stack of no more planes may itself be a sample of a longer one, and so has no runs.
    private const int LongestSample = 8;

    public StackSample(StackSurvey survey, Options options)
    {
        Survey = survey;
        MayChange = options.Filters is null && survey.Depth > LongestSample;
        Runs = MayChange ? RunSearch.Find(survey) : [new Run(survey.Live, 0)];

        // Given filters are weighed on the planes that they are for.
        Groups = options.Filters is [_, ..] given
            ? [.. Alike(given).Select(filters => Of(Array.FindAll(survey.Live, given[filters[0]].IsFor) is [_, ..] own ? own : survey.Live, options.Volume))]
            : [.. Runs.GroupBy(run => run.Group).OrderBy(group => group.Key).Select(group => Of([.. group.SelectMany(run => run.Planes)], volume: false) with
            {
                Stretch = Middle(group.MaxBy(run => run.Planes.Length)!.Planes, options.Volume || group.Key > 0 ? VolumeFit.Planes : MovieSearch.Frames),
            })];
        Planes = [.. Groups.SelectMany(group => group.Spread.Concat(group.Stretch)).Distinct().Order()];
    }

    public StackSurvey Survey { get; }

    /// <summary>Whether the filters may differ from plane to plane.</summary>
    public bool MayChange { get; }

    public Run[] Runs { get; }

    /// <summary>For each group of runs; or if filters are given, for each set that <see cref="Alike"/> makes of them.</summary>
    public Witnesses[] Groups { get; }

    /// <summary>All that are read, in order.</summary>
    public int[] Planes { get; }

    /// <summary>The places of filters, grouped by the planes that they are for.</summary>
    public static int[][] Alike(IReadOnlyList<Filter> filters) =>
        [.. Enumerable.Range(0, filters.Count).GroupBy(i => (filters[i].FirstPlane, filters[i].LastPlane)).Select(group => group.ToArray())];

    private static int[] Middle(int[] planes, int count) => [.. planes.Skip((planes.Length - count) / 2).Take(count)];

    private Witnesses Of(int[] planes, bool volume) =>
        new(WithLostLines([.. Detector.SamplePlanes(planes.Length, volume).Select(i => planes[i])], planes), volume ? Middle(planes, VolumeFit.Planes) : []);

    /// <summary>Lines may be lost in only a few planes. If the sample has none of those, one takes the place of its nearest plane.</summary>
    private int[] WithLostLines(int[] sample, int[] planes)
    {
        if (!sample.Any(Survey.HasLostLines) && Array.FindIndex(planes, Survey.HasLostLines) is >= 0 and var place)
        {
            sample[Array.IndexOf(sample, sample.MinBy(z => Math.Abs(z - planes[place])))] = planes[place];
        }

        return sample;
    }
}
