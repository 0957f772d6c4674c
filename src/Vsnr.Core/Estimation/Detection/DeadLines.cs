using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Neighbouring rows or columns that stand out together.</summary>
/// <param name="First">The first line.</param>
/// <param name="Last">The last line.</param>
/// <param name="Steady">Whether they are off by the same amount all along. A stuck line is not, because the scene varies.</param>
internal readonly record struct LineRun(int First, int Last, bool Steady)
{
    public int Width => Last - First + 1;
}

/// <summary>
/// Whole rows or columns that stand far out from their neighbours, as dead and hot detector cells leave them. A Gaussian
/// prior strong enough for these would take the scene too, so they get a filter of their own with the sparse prior.
/// </summary>
/// <param name="Axis">Along the lines.</param>
/// <param name="Runs">Where they are in the image.</param>
internal sealed record DeadLines(Direction Axis, IReadOnlyList<LineRun> Runs)
{
    /// <summary>Stripes within this many degrees of an axis may have dead lines among them.</summary>
    public const double MostTurn = 0.5;

    // Without ordinary stripes beside them, fewer lines than this may well be the specimen.
    private const int LeastAlone = 6;

    private const int Pieces = 12;
    private const int Piece = 16;
    private const int Side = 32;

    /// <summary>Finds the lines along a ridge's axis; null if there are none, or too few to trust.</summary>
    public static DeadLines? Find(Patch[] patches, Sighting ridge, double range, Team team)
    {
        Direction axis = ridge.Family.Direction.NearestAxis;
        bool striped = ridge.Objection is Objection.None or Objection.Invisible;
        double least = Math.Max(LineVisible * range, striped ? LineOverStripes * Math.Sqrt(ridge.Family.Variance) : 0);
        var found = new LineRun[patches.Length][];
        team.For(patches.Length, (i, _) => found[i] = [.. FindRuns(new ShearedPatch(patches[i], axis), least)
            .Select(run => new LineRun(run.First + Origin(patches[i], axis), run.Last + Origin(patches[i], axis), run.Steady))]);

        // A whole line shows in most patches that it crosses.
        bool IsWhole(LineRun run) => found.Count(runs => runs.Any(other => other.First <= run.Last && run.First <= other.Last))
            > 0.6 * patches.Count(patch => Origin(patch, axis) == Origin(patches[Array.FindIndex(found, runs => runs.Contains(run))], axis));
        LineRun[] whole = [.. found.SelectMany(runs => runs).Distinct().Where(IsWhole)];
        return whole.DistinctBy(run => (run.First + run.Last) / 8).Count() >= (striped ? 1 : LeastAlone) ? new DeadLines(axis, whole) : null;
    }

    /// <summary>
    /// Taking out a band of m lines saves a total variation of 2 for each pixel of their length and unit of their height,
    /// and costs m·α/Σψ. So α sets the widest band that goes, and a step, which saves nothing, stays.
    /// The filter takes over only where the mean of div q along a line reaches α/Σψ. Up to there a Gaussian filter beside it takes
    /// the line, and spreads it into a halo. So whole lines then get an α just above what the ordinary stripes usually reach.
    /// </summary>
    /// <param name="image">The size of what will be solved.</param>
    /// <param name="volume">Whether its planes are solved together.</param>
    /// <param name="force">The deviation of that mean, if there are ordinary stripes.</param>
    public Gabor ToFilter(Shape image, bool volume, double? force)
    {
        int widest = Runs.Max(run => run.Width), pixels = Axis.IsSteep ? image.Height : image.Width;
        double length = Slenderness * widest, sum = Math.Sqrt(2 * Math.PI) * length;
        bool whole = 2 * sum > pixels || Runs.Count(run => run.Steady) > 0.75 * Runs.Count;
        double most = Math.Min(whole ? 0.3 : 0.6, 1.2 / widest);
        double share = whole && force is { } usual ? Math.Clamp(Takeover * usual, LeastShare * most, most) : most;
        return new Gabor
        {
            Length = whole ? double.PositiveInfinity : length,
            Width = Scale.OnePixel,
            Depth = volume ? Scale.OnePixel : 1,
            Angle = Axis.Degrees,
            Prior = Prior.L1,
            Alpha = Statistics.Round((whole ? pixels : sum) * share, 2),
        };
    }

