using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Finds the stripes in an image, and how hard to remove them.</summary>
internal static class Detector
{
    private const int StackSample = 8;
    private const int SmallestSide = 8;

    private const string NothingFound = "No stripes were found, so the image is unchanged.";
    private const string TryMultiplicative =
        "The stripes look multiplicative: they are stronger where the image is brighter. Try the multiplicative option.";

    /// <summary>
    /// The planes on which a stack is judged: spread evenly, or for a volume a run of neighbours from the middle.
    /// The sample of a sample is all of it.
    /// </summary>
    public static int[] SamplePlanes(int depth, bool volume)
    {
        int count = Math.Min(depth, volume ? Sample.VolumePlanes : StackSample);
        return volume
            ? [.. Enumerable.Range((depth - count) / 2, count)]
            : [.. Enumerable.Range(0, count).Select(i => (int)((2L * i + 1) * depth / (2 * count)))];
    }

    /// <summary>Detects the filters if there are none, and gives an α to those without a weight. Strength is left alone.</summary>
    /// <param name="planes">The planes that <see cref="SamplePlanes"/> names.</param>
    /// <param name="mask">The same planes of the mask, or one for all.</param>
    /// <param name="options">What the solve will use.</param>
    /// <param name="team">The threads.</param>
    public static Report Resolve(Image planes, Image? mask, Options options, Team team)
    {
        Sample sample = new(Problem.Of(planes, mask) with { Domain = Domain.Of(options) });
        bool judgeable = sample.Tiles.Length > 0 && Math.Min(planes.Shape.Width, planes.Shape.Height) >= SmallestSide;
        if (options.Filters is { } given)
        {
            return Weighted(given, judgeable ? GivenFilters.Weigh(sample, given, options, team) : new FilterWeight?[given.Count], sample, options);
        }

        (List<Filter> found, bool gain) = judgeable ? Detect(sample, options, team) : ([], false);
        string message = found.Count == 0 ? NothingFound : gain && !options.Multiplicative ? TryMultiplicative : "";
        return new Report { Options = options with { Filters = found }, LooksMultiplicative = gain, Message = message };
    }

    private static (List<Filter> Found, bool Gain) Detect(Sample sample, Options options, Team team)
    {
        using PatchStore store = new();
        Brief brief = new(options, null, store, team);
        var survey = Survey.Of(sample, brief);
        bool gain = survey.Stripes.Count > 0 && GainCheck.LooksMultiplicative(SceneView.Of(survey, brief).Field, survey.Stripes[0].Family, sample, options.Multiplicative);
        return ([.. FoundFilters.Of(survey, brief)], gain);
    }

    private static Report Weighted(IReadOnlyList<Filter> given, FilterWeight?[] weights, Sample sample, Options options)
    {
        List<Filter> filters = [];
        List<string> notes = [];
        foreach ((Filter filter, FilterWeight? weight) in given.Zip(weights))
        {
            filters.Add(filter.HasWeight ? filter : (weight ?? FilterWeight.Absent(filter)).ToFilter(sample, options));

            // A sparse filter takes lone copies of its kernel whether or not the spectrum shows them.
            if (!filter.HasWeight && weight is null && (filter.Prior, options.Model) != (Prior.L1, Model.TV))
            {
                notes.Add($"The pattern of filter {filters.Count} was not found, so it removes next to nothing; give it a level to use it anyway.");
            }
        }

        return new Report { Options = options with { Filters = filters }, Message = string.Join(" ", notes) };
    }
}
