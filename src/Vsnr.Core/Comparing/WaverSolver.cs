using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Comparing;

/// <summary>Takes a frame's row profile from the <see cref="LineMovie"/> around it, through a Wiener filter that those frames measure in each octave.</summary>
internal static class WaverSolver
{
    /// <summary>Writes the noise of plane <paramref name="z"/> to rows that are 0.</summary>
    public static void Solve(Problem planes, int z, Waver waver, double level, double[][] noise, Team team)
    {
        bool columns = waver.Angle % 180 != 0;
        Problem own = planes.Pick([z]);
        IEnumerable<Problem> others = Enumerable.Range(-waver.Frames, 2 * waver.Frames + 1).Where(step => step != 0).Select(step => planes.Neighbour(step, z)).OfType<Problem>();
        Problem[] frames = [.. others.Prepend(own).Select(frame => columns ? frame.View(image => image.Transposed()) : frame)];
        if (!LineMovie.Fits(frames[0].Shape, frames.Length))
        {
            return;
        }

        // Under a logarithm, a gain is an offset.
        double? black = planes.Domain.IsGain ? null : waver.Black + planes.Domain.Offset;
        double[] errors = Errors(new LineMovie(frames, black, team), level);
        var readers = new RowReader?[team.Size];
        team.For(noise.Length, (y, worker) =>
        {
            RowReader reader = readers[worker] ??= new RowReader(own.Shape.Width);
            reader.Read(own with { WithProtected = true }, 0, y);
            for (int x = 0; x < reader.Width; x++)
            {
                double error = errors[columns ? x : y];
                noise[y][x] = black is not { } value ? error : reader.Values[x] > value ? (reader.Values[x] - value) * (1 - 1 / Math.Max(0.2, 1 + error)) : 0;
            }
        });
    }

    /// <summary>The first frame's error in each row.</summary>
    public static double[] Errors(LineMovie movie, double level, int frame = 0)
    {
        double[] errors = new double[movie.Height];
        foreach ((double[] detail, Moments ends, double[] pooled) in LineMovie.Octaves(movie.Rows[frame].Whole).Zip(movie.Ends(), movie.Pooled(rows => rows.Whole)))
        {
            double all = Moments.Of(pooled, pooled).VarianceA, shared = Math.Min(ends.Covariance, all);
            double share = shared > 0 ? 1 / (1 + (all - shared) / (level * shared)) : 0;
            for (int y = 0; y < errors.Length && share > 0; y++)
            {
                errors[y] += share * detail[y];
            }
        }

        return errors;
    }
}
