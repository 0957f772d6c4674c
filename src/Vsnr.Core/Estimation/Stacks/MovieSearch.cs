using Vsnr.Comparing;
using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Finds a <see cref="Waver"/>: rows or columns that depart from a still scene by the same amount at both ends, anew in each frame.</summary>
internal static class MovieSearch
{
    /// <summary>The frames that it takes.</summary>
    public const int Frames = 10;

    private const int Side = 512;

    // A scene holds still if frames far apart are this much as alike as neighbours are, and those are at least so alike.
    private const double Still = 0.75, Alike = 0.05;

    // The standard errors by which the lines' ends must agree, and the factor by which they must outdo those of the lines across them.
    private const double LeastEvidence = 7, OverAcross = 2.5;

    // Errors that are more alike than this from frame to frame are the specimen changing, as it does with the focus.
    private const double Lasting = 0.3;

    // The degrees within which another filter is for the same lines.
    private const double SameDirection = 5;

    /// <summary>The filters with a waver before them, if there is one. Lines that single frames show keep their own filter instead.</summary>
    public static IReadOnlyList<Filter> AddTo(Options found, Problem stretch, Team team)
    {
        IReadOnlyList<Filter> filters = found.Filters!;
        var model = NoiseModel.Of(found);
        Problem frames = StraightView.Middle(stretch, Side, Side);
        bool IsFree(double angle) => filters.All(filter => !IsAlong(filter, angle) || filter is Dropouts);
        if (frames.Shape.Depth < Frames - 2 || !(IsFree(0) || IsFree(90)) || !HoldsStill(frames))
        {
            return filters;
        }

        LineMovie? Lines(Problem view) =>
            LineMovie.Fits(view.Shape, view.Shape.Depth) ? new([.. Enumerable.Range(0, view.Shape.Depth).Select(t => view.Slab(t, 1))], null, team) : null;
        (LineMovie? rows, LineMovie? columns) = (Lines(frames), Lines(frames.View(image => image.Transposed())));
        (double ofRows, double ofColumns) = (Evidence(rows), Evidence(columns));
        (LineMovie? movie, double angle) = ofRows >= ofColumns ? (rows, 0) : (columns, 90);
        if (Math.Max(ofRows, ofColumns) < Math.Max(LeastEvidence, OverAcross * Math.Min(ofRows, ofColumns)) || !IsFree(angle) || !IsNew(movie!))
        {
            return filters;
        }

        Waver waver = new() { Angle = angle, Level = 1, Black = model.Domain.IsGain ? null : Black(movie!) };
        return [model.Stamp(waver), .. filters];
    }

    private static bool IsAlong(Filter filter, double angle) => filter is StripeFilter stripes && Math.Abs(Math.IEEERemainder(stripes.Angle - angle, 180)) < SameDirection;

    private static bool HoldsStill(Problem frames)
    {
        Pieces[] pieces = [.. Enumerable.Range(0, frames.Shape.Depth).Select(t => new Pieces(frames, t))];
        double Likeness(int lag) => pieces.Zip(pieces.Skip(lag), (a, b) => a.Likeness(b)).Average();
        return Likeness(1) > Alike && Likeness(pieces.Length / 2) > Still * Likeness(1);
    }

    private static bool IsNew(LineMovie movie)
    {
        double[] errors = [.. movie.Rows.SelectMany((_, t) => WaverSolver.Errors(movie, 1, t))];
        return Moments.Of(errors.AsSpan(movie.Height), errors.AsSpan(..^movie.Height)).Correlation < Lasting;
    }

    /// <summary>The standard errors by which the ends agree, over the octaves that are too narrow to be the specimen's activity.</summary>
    private static double Evidence(LineMovie? movie) => movie is null ? 0 : Math.Sqrt(movie.Ends().SkipLast(1).Select((ends, octave) =>
        Math.Pow(Math.Atanh(Math.Clamp(ends.Correlation, 0, 0.99)), 2) * (movie.Rows.Length - 1) * movie.Height / (2 << octave)).Sum());

    /// <summary>The value at which the lines' errors would vanish, if they clearly grow with the brightness along a line.</summary>
    private static double? Black(LineMovie movie)
    {
        int blocks = movie.Scene.Length / movie.Height;
        double[] lit = Array.FindAll(movie.Scene, double.IsFinite), means = [.. movie.Scene.Chunk(blocks).Select(row => row.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average())];
        double[][] errors = [.. movie.Rows.Select((_, t) => WaverSolver.Errors(movie, 1, t))];
        double[] cause = [.. errors.SelectMany(frame => movie.Scene.Select((value, i) => frame[i / blocks] * (value - means[i / blocks])))];
        double[] effect = [.. movie.Departures.Zip(errors).SelectMany(frame => frame.First.Select((value, i) => value - frame.Second[i / blocks]))];
        var fit = Moments.Of(cause, effect);
        return fit.Correlation * Math.Sqrt(cause.Count(double.IsFinite)) < 3 ? null
            : Statistics.Round(Math.Min(lit.Average() - fit.VarianceA / fit.Covariance, 2 * lit.Min() - Statistics.Quantile(lit, 0.25)), 3);
    }
}
