namespace Vsnr.LineSolvers;

/// <summary>The seams that were found along one axis.</summary>
/// <param name="Scan">What measures their steps.</param>
/// <param name="Seams">They themselves, in their order.</param>
/// <param name="Period">The pixels from one to the next, or 0 if they are irregular.</param>
internal sealed record SeamLines(SeamScan Scan, Seam[] Seams, double Period)
{
    // A lone, soft step is spread over this many times its width.
    private const double Spreading = 5;

    /// <summary>Whether its steps are only spread out. Without a period, a soft one may as well be the end of some shading as a gain of the whole tile.</summary>
    public bool AreSoft => Period == 0 && Scan.Cells.Bin > 1;

    /// <summary>For each of so many pixels, the tiles before it. That is fractional where two are blended.</summary>
    public double[] Tiles(int count) => [.. Enumerable.Range(0, count).Select(x => Seams.Sum(seam => Beyond(x, seam, Scan.Blend)))];

    /// <summary>The same with the steps spread out smoothly.</summary>
    public double[] SpreadTiles(int count) =>
        [.. Enumerable.Range(0, count).Select(x => Seams.Sum(seam => (1 - double.CosPi(Beyond(x, seam, Spreading * Scan.Blend))) / 2))];

    /// <summary>The first pixel of a tile, and the one after its last.</summary>
    public (int From, int To) Extent(int tile) =>
        (tile > 0 ? Scan.PixelsBefore(Seams[tile - 1]) : 0, tile < Seams.Length ? Scan.PixelsBefore(Seams[tile]) : int.MaxValue);

    private double Beyond(int x, Seam seam, double width) => Math.Clamp(0.5 + (x + 0.5 - Scan.PixelsBefore(seam)) / width, 0, 1);
}
