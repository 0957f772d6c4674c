using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Planes in a row whose stripes are alike.</summary>
/// <param name="Planes">Those of them that recorded something.</param>
/// <param name="Group">Runs of one group are alike too, and get the same filters. Groups count from 0.</param>
internal sealed record Run(int[] Planes, int Group);

/// <summary>
/// Cuts a stack where its <see cref="Ridges"/> change. Every plane starts as a run, and the most similar neighbours are joined (Ward's
/// criterion, on the ray where they differ most) until all that are left need different filters.
/// </summary>
internal sealed class RunSearch
{
    // A stack with more runs counts as one, since each takes filters of its own. Each group takes a detection.
    private const int MostRuns = 32, MostGroups = 6;

    // Stripes need other filters if their power differs by this factor, and by so many times the scatter of one plane's heights,
    // and by this share of the strongest stripes that both stretches have.
    private const double Factor = 3, LeastPower = 4, Minor = 0.2;

    // The standard errors by which a run's mean height is doubted, and the share of a height by which stripes vary from plane to plane.
    private const double Doubt = 2.5, Variation = 0.2;

    // The planes to each side of a cut that show whether the change is sudden.
    private const int Beside = 3;

    private readonly StackSurvey survey;
    private readonly double scatter;

    private RunSearch(StackSurvey survey)
    {
        this.survey = survey;
        int step = survey.Live.Length / 256 + 1;
        scatter = Statistics.Deviation([.. survey.Live.Where((_, i) => i % step == 0).SelectMany(z => survey.Heights(z).ToArray())], 0);
    }

    public static Run[] Find(StackSurvey survey) => new RunSearch(survey).Find();

    private Run[] Find()
    {
        List<Stretch> runs = Join([.. Enumerable.Range(0, survey.Live.Length).Select(i => Over(i, i + 1))]);
        for (int i = 1; i < runs.Count; i++)
        {
            (runs[i - 1], runs[i]) = Recut(runs[i - 1], runs[i]);
        }

        runs = WithoutGrowth(Join(runs)) is { Count: <= MostRuns } few ? few : [Over(0, survey.Live.Length)];
        int[] groups = Group(runs);
        return [.. runs.Select((run, i) => new Run(survey.Live[run.Start..run.Stop], groups[i]))];
    }

    private Stretch Over(int start, int stop)
    {
        double[] means = new double[Ridges.Count];
        foreach (int z in survey.Live.AsSpan(start..stop))
        {
            for (int ray = 0; ray < means.Length; ray++)
            {
                means[ray] += survey.Heights(z)[ray] / (stop - start);
            }
        }

        return new Stretch(start, stop, means);
    }

    /// <summary>Whether the stripes of one stretch are beyond doubt much stronger, in some direction, than those of the other.</summary>
    private bool Differ(Stretch a, Stretch b)
    {
        double common = Math.Exp(a.Heights.Zip(b.Heights, Math.Min).Max()) - 1, least = Math.Max(LeastPower * scatter, Minor * common);
        return Enumerable.Range(0, Ridges.Count).Any(ray => Exceeds(a, b, ray, least) || Exceeds(b, a, ray, least));
    }

    private bool Exceeds(Stretch high, Stretch low, int ray, double least)
    {
        if (high.Heights[ray] <= low.Heights[ray] + scatter)
        {
            return false;
        }

        // Stripes that turn by a ray or so keep their filters.
        double rival = Math.Max(low.Heights[ray], 0.75 * Math.Max(low.Heights[(ray + 1) % Ridges.Count], low.Heights[(ray + Ridges.Count - 1) % Ridges.Count]));
        double Power(double height, int planes, int side) =>
            Math.Max(0, Math.Exp(height + side * Doubt * double.Hypot(scatter, Variation * Math.Min(height, 2)) / Math.Sqrt(planes)) - 1);
        return Power(high.Heights[ray], high.Count, -1) > Factor * Power(rival, low.Count, 1) + least;
    }

