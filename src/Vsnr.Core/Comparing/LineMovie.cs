using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Comparing;

/// <summary>
/// Some frames of a still scene, and how each of their rows departs from its median over time. A row is cut into blocks, and a block
/// that departs unlike the others, as a flashing cell does, counts little. What the left and the right end of the rows then have in
/// common is noise, and what they do not tells how far that can be trusted.
/// </summary>
internal sealed class LineMovie
{
    private const int MostBlocks = 12, ShortestBlock = 4;

    // A block counts a quarter if it is this many usual deviations from the others.
    private const double Outlier = 2.5;

    // The rows to each side over which a block's departure is averaged for that.
    private const int CellRows = 3;

    private readonly int blocks;
    private readonly double? black;

    /// <summary>Reads frames of one plane each. With <paramref name="black"/> the departures are gains above that value, and otherwise offsets.</summary>
    public LineMovie(Problem[] frames, double? black, Team team)
    {
        (this.black, blocks, Height) = (black, Math.Min(MostBlocks, frames[0].Shape.Width / ShortestBlock), frames[0].Shape.Height);
        (Departures, Rows) = (new double[frames.Length][], new Profiles[frames.Length]);
        team.For(frames.Length, (t, _) => Departures[t] = Read(frames[t]));
        Scene = Median(Departures);
        team.For(frames.Length, (t, _) => Rows[t] = Combine(Depart(Departures[t])));
    }

    public int Height { get; }

    /// <summary>The median of each block, row after row.</summary>
    public double[] Scene { get; }

    /// <summary>For each frame, its blocks less the scene, and less what a change in the whole frame's brightness or position explains.</summary>
    public double[][] Departures { get; }

    /// <summary>For each frame, its rows' departures.</summary>
    public Profiles[] Rows { get; }

    /// <summary>Whether frames of this size and number can be compared.</summary>
    public static bool Fits(Shape frame, int count) => count >= 3 && frame.Width >= 3 * ShortestBlock && frame.Height >= 4 * CellRows;

    /// <summary>A series in octaves of width, from the finest up to about an eighth of its length. What is broader than that is left out.</summary>
    public static IEnumerable<double[]> Octaves(double[] series)
    {
        for (int step = 1; 4 * step <= series.Length; step *= 2)
        {
            double[] smooth = new double[series.Length], detail = new double[series.Length];
            for (int y = 0, last = series.Length - 1; y <= last; y++)
            {
                smooth[y] = (series[Math.Abs(y - step)] + 2 * series[y] + series[last - Math.Abs(last - y - step)]) / 4;
                detail[y] = series[y] - smooth[y];
            }

            yield return detail;
            series = smooth;
        }
    }

    /// <summary>For each octave, the moments of the rows' left and right ends over all frames.</summary>
    public Moments[] Ends() => [.. Pooled(frame => frame.Left).Zip(Pooled(frame => frame.Right), (left, right) => Moments.Of(left, right))];

    /// <summary>For each octave, one of the profiles of all frames, joined.</summary>
    public double[][] Pooled(Func<Profiles, double[]> profile)
    {
        double[][][] frames = [.. Rows.Select(frame => Octaves(profile(frame)).ToArray())];
        return [.. frames[0].Select((_, octave) => frames.SelectMany(frame => frame[octave]).ToArray())];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Median(double[][] frames)
    {
        double[] medians = new double[frames[0].Length], values = new double[frames.Length];
        for (int i = 0; i < medians.Length; i++)
        {
            for (int t = 0; t < frames.Length; t++)
            {
                values[t] = frames[t][i];
            }

            medians[i] = Middle(values);
        }

        return medians;
    }

    /// <summary>The mean of the middle half of some values, which it sorts. That is nearly as robust as the median, and less noisy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Middle(Span<double> values)
    {
        values.Sort();
        values = values[values.Count(double.NaN)..];
        double sum = 0;
        foreach (double value in values[(values.Length / 4)..^(values.Length / 4)])
        {
            sum += value;
        }

        return sum / (values.Length - values.Length / 4 * 2);
    }

    private double[] Read(Problem frame)
    {
        RowReader reader = new(frame.Shape.Width);
        (double[] row, double[] means) = (reader.NewRow(), new double[Height * blocks]);
        for (int y = 0; y < Height; y++)
        {
            reader.ReadSignalOrNaN(frame, 0, y, row);
            Pieces.Average(row, frame.Shape.Width / blocks, means.AsSpan(y * blocks, blocks));
        }

        return means;
    }

    private double[] Depart(double[] frame)
    {
        double[] slope = [.. Scene.Select((_, i) => Scene[i + blocks < Scene.Length ? i + blocks : i] - Scene[i >= blocks ? i - blocks : i])];
        for (int i = 0; i < frame.Length; i++)
        {
            frame[i] -= Scene[i];
        }

        foreach (double[] cause in new[] { Scene, slope })
        {
            var fit = Moments.Of(cause, frame);
            double share = fit.VarianceA > 0 ? fit.Covariance / fit.VarianceA : 0;
            for (int i = 0; i < frame.Length; i++)
            {
                frame[i] -= fit.MeanB + share * (cause[i] - fit.MeanA);
            }
        }

        return frame;
    }

    /// <summary>What a gain of 1 would add to a block.</summary>
    private double Light(int block) => black is { } value ? Math.Max(0, Scene[block] - value) : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Profiles Combine(double[] departures)
    {
        double[] apart = new double[departures.Length], row = new double[blocks];
        for (int y = 0; y < Height; y++)
        {
            for (int k = 0; k < blocks; k++)
            {
                row[k] = Light(y * blocks + k) > 0 ? departures[y * blocks + k] / Light(y * blocks + k) : double.NaN;
            }

            double common = Middle(row);
            for (int i = y * blocks; i < (y + 1) * blocks; i++)
            {
                double rest = departures[i] - common * Light(i);
                for (int near = Math.Max(-y, -CellRows); near <= CellRows && y + near < Height && !double.IsNaN(rest); near++)
                {
                    apart[i + near * blocks] += rest;
                }
            }
        }

        double limit = Outlier * Statistics.Deviation(Array.FindAll(apart, value => value != 0), 0);
        double[] weights = Array.ConvertAll(apart, value => limit > 0 ? 1 / Math.Pow(1 + value / limit * (value / limit), 2) : 1);
        double[] Over(int first, int stop) => [.. Enumerable.Range(0, Height).Select(y =>
        {
            double sum = 0, all = 0;
            for (int i = y * blocks + first; i < y * blocks + stop; i++)
            {
                (sum, all) = double.IsNaN(departures[i]) ? (sum, all) : (sum + weights[i] * departures[i], all + weights[i] * Light(i));
            }

            return all > 0 ? sum / all : 0;
        })];
        return new Profiles(Over(0, blocks), Over(0, blocks / 3), Over(blocks - blocks / 3, blocks));
    }
}

/// <summary>A value for each row, from all of its length and from the third at each end.</summary>
internal sealed record Profiles(double[] Whole, double[] Left, double[] Right);
