using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Thin straight lines that are parallel, or rays of one fan.</summary>
/// <param name="Angle">Their direction in the middle, in degrees.</param>
/// <param name="Fan">As a filter's.</param>
/// <param name="Bin">The bin in which they showed.</param>
/// <param name="Count">The number of separate lines.</param>
/// <param name="Chance">The number that other directions make one expect.</param>
/// <param name="Pieces">The segments in an average line, over the most that it could have.</param>
internal sealed record Bundle(double Angle, double Fan, int Bin, int Count, double Chance, double Pieces)
{
    /// <summary>Where they are, in bins from the middle of the plane.</summary>
    public double X { get; init; }

    public double Y { get; init; }

    /// <summary>Poisson's log-likelihood ratio, if there are several times as many lines as chance gives.</summary>
    public double Evidence => Count > Chance ? Count * Math.Log(Count / Chance) - Count + Chance : 0;

    public bool StandsOut => Count > BundleOverChance * Chance;

    /// <summary>The same lines in another bin.</summary>
    public Bundle In(int bin) => this with { Bin = bin, X = X * Bin / bin, Y = Y * Bin / bin };
}

/// <summary>A Hough transform of the segments in some planes, over the direction and the fan that they share.</summary>
internal sealed class BundleVote(Segment[] segments, Shape shape, Shape image, int bin)
{
    private const int Window = 768;
    private const long MostPixels = 200_000;
    private const int BinsInDegree = 4, Circle = 360 * BinsInDegree;
    private const int MostFan = 16;

    // So many segments tell the direction and the fan. All of them then count the lines.
    private const int Voters = 4000;

    // In degrees: a segment agrees within the first, and those between the other two show what chance gives.
    private const double Agrees = 1, Near = 2.5, Far = 10.5;

    // Segments within this many pixels across belong to one line.
    private const double SameLine = 3;

    // Each one's angle, and how far to the side its line passes the middle: 1 at the image's side.
    private readonly (double Side, double Angle)[] voters = [.. segments.Where((_, i) => i % (segments.Length / Voters + 1) == 0).Select(segment =>
        ((segment.Y * double.CosPi(segment.Angle / 180) - segment.X * double.SinPi(segment.Angle / 180)) / Shear.Side(shape, segment.Angle), segment.Angle))];

    private Bundle[]? parallel;

    /// <summary>The vote in the middle of planes that are binned so.</summary>
    public static BundleVote Of(Problem planes, int bin, Team team)
    {
        Problem middle = StraightView.Few(StraightView.Middle(planes, Window, Window), MostPixels);
        IEnumerable<Segment> Scan(int angle)
        {
            using var view = StraightView.Along(middle, angle, team);
            return [.. Enumerable.Range(0, middle.Shape.Depth).SelectMany(z => SegmentScan.Of(view.Values, z, team))];
        }

        return new BundleVote([.. Scan(90), .. Scan(0).Select(segment => segment with { X = segment.Y, Y = segment.X, Angle = 90 - segment.Angle })], middle.Shape, planes.Shape, bin);
    }

    /// <summary>The best bundle along each axis, and the best parallel one in any direction.</summary>
    public Bundle[] Parallel() => parallel ??= [At(0, 0), At(90, 0), At(Peak(0).Angle, 0)];

    /// <summary>The best fan, as it is for the whole image.</summary>
    public Bundle Fan()
    {
        (double angle, double fan, _) = Enumerable.Range(-2 * MostFan, 4 * MostFan + 1).Select(half => Peak(half / 2.0)).MaxBy(peak => peak.Votes);
        return At(angle, fan) with { Fan = Math.Clamp(180 * double.AtanPi(double.TanPi(fan / 180) * Shear.Side(image, angle) / Shear.Side(shape, angle)), -Limits.Fan, Limits.Fan) };
    }

    public Bundle At(double angle, double fan)
    {
        (double sin, double cos) = double.SinCosPi(angle / 180);
        double spread = double.TanPi(fan / 180) / Shear.Side(shape, angle);
        (HashSet<long> lines, List<double> xs, List<double> ys, int beside, int square) = ([], [], [], 0, 0);
        foreach (Segment segment in segments)
        {
            double across = (segment.Y * cos - segment.X * sin) / double.MaxNative(0.3, 1 + spread * (segment.X * cos + segment.Y * sin));
            double turn = segment.Angle - angle - (fan == 0 ? 0 : 180 * double.AtanPi(across * spread)), off = Math.Abs(turn - 180 * Math.Round(turn / 180));
            (beside, square) = (beside + (off is > Near and < Far ? 1 : 0), square + (off > 90 - Agrees ? 1 : 0));
            if (off < Agrees)
            {
                lines.Add((long)Math.Round(across / SameLine) * shape.Depth + segment.Plane);
                xs.Add(segment.X);
                ys.Add(segment.Y);
            }
        }

        // What people build has lines at right angles too.
        (int count, int hits, double others) = (lines.Count, xs.Count, Math.Max((beside + 2) * Agrees / (Far - Near), square));
        double most = Math.Clamp(2 * new Direction(angle).Chord(shape.Width, shape.Height) / SegmentScan.Length - 1, 1, 24);
        return new Bundle(angle, fan, bin, count, others * Math.Max(1, count) / Math.Max(1, hits), hits / most / Math.Max(1, count))
        {
            X = hits == 0 ? 0 : Statistics.Median(xs),
            Y = hits == 0 ? 0 : Statistics.Median(ys),
        };
    }

    /// <summary>The direction that most segments vote for, given the fan. A ray at a distance ρ from the middle turns by asin(ρ · spread).</summary>
    private (double Angle, double Fan, double Votes) Peak(double fan)
    {
        int[] votes = new int[Circle];
        double tangent = double.TanPi(fan / 180);
        foreach ((double side, double angle) in voters)
        {
            double sine = side * tangent, turn = sine * (180 / Math.PI) * (1 + sine * sine * (1.0 / 6));
            votes[double.ConvertToIntegerNative<int>((angle - turn + 720) * BinsInDegree) % Circle]++;
            votes[double.ConvertToIntegerNative<int>((angle + turn + 900) * BinsInDegree) % Circle]++;
        }

        (int Place, double Votes) best = (0, -1);
        for (int place = 0; place < Circle / 2; place++)
        {
            double sum = 0;
            for (int near = 0; near < BinsInDegree; near++)
            {
                sum += (votes[place + near] + votes[place > near ? place - near - 1 : place - near - 1 + Circle]) * (2 * BinsInDegree - near - 0.5);
            }

            best = sum > best.Votes ? (place, sum) : best;
        }

        return ((double)best.Place / BinsInDegree, fan, best.Votes);
    }
}
