using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.LineSolvers;

/// <summary>Finds the noise of a mosaic whose seams run down the columns, and perhaps along the rows: its <see cref="MosaicShading"/> and its <see cref="TileGains"/>.</summary>
internal static class TileSolver
{
    /// <summary>The evidence that a seam needs at level 1, if no period vouches for it.</summary>
    public const double LoneEvidence = 7;

    // The cells along a seam.
    private const int MostRows = 192;

    // What repeats is told from the specimen only with this many tiles.
    private const double FewestTiles = 1.5;

    /// <summary>Replaces a plane, NaN where it does not count, by its noise.</summary>
    public static void Solve(RealGrid values, int z, Tiles filter, double level, Team team)
    {
        PlaneRows plane = new(values.Shape.Width, values.Shape.Height, (y, _, row) => values.Values(z, y).CopyTo(row));
        (double[] given, double overlap) = ([filter.Period ?? 0, filter.PeriodAlong ?? double.PositiveInfinity], filter.Overlap ?? 0);
        double[] periods = [.. given.Select((period, axis) => period >= 4 && FewestTiles * period <= plane.Across(axis == 1) ? period : 0)];
        TileGains GainsOf(PlaneRows rest) =>
            new([.. periods.Select((period, axis) => double.IsFinite(given[axis]) ? SeamsOf(Scan(rest, axis == 1, overlap, period, team), period, level) : null)], rest, level);

        // The flanks of the shading would pass for blended steps. Any step spoils the fit of the shading, so that comes last.
        TileGains gains = GainsOf(SeamScan.IsSharp(overlap) ? plane : Less(plane, new MosaicShading(plane, periods, level, team).AddTo));
        MosaicShading shading = new(Less(plane, gains.AddTo), periods, level, team);
        team.For(plane.Height, (y, _) =>
        {
            Span<float> row = values.Values(z, y);
            row.Clear();
            shading.AddTo(y, row, 1);
            gains.AddTo(y, row, 1);
        });
    }

    public static SeamScan Scan(PlaneRows plane, bool turned, double overlap, double period, Team team)
    {
        int bin = SeamScan.BinFor(overlap), pool = (int)Math.Ceiling((double)plane.Across(!turned) / MostRows);
        return new SeamScan(new CellSlopes(Cells.Of(plane, turned, bin, Math.Max(bin, pool), team)), overlap, period);
    }

    /// <summary>A plane less a noise.</summary>
    public static PlaneRows Less(PlaneRows plane, Action<int, Span<float>, double> add) => plane with
    {
        Read = (y, worker, row) =>
        {
            plane.Read(y, worker, row);
            add(y, row, -1);
        },
    };

    private static SeamLines SeamsOf(SeamScan scan, double period, double level) =>
        new(scan, period > 0 ? scan.Grid(period) : scan.Lone(LoneEvidence / Math.Sqrt(level)), period);
}
