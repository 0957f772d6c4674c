using Vsnr.Pipeline;

namespace Vsnr.Estimation;

/// <summary>The findings about the planes of a stack.</summary>
internal static class StackMessages
{
    public static Finding OnRuns(Filter[] filters, int depth)
    {
        (int First, int Last)[] runs = [.. filters.Select(filter => (filter.FirstPlane!.Value, filter.LastPlane!.Value)).Distinct()];
        string list = string.Join(", ", runs.Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First} to {run.Last}"));
        string rest = runs.Sum(run => run.Last - run.First + 1) < depth ? " The other planes are unchanged." : "";
        return new Finding(FindingCode.RunsOfPlanes, $"The stripes change through the stack. These planes, counted from 0, have filters of their own: {list}.{rest}")
            .With("runs", runs.Length);
    }

    /// <summary>A suggestion's text for a verdict on the whole stack.</summary>
    public static string Describe(IReadOnlyList<Filter> filters) =>
        $"{filters[^1].Kind.Sentence(filters[^1])}, {(filters.Any(filter => filter.FirstPlane is not null) ? "in each plane as it needs" : "with the help of neighbouring planes")}.";

    /// <summary>Tells if filters are not used on the planes that they name.</summary>
    public static Finding[] OnBorrowed(Options options, int depth) => new Schedule(options.Filters!, depth).Borrowed is not { } theirs ? [] :
    [
        new Finding(FindingCode.OtherStack, $"The filters were found for some planes of a stack of {theirs}, and this image has {depth}. Those for the most planes were used on all.")
            .With("of_planes", theirs).Offering("Find the stripes in this image", options with { Filters = null }),
    ];
}