    /// <summary>Whether some are thin and stuck, so that no offset mends them.</summary>
    public bool AreStuck => Runs.Any(run => run.Width <= ThinRun && !run.Steady);

    public bool RunAlong(Direction direction) => direction.To(Axis) < MostTurn;

    /// <summary>Makes the lines NaN, so that they do not count as ordinary stripes.</summary>
    public void Hide(Patch[] patches)
    {
        foreach (Patch patch in patches)
        {
            ShearedPatch lines = new(patch, Axis);
            foreach ((int first, int last, _) in Runs)
            {
                lines.Hide(first - Origin(patch, Axis), last - Origin(patch, Axis), 0, lines.Length);
            }
        }
    }

    private static int Origin(Patch patch, Direction axis) => axis.IsSteep ? patch.Region.X : patch.Region.Y;

    private static List<LineRun> FindRuns(ShearedPatch lines, double least)
    {
        float[][] pieces = lines.Profiles(Pieces, Piece);

        // Medians of the steps between lines, summed up, follow what all pieces share and nothing else. A stuck line
        // is above the scene here and below it there, and shows only in how far it is outside both its neighbours.
        float[] profile = ShearedPatch.SharedRises(pieces), spikes = new float[lines.Count], outside = new float[Pieces];
        for (int x = 1; x < profile.Length - 1; x++)
        {
            for (int i = 0; i < Pieces; i++)
            {
                (float before, float after) = (pieces[i][x] - pieces[i][x - 1], pieces[i][x] - pieces[i][x + 1]);
                outside[i] = before * after > 0 ? Math.Min(Math.Abs(before), Math.Abs(after)) : 0;
            }

            profile[x] += profile[x - 1];
            spikes[x] = outside.Count(size => size > least / 2) >= 0.7 * Pieces ? Statistics.Median(outside) : 0;
        }

        profile[^1] = profile[^2];
        float[] departures = Departures(profile), sizes = [.. departures.Zip(spikes, (departure, spike) => Math.Max(Math.Abs(departure), spike))];
        List<LineRun> runs = [];
        for (int x = 1; x < profile.Length - 1; x++)
        {
            if (sizes[x] > least && sizes[x] >= sizes[x - 1] && sizes[x] >= sizes[x + 1]
                && sizes[x] > LineProminence * Statistics.Median(sizes.AsSpan(Math.Max(0, x - 2 * Side)..Math.Min(sizes.Length, x + 2 * Side)))
                && (RunAround(x, pieces, departures) ?? (spikes[x] > least ? new LineRun(x, x, false) : null)) is { } run)
            {
                runs.Add(run);
                x = run.Last;
            }
        }

        return runs;
    }

    /// <summary>The lines around a peak of the departures, if they have sharp sides and show in nearly every piece.</summary>
    private static LineRun? RunAround(int x, float[][] pieces, float[] departures)
    {
        (int first, int last, float peak) = (x, x, departures[x]);
        while (first > 1 && departures[first - 1] / peak > 0.1)
        {
            first--;
        }

        while (last < departures.Length - 2 && departures[last + 1] / peak > 0.1)
        {
            last++;
        }

        float[] shares = [.. pieces.Select(piece => Math.Min((piece[x] - piece[first - 1]) / peak, (piece[x] - piece[last + 1]) / peak))];

        // A pin on the axis of rotation is round, and a tube's wall has one steep side only.
        float Rise(int from, int to) => Enumerable.Range(from, to - from + 1).Max(i => Math.Abs(departures[i] - departures[i - 1]));
        int Above(float share) => Enumerable.Range(first, last - first + 1).Count(i => departures[i] / peak > share);
        float rise = Math.Min(Rise(first, x), Rise(x + 1, last + 1));
        return peak != 0 && rise > Math.Abs(peak) / 6 && (Above(0.3f) <= ThinRun || Above(0.9f) >= FlatTop * Above(0.3f)) && shares.Count(share => share > 0.15) >= Pieces - 2
            ? new LineRun(first, last, shares.Count(share => share is > 0.5f and < 1.5f) >= 0.75 * Pieces)
            : null;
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
