using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Other ways to clean an image: the candidates that lost or were turned down, and bolder and gentler weights.</summary>
internal static class Suggestions
{
    private const int Most = 6;
    private const int MostTried = 10;
    private const double Bolder = 4;

    // Two ways look different if their noises differ by this share of the larger one.
    private const double Distinct = 0.3;

    /// <summary>Plain whole lines, for an image that gives no hint at all.</summary>
    public static IEnumerable<Suggestion> Usual(Options asked) =>
        new Lines[] { new() { Angle = 90, Level = 1 }, new() { Angle = 0, Level = 1 } }.Select(lines => new Suggestion($"{lines.Kind.Sentence(lines)}.", asked with { Filters = [lines] }));

    public static IReadOnlyList<Suggestion> Of(Detection detection, Problem planes, Options asked, Team team)
    {
        Trial trial = new(planes, null, team);
        List<(Suggestion Way, float[] Noise)> kept = [];
        foreach (Suggestion way in Ways(detection, asked, options => options.NeedsDetection ? Detector.Resolve(planes, options, team).Options : options).Take(MostTried))
        {
            float[] noise = NoiseOf(way.Options, trial, team);
            if ((kept.Count == 0 && detection.Decision.Accepted.Count > 0) || (noise.Any(value => value != 0) && kept.All(other => Differ(noise, other.Noise))))
            {
                kept.Add((way, noise));
            }

            if (kept.Count == Most)
            {
                break;
            }
        }

        return kept.Count > 0 ? [.. kept.Select(each => each.Way)] : [.. Usual(asked)];
    }

    /// <summary>The likeliest first. Each is only weighed when its turn comes.</summary>
    private static IEnumerable<Suggestion> Ways(Detection detection, Options asked, Func<Options, Options> weigh)
    {
        Suggestion Of(IReadOnlyList<Proposal> noises)
        {
            Options options = weigh(detection.InImage(noises));
            int[] firsts = [.. noises.Select((_, i) => noises.Take(i).Sum(each => each.Candidate.Filters.Count))];
            return new(string.Join(" ", firsts.Select(first => options.Filters![first]).Select(filter => $"{filter.Kind.Sentence(filter)}.").Distinct().Take(3)), options);
        }

        static Suggestion Scaled(Suggestion way, double factor, string words) =>
            new($"{way.Text} {words}", way.Options with { Filters = [.. way.Options.Filters!.Select(filter => filter.Scaled(factor))] });

        (IReadOnlyList<Proposal> accepted, IReadOnlyList<Proposal> others) = detection.Decision;
        IEnumerable<Suggestion> Instead(Func<Standing, bool> which) => others.Where(each => which(each.Candidate.Standing)).Select(each => Of(detection.With(each)));
        IEnumerable<Suggestion> near = Instead(standing => standing >= Standing.Plausible), far = Instead(standing => standing == Standing.Remote).Concat(Usual(asked));
        Suggestion best = accepted.Count > 0 ? Of(accepted) : near.Concat(far).First();
        (near, far) = accepted.Count > 0 ? (near, far) : others.Any(each => each.Candidate.Standing >= Standing.Plausible) ? (near.Skip(1), far) : (near, far.Skip(1));
        IEnumerable<Suggestion> rest = near.Concat(far);
        using IEnumerator<Suggestion> next = rest.GetEnumerator();
        yield return best;
        for (int place = 1; ; place++)
        {
            bool more = next.MoveNext();
            if (more)
            {
                yield return next.Current;
            }

            if (place is 1 or 3)
            {
                yield return place == 1 ? Scaled(best, Bolder, "Removed more boldly.") : Scaled(best, 1 / Bolder, "Removed more gently.");
            }

            if (!more && place >= 3)
            {
                yield break;
            }
        }
    }

    private static float[] NoiseOf(Options options, Trial trial, Team team)
    {
        Shape shape = trial.Window.Shape;
        using var memory = Memory.Arena.AllocateImage(PixelType.Float32, shape, out Image noise);
        using Cleaner cleaner = new(team);
        options = options with { Filters = [.. options.Filters!.Select(trial.InWindow)], Volume = false, Strength = 1, Tolerance = 0.05 };
        cleaner.Clean(trial.Window, options, new Outputs { Noise = noise }, new ProgressMeter(null));
        return Trial.Read(new Problem(noise, null));
    }

    private static bool Differ(float[] one, float[] other)
    {
        (double apart, double first, double second) = (0, 0, 0);
        for (int i = 0; i < one.Length; i++)
        {
            (apart, first, second) = (apart + ((double)one[i] - other[i]) * (one[i] - other[i]), first + (double)one[i] * one[i], second + (double)other[i] * other[i]);
        }

        return apart > Distinct * Distinct * Math.Max(first, second);
    }
}
