using MathNet.Numerics.Statistics;
using Vsnr.Execution;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// How much some removed lines are like a specimen. An instrument's lines are sharper than anything that its optics show, and lie
/// evenly over the image whatever it holds. A specimen's are blurred, or they are only where the rest of its detail is.
/// </summary>
/// <param name="Blur">The logarithm of how much coarser the lines are across than the image is along them.</param>
/// <param name="Following">The correlation, from block to block, of the lines' power with that of the detail that stays.</param>
/// <param name="Unevenness">The deviation of the logarithm of their amplitude, from block to block.</param>
/// <param name="Share">Their share of the image's variance.</param>
/// <param name="Lines">The number of columns that share their power (the participation ratio).</param>
internal readonly record struct Likeness(double Blur, double Following, double Unevenness, double Share, double Lines)
{
    private const int Block = 16;

    /// <summary>Whether the user should look.</summary>
    public bool IsDoubtful => Share > NoticeableShare && Unevenness > UnevenLines && (Blur > BlurredLines || Following > FollowingLines || Lines < FewLines);

    /// <summary>Whether the lines are also so much of the picture that they had better stay.</summary>
    public bool IsSpecimen => IsDoubtful && Lines >= FewLines && Share > (Following > FollowingLines ? FollowingShare : BlurredShare);

    /// <param name="before">One plane.</param>
    /// <param name="after">The same without the lines.</param>
    /// <param name="warp">What makes those run down the columns.</param>
    /// <param name="team">The threads.</param>
    public static Likeness Of(Problem before, Problem after, Warp warp, Team team)
    {
        using StraightView input = new(before, warp, team), result = new(after, warp, team);
        (int width, int height, _) = input.Shape;
        (float scale, float shift, int columns) = ((float)(result.Unit / input.Unit), (float)((input.Centre - result.Centre) / input.Unit), width / Block + 1);
        var blocks = new (double Lines, double Detail, int Count)[columns * (height / Block + 1)];
        (double[] inColumns, float[] noise) = (new double[width], new float[width]);
        (double steps, double bends, double slopes, double curvatures) = (1e-30, 1e-30, 1e-30, 1e-30);
        (double pixels, double sum, double squares, double removed) = (1e-30, 0, 0, 0);
        for (int y = 1; y < height - 1; y += 3)
        {
            Span<float> above = input.Values.Values(0, y - 1), row = input.Values.Values(0, y), below = input.Values.Values(0, y + 1);
            Span<float> kept = result.Values.Values(0, y), keptBelow = result.Values.Values(0, y + 1);
            for (int x = 0; x < width; x++)
            {
                noise[x] = row[x] - scale * kept[x] + shift;
                if (!float.IsNaN(noise[x]))
                {
                    (pixels, sum, squares, removed, inColumns[x]) = (pixels + 1, sum + row[x], squares + row[x] * row[x], removed + noise[x], inColumns[x] + noise[x] * noise[x]);
                }
            }

            for (int x = 1; x < width - 1; x++)
            {
                (double step, double bend) = (noise[x + 1] - noise[x], noise[x + 1] - 2 * noise[x] + noise[x - 1]);
                (double slope, double curvature, double detail) = (below[x] - row[x], below[x] - 2 * row[x] + above[x], keptBelow[x] - kept[x]);
                if (double.IsFinite(bend + curvature))
                {
                    ref (double Lines, double Detail, int Count) block = ref blocks[y / Block * columns + x / Block];
                    block = (block.Lines + step * step, block.Detail + detail * detail, block.Count + 1);
                    (steps, bends, slopes, curvatures) = (steps + step * step, bends + bend * bend, slopes + slope * slope, curvatures + curvature * curvature);
                }
            }
        }

        (double power, int count) = (inColumns.Sum(), blocks.Sum(block => block.Count));
        blocks = [.. blocks.Where(block => 6 * block.Count >= Block * Block)];
        double[] lines = [.. blocks.Select(block => Math.Log(block.Lines / block.Count + 1e-6 * steps / count))];
        double[] details = [.. blocks.Select(block => Math.Log(block.Detail / block.Count + 1e-6))];
        return new Likeness(
            Math.Log(curvatures / slopes * steps / bends) / 2, Correlation.Pearson(lines, details), lines.StandardDeviation() / 2,
            (power - removed * removed / pixels) / (squares - sum * sum / pixels), power * power / Signal.Statistics.Dot(inColumns, inColumns));
    }
}
