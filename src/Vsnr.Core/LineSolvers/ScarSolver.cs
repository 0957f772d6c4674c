using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.LineSolvers;

/// <summary>A part of some neighbouring columns that is offset from both its sides.</summary>
/// <param name="Column">The first of them.</param>
/// <param name="Thickness">Their number.</param>
/// <param name="Top">The first row.</param>
/// <param name="Heights">The offset in each row from there on.</param>
/// <param name="Shoulders">The steps next to its two sides, as a share of its own. They are near 0 unless it is blurred.</param>
internal sealed record Scar(int Column, int Thickness, int Top, float[] Heights, float Shoulders);

/// <summary>
/// Finds scars down the columns. They step away from both their sides within one pixel, whereas a lens or a tip blurs the specimen.
/// Each is traced from a short piece in which that is clear, by a cumulative sum test (Page, 1954), and the strongest go first.
/// Total variation would leave the short ones in, and change every other pixel a little.
/// </summary>
internal sealed class ScarSolver
{
    private const int Thickest = 3;

    // A scar must show in the means of two pieces of this many rows, one after the other.
    private const int Piece = 4;

    // At level 1 its steps are this many deviations of the usual ones, both in the plane and within so many columns.
    private const double Prominence = 3;
    private const int Beside = 16;

    // The steps next to them are under this share of its own.
    private const float Blur = 0.5f;

    // Its height is the median over this many rows to each side.
    private const int Reach = 3;

    // What it scatters about that, beyond this many times the variance of the steps next to it, is its own too.
    private const float OwnNoise = 3;

    // A scar that another one touches shows once that is gone.
    private const int Rounds = 2;

    // A column's offset is the median of this many of its steps. The columns have offsets if those are this share of all steps.
    private const int OffsetProbes = 63;
    private const double OffsetShare = 0.35;

    private readonly RealGrid values;
    private readonly int z;
    private readonly bool bridges;

    private readonly double prominence;

    // The deviation of the steps from column to column, and the least step of a piece's sum that counts.
    private readonly float grain, least;

    private ScarSolver(RealGrid values, int z, double level, bool bridges)
    {
        (this.values, this.z, this.bridges, prominence) = (values, z, bridges, Prominence / Math.Sqrt(level));
        (int width, int height, _) = values.Shape;
        double Deviation(int rows) => Math.Max(0.02, 1.4 * Roughness.Usual([.. Probes.Over(width - 1, height - rows + 1).Select(at => (double)Step(at.X, at.Y, rows))]));

        (grain, least) = ((float)Deviation(1), (float)(prominence * Deviation(Piece)));
    }

    /// <summary>Replaces a plane, NaN where it does not count, by its noise. If it <paramref name="bridges"/>, scars are traced across such pixels.</summary>
    public static void Solve(RealGrid values, int z, double level, Team team, bool bridges = false)
    {
        List<Scar> scars = Find(values, z, level, team, bridges);
        team.ForApart(values.Shape.Height, (y, _) => values.Values(z, y).Clear());
        scars.ForEach(scar => Add(values, z, scar, 1));
    }

    /// <summary>Returns the scars of a plane, which it overwrites.</summary>
    public static List<Scar> Find(RealGrid values, int z, double level, Team team, bool bridges = false)
    {
        List<Scar> scars = [];
        if (values.Shape.Width < Thickest + 4 || values.Shape.Height < 2 * Piece)
        {
            return scars;
        }

        Level(values, z, team);
        ScarSolver solver = new(values, z, level, bridges);
        var seeds = new List<(int X, int Y, float Height)>[values.Shape.Height / Piece - 1];
        for (int round = 0; round < Rounds && (round == 0 || scars.Count > 0); round++)
        {
            team.ForApart(seeds.Length, (piece, _) => seeds[piece] = solver.Seeds(piece * Piece));
            foreach ((int x, int y, _) in seeds.SelectMany(row => row).OrderByDescending(seed => seed.Height))
            {
                // Most seeds have gone with a scar that was traced from another.
                if (solver.Seed(x, y) is (var thickness and > 0, var height))
                {
                    team.Poll();
                    scars.Add(solver.Trace(x, y, thickness, MathF.CopySign(1, height)));
                    Add(values, z, scars[^1], -1);
                }
            }
        }

        return scars;
    }

    /// <summary>Takes the offsets of whole columns off, if they hide the scars. They are left to another filter.</summary>
    private static void Level(RealGrid values, int z, Team team)
    {
        (int width, int height, _) = values.Shape;
        float[] offsets = new float[width], steps = new float[OffsetProbes];
        List<double> usual = [], single = [];
        for (int x = 1; x < width; x++)
        {
            for (int i = 0; i < steps.Length; i++)
            {
                Span<float> row = values.Values(z, (int)((long)i * height / steps.Length));
                steps[i] = row[x] - row[x - 1];
            }

            float step = Statistics.Median(steps);
            offsets[x] = offsets[x - 1] + (float.IsFinite(step) ? step : 0);
            usual.Add(step);
            single.Add(steps[x % steps.Length]);
        }

        team.ForApart(Roughness.Usual(usual) > OffsetShare * Roughness.Usual(single) ? height : 0, (y, _) =>
        {
            Span<float> row = values.Values(z, y);
            for (int x = 0; x < width; x++)
            {
                row[x] -= offsets[x];
            }
        });
    }

    private static void Add(RealGrid values, int z, Scar scar, float factor)
    {
        for (int row = 0; row < scar.Heights.Length; row++)
        {
            foreach (ref float value in values.Values(z, scar.Top + row).Slice(scar.Column, scar.Thickness))
            {
                value += factor * scar.Heights[row];
            }
        }
    }

