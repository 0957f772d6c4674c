using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>
/// Whole rows or columns that stand far out from their neighbours, as dead and hot detector cells leave them. A Gaussian
/// prior strong enough for these would take the scene too, so they get a filter of their own with the sparse prior.
/// </summary>
/// <param name="Axis">Along the lines.</param>
/// <param name="Runs">The first and the last line of each, in the image.</param>
internal sealed record DeadLines(Direction Axis, IReadOnlyList<(int First, int Last)> Runs)
{
    // Without ordinary stripes beside them, fewer lines than this may well be the specimen.
    private const int LeastAlone = 6;

    private const int Pieces = 12;
    private const int Piece = 6;
    private const int Side = 32;

    // A line stands out by this many times the median departure around it, and by this share of the image's range.
    private const double Prominence = 10;
    private const double Visible = 0.015;

    /// <summary>Finds the lines along an axis; null if there are none, or too few to trust.</summary>
    /// <param name="patches">Where to look.</param>
    /// <param name="axis">Along the lines.</param>
    /// <param name="striped">Whether ordinary stripes run the same way.</param>
    /// <param name="range">The spread of the image's values.</param>
    /// <param name="team">The threads.</param>
    public static DeadLines? Find(Patch[] patches, Direction axis, bool striped, double range, Team team)
    {
        var found = new List<(int First, int Last)>[patches.Length];
        team.For(patches.Length, (i, _) => found[i] = [.. FindRuns(new ShearedPatch(patches[i], axis), range)
            .Select(run => (run.First + Origin(patches[i], axis), run.Last + Origin(patches[i], axis)))]);
        (int First, int Last)[] runs = [.. found.SelectMany(list => list).Distinct()];
        return runs.DistinctBy(run => (run.First + run.Last) / 8).Count() >= (striped ? 1 : LeastAlone) ? new DeadLines(axis, runs) : null;
    }

    /// <summary>
    /// Taking out a band of m lines saves a total variation of 2 for each pixel of their length and unit of their height,
    /// and costs α·m. So α sets the widest band that goes, and a step, which saves nothing, stays.
    /// </summary>
    public Gabor ToFilter(Shape image, bool volume) => new()
    {
        Length = double.PositiveInfinity,
        Width = Scale.OnePixel,
        Depth = volume ? Scale.OnePixel : 1,
        Angle = Axis.Degrees,
        Prior = Prior.L1,
        Alpha = Statistics.Round((Axis.IsSteep ? image.Height : image.Width) * Math.Min(Tune.Get("dmax", 0.4), Tune.Get("dk", 1.2) / Runs.Max(run => run.Last - run.First + 1)), 2),
    };

    /// <summary>Makes the lines NaN, so that they do not count as ordinary stripes.</summary>
    public void Hide(Patch[] patches)
    {
        foreach (Patch patch in patches)
        {
            ShearedPatch lines = new(patch, Axis);
            foreach ((int first, int last) in Runs)
            {
                lines.Hide(first - Origin(patch, Axis), last - Origin(patch, Axis), 0, lines.Length);
            }
        }
    }

    private static int Origin(Patch patch, Direction axis) => axis.IsSteep ? patch.Region.X : patch.Region.Y;

    private static IEnumerable<(int First, int Last)> FindRuns(ShearedPatch lines, double range)
    {
        // Medians of the steps between lines, summed up, follow what all pieces share and nothing else.
        float[][] pieces = [.. Enumerable.Range(0, Pieces).Select(i => lines.Profile(i * (lines.Length - Piece) / (Pieces - 1), Piece))];
        float[] profile = new float[lines.Count], steps = new float[Pieces];
        for (int x = 1; x < profile.Length; x++)
        {
            for (int i = 0; i < Pieces; i++)
            {
                steps[i] = pieces[i][x] - pieces[i][x - 1];
            }

            float step = Statistics.Median(steps);
            profile[x] = profile[x - 1] + (float.IsNaN(step) ? 0 : step);
        }

        float[] departures = Departures(profile), sizes = [.. departures.Select(Math.Abs)];
        double least = Math.Max(Visible * range, Prominence / 2 * Statistics.Median(sizes));
        for (int x = 1; x < profile.Length - 1; x++)
        {
            if (sizes[x] <= least || sizes[x] < sizes[x - 1] || sizes[x] < sizes[x + 1])
            {
                continue;
            }

            (int first, int last, float peak) = (x, x, departures[x]);
            for (; first > 1 && departures[first - 1] / peak > 0.1; first--)
            {
            }

            for (; last < profile.Length - 2 && departures[last + 1] / peak > 0.1; last++)
            {
            }

            bool Shows(float[] piece) => Math.Min((piece[x] - piece[first - 1]) / peak, (piece[x] - piece[last + 1]) / peak) > 0.15;
            float rise = Enumerable.Range(first, last - first + 2).Max(i => Math.Abs(profile[i] - profile[i - 1]));
            if (rise > sizes[x] / 6 && pieces.Count(Shows) >= Pieces - 3
                && sizes[x] > Prominence * Statistics.Median(sizes.AsSpan(Math.Max(0, x - 2 * Side)..Math.Min(sizes.Length, x + 2 * Side))))
            {
                yield return (first, last);
                x = last;
            }
        }
    }

    /// <summary>The profile less its running median, which follows steps and slopes.</summary>
    private static float[] Departures(float[] profile)
    {
        List<float> window = [];
        float[] departures = new float[profile.Length];
        for (int x = -Side; x < profile.Length; x++)
        {
            if (x + Side < profile.Length)
            {
                int place = window.BinarySearch(profile[x + Side]);
                window.Insert(place < 0 ? ~place : place, profile[x + Side]);
            }

            if (x > Side)
            {
                window.RemoveAt(window.BinarySearch(profile[x - Side - 1]));
            }

            if (x >= 0)
            {
                departures[x] = profile[x] - window[window.Count / 2];
            }
        }

        return departures;
    }
}
