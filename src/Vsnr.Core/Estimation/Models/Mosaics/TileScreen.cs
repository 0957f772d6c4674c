using Vsnr.Execution;
using Vsnr.LineSolvers;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>What a plane may have along one axis: shading that repeats, sharp steps, or blended ones.</summary>
internal readonly record struct TileLook(bool MayRepeat, bool MayStep, bool MayBlend);

/// <summary>The quick look that tells most images from mosaics. It reads the plane once for each axis, and works on a few rows of long means.</summary>
internal static class TileScreen
{
    private const int Rows = 32;

    // The cells in which a period is sought, in a plane of up to this many pixels. Larger ones get twice as many.
    private const int Columns = 256, SmallPlane = 1024;

    // Those in which blended steps are.
    private const int SoftColumns = 64;

    /// <param name="plane">The pixels.</param>
    /// <param name="isLogarithm">Whether they are logarithms already.</param>
    /// <param name="turned">Whether the seams would run along the rows.</param>
    /// <param name="team">The threads.</param>
    public static TileLook Of(PlaneRows plane, bool isLogarithm, bool turned, Team team)
    {
        int across = plane.Across(turned);
        var cells = Cells.Of(plane, turned, 1, plane.Across(!turned) / Rows, team);
        foreach (float[] row in isLogarithm ? [] : cells.Rows)
        {
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = MathF.Log(row[x]);
            }
        }

        int bin = (int)Math.Ceiling((double)across / (across > SmallPlane ? 2 * Columns : Columns));
        Cells coarse = cells.Coarser(bin, 1, team), blurred = coarse.Coarser(coarse.Width / SoftColumns, 1, team);
        return new TileLook(
            PeriodGuess.Of(new CellSlopes(coarse).Strips(PeriodGuess.Strips), bin, Repeat.ShortestTile).Score > ScreenedRepeat,
            Stepping(cells) > ScreenedStep,
            new SeamScan(new CellSlopes(blurred), 4 * blurred.Bin).Lone(ScreenedSeam).Length > 0);
    }

    /// <summary>The largest share of the rows in which, at one column, the difference is a visible step that outdoes those on its two sides together.</summary>
    private static double Stepping(Cells cells)
    {
        (int[] steps, int[] rows) = (new int[cells.Width], new int[cells.Width]);
        foreach (float[] row in cells.Rows)
        {
            for (int x = 3; x + 4 < row.Length; x++)
            {
                float step = Math.Abs(row[x + 1] - row[x]), sides = Math.Abs(row[x] - row[x - 2]) + Math.Abs(row[x + 3] - row[x + 1]);
                steps[x] += step > sides & step > (float)LeastTileStep / 2 ? 1 : 0;
                rows[x] += float.IsFinite(step) ? 1 : 0;
            }
        }

        return steps.Zip(rows, (some, all) => (double)some / Math.Max(all, Rows / 2)).Max();
    }
}
