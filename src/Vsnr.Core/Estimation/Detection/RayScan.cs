using Vsnr.Execution;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>A direction in which there may be stripes.</summary>
/// <param name="Direction">Along the stripes.</param>
/// <param name="Error">How many degrees it may be off.</param>
/// <param name="Score">How clear its ridge is.</param>
internal readonly record struct Ray(Direction Direction, double Error, double Score);

/// <summary>
/// Proposes directions. Stripes put a ridge into the spectrum, on the ray through the origin that lies across them;
/// a ridge stands above both of its flanks, which the broad anisotropy of a texture does not.
/// </summary>
internal static class RayScan
{
    private const int MostRays = 900;
    private const int RaysPerTask = 64;

    // The half-widths of the ridges that are looked for, in steps of the spectrum and at most in radians of angle.
    private const double WidestAngle = 0.12;
    private static readonly double[] HalfWidths = [0.6, 1.8, 4.5, 10];

    /// <summary>The directions of the clearest ridges, best first: so many at most, and then the axes.</summary>
    public static List<Ray> Candidates(Periodogram spectrum, int most, Team team)
    {
        double step = Math.Max(Math.Min(spectrum.StepX, spectrum.StepY), Math.PI * Math.PI / MostRays);
        int rays = 2 * (int)(Math.PI * Math.PI / step / 2), samples = (int)(Math.PI / step);
        int octaves = Math.Max(1, (int)Math.Log2(samples / 3.0));
        double[][] sums = [.. Enumerable.Range(0, octaves).Select(_ => new double[3 * rays + 1])];
        team.For((rays + RaysPerTask - 1) / RaysPerTask, (task, _) =>
        {
            for (int ray = task * RaysPerTask; ray < Math.Min((task + 1) * RaysPerTask, rays); ray++)
            {
                SumRay(spectrum, step, samples, ray, rays, sums);
            }
        });

        foreach (double[] sum in sums)
        {
            for (int i = 1; i < sum.Length; i++)
            {
                sum[i] += sum[i - 1];
            }
        }

        var scores = new Ray[HalfWidths.Length * rays];
        team.For(HalfWidths.Length, (size, _) =>
        {
            for (int ray = 0; ray < rays; ray++)
            {
                Direction direction = new(180.0 * ray / rays);
                double coarseness = Math.Max(1, spectrum.Resolution(direction) / step), halfWidth = HalfWidths[size] * coarseness;
                double score = Score(sums, ray, rays, samples, halfWidth) * spectrum.Independence / coarseness;
                scores[size * rays + ray] = new Ray(direction, Math.Min(4, double.RadiansToDegrees(3 * halfWidth / samples)), score);
            }
        });

        return Choose(scores, rays, most);
    }

    /// <summary>The best local maxima, apart from each other.</summary>
    private static List<Ray> Choose(Ray[] scores, int rays, int most)
    {
        bool IsPeak(int i)
        {
            int start = i - i % rays, reach = 1 + (int)(2 * scores[i].Error * rays / 180);
            for (int apart = 1; apart <= reach; apart++)
            {
                if (Math.Max(scores[start + (i + apart) % rays].Score, scores[start + (i + rays - apart) % rays].Score) > scores[i].Score)
                {
                    return false;
                }
            }

            return true;
        }

        List<Ray> found = [];
        foreach (Ray ray in Enumerable.Range(0, scores.Length).Where(i => scores[i].Score > LeastScore && IsPeak(i)).Select(i => scores[i]).OrderByDescending(ray => ray.Score))
        {
            if (found.Count < most && found.All(other => other.Direction.To(ray.Direction) > LeastSeparation))
            {
                // A wide window scores a narrow ridge wherever in it that lies, so the angle is a narrow window's if one does about as well.
                Ray sharp = Enumerable.Range(0, HalfWidths.Length).Select(size =>
                    Array.FindAll(scores[(size * rays)..((size + 1) * rays)], other => other.Score > ray.Score / 3 && other.Direction.To(ray.Direction) <= ray.Error))
                    .First(near => near.Length > 0).MaxBy(other => other.Score);
                found.Add(sharp with { Score = ray.Score });
            }
        }

        // Scanners, sensors and beams mostly run along an axis, so a faint ridge there is worth a closer look.
        Ray[] axes = [.. Enumerable.Range(0, 2 * HalfWidths.Length).Select(axis => scores[axis * rays / 2]).Where(ray => ray.Score > LeastAxisScore
            && found.All(other => other.Direction.To(ray.Direction) > other.Error))];
        return [.. found, .. axes.OrderByDescending(ray => ray.Score).DistinctBy(ray => ray.Direction).Select(ray => ray with { Error = 0 })];
    }

    /// <summary>Sums amplitudes rather than powers, so that one peak makes no ridge. Three turns are kept, to wrap around.</summary>
    private static void SumRay(Periodogram spectrum, double step, int samples, int ray, int rays, double[][] sums)
    {
        Direction along = new(180.0 * ray / rays);
        float dx = (float)(along.Sin * step / spectrum.StepX), dy = (float)(-along.Cos * step / spectrum.StepY);
        for (int octave = 0; octave < sums.Length; octave++)
        {
            float sum = 0;
            for (int i = samples >> (octave + 1); i < samples >> octave; i++)
            {
                sum += MathF.Sqrt(spectrum.At(float.ConvertToIntegerNative<int>(MathF.Round(i * dx)),
                    float.ConvertToIntegerNative<int>(MathF.Round(i * dy))));
            }

            sums[octave][ray + 1] = sums[octave][rays + ray + 1] = sums[octave][2 * rays + ray + 1] = sum;
        }
    }

    /// <summary>About the log-likelihood that a ridge of this half-width gains over the higher of its flanks.</summary>
    private static double Score(double[][] sums, int ray, int rays, int samples, double halfWidth)
    {
        double score = 0;
        for (int octave = 0; octave < sums.Length; octave++)
        {
            double[] sum = sums[octave];
            double radius = 0.75 * (samples >> octave), angle = halfWidth / radius;
            if (angle > 2 * WidestAngle)
            {
                break;
            }

            int half = (int)(Math.Min(angle, WidestAngle) * rays / Math.PI), near = 2 * half + 2, far = 6 * half + 6, centre = rays + ray;
            double ridge = (Mean(sum, centre, half / 3) + Mean(sum, centre, 2 * half / 3) + Mean(sum, centre, half)) / 3;
            double flank = Math.Max(sum[centre + far] - sum[centre + near], sum[centre - near + 1] - sum[centre - far + 1]) / (far - near);
            if (ridge > flank && flank > 0)
            {
                double contrast = 2 * Math.Log(ridge / flank);
                score += contrast * contrast / (2 + contrast) * (samples >> (octave + 1)) * 2 * halfWidth;
            }
        }

        return score;
    }

    private static double Mean(double[] sums, int centre, int half) => (sums[centre + half + 1] - sums[centre - half]) / (2 * half + 1);
}
