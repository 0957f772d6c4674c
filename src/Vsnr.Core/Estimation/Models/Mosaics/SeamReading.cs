using Vsnr.Execution;
using Vsnr.LineSolvers;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>The steps in gain that a plane shows, at the overlap that shows them best.</summary>
/// <param name="Overlap">In pixels.</param>
/// <param name="Periods">Along the rows, and down the columns, as <see cref="Tiles"/> has them: 0 for irregular seams, and infinity for none.</param>
/// <param name="Evidence">Their evidence in all.</param>
/// <param name="Size">The largest step among the irregular seams that are beyond doubt.</param>
/// <param name="AreClear">Whether they make it a mosaic on their own.</param>
internal sealed record SeamReading(double Overlap, double[] Periods, double Evidence, double Size, bool AreClear)
{
    // Frames and captions lie within this share of the border. A blended seam must be nearer the middle still.
    private const double Margin = 0.08, LoneMargin = 0.22;

    // A part of a blend is as clear as all of it, so a wider overlap also wins with a step that is this many times as large.
    private const double Fuller = 1.6;

    /// <param name="plane">The logarithm of the plane.</param>
    /// <param name="periods">Along the rows, and down the columns; 0 where nothing repeats.</param>
    /// <param name="overlaps">Those to try, from narrow to wide.</param>
    /// <param name="team">The threads.</param>
    public static SeamReading Of(PlaneRows plane, double[] periods, double[] overlaps, Team team)
    {
        Lazy<PlaneRows> even = new(() => periods.Max() > 0 ? TileSolver.Less(plane, new MosaicShading(plane, periods, 1, team).AddTo) : plane);

        // A sharp edge shows at every overlap, and is no blended seam.
        return overlaps.Select(overlap => At(SeamScan.IsSharp(overlap) ? plane : even.Value, periods, overlap, team)).Aggregate((narrow, wide) =>
            wide.Evidence > narrow.Evidence || wide.Size > Fuller * narrow.Size ? wide with { AreClear = wide.AreClear && (narrow.AreClear || narrow.Size == 0) } : narrow);
    }

    private static SeamReading At(PlaneRows plane, double[] periods, double overlap, Team team)
    {
        double[] found = new double[2];
        bool[] sure = new bool[2];
        double evidence = 0, size = 0;
        bool clear = false;
        for (int axis = 0; axis < 2; axis++)
        {
            SeamScan scan = TileSolver.Scan(plane, axis == 1, overlap, periods[axis], team);
            double FromBorder(Seam seam) => 0.5 - Math.Abs(0.5 - (double)scan.PixelsBefore(seam) / plane.Across(axis == 1));
            Seam[] seams = periods[axis] > 0 ? scan.Grid(periods[axis])
                : [.. scan.Lone(TileSolver.LoneEvidence).Where(seam => FromBorder(seam) > Margin && seam.Size > LeastTileStep / 2 && seam.Size < MostTileStep)];
            Seam[] strong = [.. seams.Where(seam => seam.Evidence > ClearSeam)];

            // Strips whose gains alternate repeat at twice their width.
            bool alternate = periods[axis] > 0 && strong.Length > 0 && scan.Grid(periods[axis] / 2).Count(seam => seam.Evidence > ClearSeam) > 1.5 * seams.Length;
            found[axis] = periods[axis] > 0 ? periods[axis] / (alternate ? 2 : 1)
                : seams.Length == 0 ? double.PositiveInfinity
                : strong.Length > 0 && scan.Cells.Bin == 1 ? scan.PeriodThrough(seams, Repeat.ShortestTile) : 0;
            sure[axis] = periods[axis] > 0 || strong.Length > 0;
            size = periods[axis] > 0 ? size : seams.Where(seam => seam.Cover > 1.5 * ClearSeamCover).Select(seam => seam.Size).Append(size).Max();
            evidence += seams.Sum(seam => seam.Evidence + seam.Cover);
            Seam[] through = [.. strong.Where(seam => seam.Cover > ClearSeamCover && seam.Size > LeastTileStep && scan.Throughout(seam) > SeamEvenness)];
            clear |= scan.Cells.Bin > 1 ? through.Length > 1 && through.Any(seam => FromBorder(seam) > LoneMargin) : AreRegular([.. through.Select(scan.PixelsBefore)], plane.Across(axis == 1));
        }

        // Beside sure seams one way, faint irregular ones the other way are left alone.
        found = [.. found.Select((period, axis) => sure[axis] || !sure[1 - axis] ? period : double.PositiveInfinity)];
        return new SeamReading(overlap, found, evidence, size, periods.Max() == 0 && clear);
    }

    /// <summary>Whether seams divide the plane into equal lanes, or three or more lie on one grid. The straight edges of a specimen do neither.</summary>
    private static bool AreRegular(int[] places, int across)
    {
        bool OnGrid(double start, double period) => places.All(place => Math.Abs(Math.IEEERemainder(place - start, period)) <= 1.5);

        bool equalLanes = places.Length > 0 && Enumerable.Range(2, 2 * places.Length - 1).Any(lanes => OnGrid(0, (double)across / lanes));
        return equalLanes || (places.Length > 2 && Enumerable.Range(places.Length - 1, 2).Any(gaps => OnGrid(places[0], (double)(places[^1] - places[0]) / gaps)));
    }
}