    /// <summary>What some rows rise by, in sum, from a column to the next.</summary>
    private float Step(int x, int top, int rows)
    {
        float sum = 0;
        for (int y = top; y < top + rows; y++)
        {
            sum += values.Values(z, y)[x + 1] - values.Values(z, y)[x];
        }

        return sum;
    }

    /// <summary>The seeds in the two pieces from a row on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe List<(int X, int Y, float Height)> Seeds(int top)
    {
        List<(int, int, float)> seeds = [];
        for (int first = 0, end = values.Shape.Width - 2; first < end; first += Lanes.Count)
        {
            Vector<float> upper = default, lower = default;
            for (int y = top; y < top + Piece; y++)
            {
                upper += Vector.Load(values.Row(z, y) + first + 1) - Vector.Load(values.Row(z, y) + first);
                lower += Vector.Load(values.Row(z, y + Piece) + first + 1) - Vector.Load(values.Row(z, y + Piece) + first);
            }

            Vector<int> steep = Vector.GreaterThan(Vector.Abs(upper), new(least)) & Vector.GreaterThan(Vector.Abs(lower), new(least));
            for (int x = Math.Max(2, first + 1); steep != default && x <= Math.Min(first + Lanes.Count, end - 1); x++)
            {
                if (steep[x - first - 1] != 0 && Seed(x, top) is ( > 0, var height))
                {
                    seeds.Add((x, top, Math.Abs(height)));
                }
            }
        }

        return seeds;
    }

    /// <summary>The scar that two pieces agree on. Its thickness is 0 if there is none.</summary>
    private (int Thickness, float Height) Seed(int x, int top) =>
        InPiece(x, top) is (var thickness and > 0, var upper) && InPiece(x, top + Piece) is var (other, lower) && other == thickness && upper * lower > 0
            && Math.Abs(upper + lower) > prominence * DeviationBeside(x, top) ? (thickness, MathF.MinMagnitude(upper, lower)) : default;

    /// <summary>That of the two pieces' steps near a column. It keeps a patch of dense stripes from passing for scars.</summary>
    private double DeviationBeside(int x, int top) => Statistics.Deviation(
        [.. Enumerable.Range(x - Beside, 2 * Beside).Where(near => (uint)near < values.Shape.Width - 1).Select(near => (double)Step(near, top, 2 * Piece)).Where(double.IsFinite)], 0);

    private (int Thickness, float Height) InPiece(int x, int top)
    {
        float rise = Step(x - 1, top, Piece), sign = MathF.CopySign(1, rise), blur = Math.Abs(Step(x - 2, top, Piece));
        for (int thickness = 1; thickness <= Thickest && x + thickness + 1 < values.Shape.Width; thickness++)
        {
            float fall = -Step(x + thickness - 1, top, Piece), height = Math.Min(sign * rise, sign * fall);
            if (height > least && Math.Max(blur, Math.Abs(Step(x + thickness, top, Piece))) < Blur * height)
            {
                return (thickness, sign * height);
            }

            blur = Math.Max(blur, Math.Abs(fall));
        }

        return default;
    }

    private Scar Trace(int x, int top, int thickness, float sign)
    {
        // The mean of the steps up to it from both sides, so many columns further out.
        float Rise(int y, int away) => sign * (Step(x - 1 - away, y, 1) - Step(x + thickness - 1 + away, y, 1)) / 2;

        // The specimen's curvature adds to the steps in proportion to their distance.
        float Height(int y) => Rise(y, 0) - Rise(y, 1) * thickness / (thickness + 2);

        // A row speaks for the scar as far as it has over half the recent height. The end is where the sum of that peaks.
        int End(int end, int step)
        {
            float recent = Enumerable.Range(0, Piece).Average(back => Height(end - step * back)), sum = 0, best = 0;
            for (int y = end + step; (uint)y < values.Shape.Height && sum > best - Math.Max(4 * grain, recent); y += step)
            {
                float height = Height(y);
                if (bridges && float.IsNaN(height))
                {
                    continue;
                }

                sum += Math.Min(height, 1.5f * recent + grain) - Math.Max(recent / 2, 0.4f * grain);
                (best, end, recent) = sum > best ? (sum, y, recent + (height - recent) / 4) : (best, end, recent);
            }

            return end;
        }

        (int first, int last) = (End(top + Piece / 2, -1), End(top + Piece + Piece / 2 - 1, 1));
        int[] rows = [.. Enumerable.Range(first, last + 1 - first)];
        float[] heights = Array.ConvertAll(rows, Height);
        float[] smoothed = [.. heights.Select((_, i) => Statistics.Median(heights.AsSpan(Math.Max(0, i - Reach)..Math.Min(heights.Length, i + Reach + 1))))];
        for (int i = 1; bridges && i < smoothed.Length; i++)
        {
            smoothed[i] = float.IsNaN(smoothed[i]) ? smoothed[i - 1] : smoothed[i];
        }

        // A streak of counts brings shot noise of its own. The steps next to it tell how much of its scatter is the specimen's.
        float scatter = rows.Select((y, i) => MathF.Pow(heights[i] - smoothed[i], 2)).Average(), specimen = rows.Average(y => MathF.Pow(Rise(y, 1), 2));
        float own = scatter > OwnNoise * specimen ? 1 - OwnNoise * specimen / scatter : 0;
        float[] offsets = [.. smoothed.Select((height, i) => sign * (own > 0 ? height + own * (heights[i] - height) : height))];
        return new Scar(x, thickness, first, offsets, rows.Sum(y => Rise(y, 1)) / rows.Sum(y => Rise(y, 0)));
    }
}
