using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>Other ways to clean an image: the candidates that lost or were turned down, and bolder and gentler weights.</summary>
internal static class Suggestions
{
    private const int Most = 6;
    private const int MostTried = 10;

    // Two ways look different if their noises differ by this share of the larger one.
    private const double Distinct = 0.3;
    private const double Faint = 0.2;

    /// <summary>Plain whole lines, for an image that gives no hint at all.</summary>
    public static IEnumerable<Suggestion> Usual(Options asked) =>
        new Lines[] { new() { Angle = 90, Level = 1 }, new() { Angle = 0, Level = 1 } }.Select(lines => new Suggestion($"{lines.Kind.Sentence(lines)}.", asked with { Filters = [lines] }));

    public static IReadOnlyList<Suggestion> Of(Detection detection, Problem planes, Brief brief)
    {
        (Trial trial, Options asked, Team team) = (new(planes, null, brief), brief.Options, brief.Team);
        List<(Suggestion Way, float[] Noise)> kept = [];
        foreach (Suggestion way in Ways(detection, planes, asked, team).Take(MostTried))
        {
            float[] noise = NoiseOf(way.Options, trial, team);

            // A way that takes next to nothing beside the first is no way to clean the image.
            if (kept.Count == 0 || (Power(noise) > Faint * Faint * Power(kept[0].Noise) && kept.All(other => Differ(noise, other.Noise))))
            {
                string other = Power(noise) > Power(kept.Find(each => each.Way.Text == way.Text).Noise ?? noise) ? " Bolder." : " Gentler.";
                kept.Add((kept.Any(each => each.Way.Text == way.Text) ? way with { Text = way.Text + other } : way, noise));
            }

            if (kept.Count == Most)
            {
                break;
            }
        }

        return [.. kept.Select(each => each.Way)];
    }

    /// <summary>The likeliest first. Each is only weighed when its turn comes.</summary>
    private static IEnumerable<Suggestion> Ways(Detection detection, Problem planes, Options asked, Team team)
    {
        Suggestion? Of(IReadOnlyList<Proposal> noises)
        {
            Options options = detection.InImage(noises);
            Report weighed = options.NeedsDetection ? Detector.Resolve(planes, options, team) : new() { Options = options };
            Filter FirstOf(Proposal noise) => weighed.Options.Filters![noises.TakeWhile(each => each != noise).Sum(each => each.Candidate.Filters.Count)];

            // Beside the automatic answer, only what is new is named.
            Proposal[] added = [.. noises.Except(detection.Decision.Accepted)];
            string sentences = string.Join(" ", (added.Length > 0 ? added : noises).Select(FirstOf).Select(filter => $"{filter.Kind.Sentence(filter)}.").Distinct());
            string lead = added.Length == 0 || detection.Decision.Accepted.Count == 0 ? "" : detection.Decision.Accepted.All(noises.Contains) ? "Also: " : "Instead: ";
            return weighed.Findings.Any(finding => finding.Code == FindingCode.PatternAbsent) ? null : new(lead + sentences, weighed.Options);
        }

        static Suggestion Scaled(Suggestion way, double factor, string how) =>
            new($"The first way, but {how}.", way.Options with { Filters = [.. way.Options.Filters!.Select(filter => filter.Scaled(factor))] });

        (IReadOnlyList<Proposal> accepted, IReadOnlyList<Proposal> others) = detection.Decision;
        IEnumerable<Suggestion> readings = others.Where(each => each.Candidate.Filters.All(filter => filter.HasWeight) || Detection.StandsOut(each)).Select(detection.With)
            .Prepend(accepted).Where(noises => noises.Count > 0).Take(MostTried)
            .Select(Of).OfType<Suggestion>().Concat(Usual(asked));
        Suggestion? best = null;
        foreach ((int place, Suggestion way) in readings.Index())
        {
            best ??= way;
            yield return way;
            if (place is 1 or 2)
            {
                yield return place == 1 ? Scaled(best, Trial.Step, "bolder") : Scaled(best, 1 / Trial.Step, "gentler");
            }
        }

        // Whole lines look alike over a wide range of weights.
        yield return Scaled(best!, Trial.Step * Trial.Step, "far bolder");
        yield return Scaled(best!, 1 / (Trial.Step * Trial.Step), "far gentler");
    }

    private static float[] NoiseOf(Options options, Trial trial, Team team)
    {
        Shape shape = trial.Window.Shape;
        using var memory = Arena.AllocateImage(PixelType.Float32, shape, out Image noise);
        using Cleaner cleaner = new(team);
        Options quick = trial.OptionsFor(options.Filters!);
        cleaner.Clean(trial.Window, options with { Filters = quick.Filters, Tolerance = quick.Tolerance, MaxIterations = quick.MaxIterations, Volume = false, Strength = 1 }, new Outputs { Noise = noise }, new ProgressMeter(null));
        float[] values = new float[shape.Width * shape.Height];
        for (int y = 0; y < shape.Height; y++)
        {
            noise.Row<float>(0, y).CopyTo(values.AsSpan(y * shape.Width));
        }

        return values;
    }

    private static double Power(float[] noise) => Sums.OfSquares(noise);

    private static bool Differ(float[] one, float[] other)
    {
        double apart = 0;
        for (int i = 0; i < one.Length; i++)
        {
            apart += (double)(one[i] - other[i]) * (one[i] - other[i]);
        }

        return apart > Distinct * Distinct * Math.Max(Power(one), Power(other));
    }
}