    /// <summary>Joins the neighbours that do not differ, the most similar first.</summary>
    private List<Stretch> Join(List<Stretch> stretches)
    {
        LinkedList<Stretch> left = new(stretches);
        PriorityQueue<(LinkedListNode<Stretch> First, Stretch A, Stretch B), (double Distance, int Start)> pairs = new();
        void Offer(LinkedListNode<Stretch>? first)
        {
            if (first is { Value: var a, Next.Value: var b } && !Differ(a, b))
            {
                pairs.Enqueue((first, a, b), (a.DistanceTo(b), a.Start));
            }
        }

        for (LinkedListNode<Stretch>? node = left.First; node is not null; node = node.Next)
        {
            Offer(node);
        }

        while (pairs.TryDequeue(out var pair, out _))
        {
            if (ReferenceEquals(pair.First.Value, pair.A) && ReferenceEquals(pair.First.Next?.Value, pair.B))
            {
                pair.First.Value = pair.A.With(pair.B);
                left.Remove(pair.First.Next!);
                Offer(pair.First.Previous);
                Offer(pair.First);
            }
        }

        return [.. left];
    }

    /// <summary>Moves a cut to where it best parts the two stretches' means. The first joins had only single planes to go by.</summary>
    private (Stretch, Stretch) Recut(Stretch a, Stretch b)
    {
        (double sum, double best, int cut) = (0, double.NegativeInfinity, a.Stop);
        for (int i = a.Start; i + 1 < b.Stop; i++)
        {
            sum += Leaning(survey.Heights(survey.Live[i]), a, b) - 0.5;
            (best, cut) = -sum > best ? (-sum, i + 1) : (best, cut);
        }

        return (Over(a.Start, cut), Over(cut, b.Stop));
    }

    /// <summary>Where some heights lie between those of one stretch, at 0, and another, at 1, on the rays that part them most.</summary>
    private static double Leaning(ReadOnlySpan<double> heights, Stretch from, Stretch to)
    {
        double sum = 0, all = 1e-30;
        for (int ray = 0; ray < heights.Length; ray++)
        {
            double change = to.Heights[ray] - from.Heights[ray], weight = change * change * change;
            (sum, all) = (sum + weight * (heights[ray] - from.Heights[ray]), all + weight * change);
        }

        return sum / all;
    }

    /// <summary>Joins the neighbours whose stripes only grow or fade from one into the other. A <see cref="StrengthProfile"/> follows those.</summary>
    private List<Stretch> WithoutGrowth(List<Stretch> runs)
    {
        List<Stretch> joined = [runs[0]];
        foreach ((Stretch a, Stretch b) in runs.Zip(runs.Skip(1)))
        {
            int ray = Array.IndexOf(a.Heights, a.Heights.Max());
            bool same = Math.Min(a.Heights[ray], b.Heights[ray]) > Math.Max(Math.Log(1 + 2 * LeastPower * scatter), 0.6 * b.Heights.Max() - 1);
            bool gradual = Math.Min(a.Count, b.Count) >= Beside && !Differ(Over(b.Start - Beside, b.Start), Over(b.Start, b.Start + Beside));
            joined = same && gradual ? [.. joined[..^1], joined[^1].With(b)] : [.. joined, b];
        }

        return joined;
    }

    /// <summary>From the longest run down, each joins the nearest group from which it does not differ, or starts one while there is room.</summary>
    private int[] Group(List<Stretch> runs)
    {
        List<Stretch> groups = [];
        int[] chosen = new int[runs.Count];
        foreach (int i in Enumerable.Range(0, runs.Count).OrderByDescending(i => runs[i].Count))
        {
            chosen[i] = Enumerable.Range(0, groups.Count).Where(group => groups.Count == MostGroups || !Differ(groups[group], runs[i]))
                .OrderBy(group => groups[group].DistanceTo(runs[i])).FirstOrDefault(groups.Count);
            if (chosen[i] == groups.Count)
            {
                groups.Add(runs[i]);
            }
        }

        return chosen;
    }

    /// <summary>Some of the planes that recorded something, by their places among those, and their mean heights.</summary>
    private sealed record Stretch(int Start, int Stop, double[] Heights)
    {
        public int Count => Stop - Start;

        public Stretch With(Stretch next) => new(Start, next.Stop, [.. Heights.Zip(next.Heights, (a, b) => (a * Count + b * next.Count) / (Count + next.Count))]);

        public double DistanceTo(Stretch other) => Heights.Zip(other.Heights, (a, b) => Math.Abs(a - b)).Max() / Math.Sqrt(1.0 / Count + 1.0 / other.Count);
    }
}
