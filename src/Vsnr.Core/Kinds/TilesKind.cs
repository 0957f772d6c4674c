using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Settings;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>The <see cref="Tiles"/> of a mosaic.</summary>
internal sealed class TilesKind : StripeKind
{
    // Simulated tiles differ by this share of the depth of their shading.
    private const double OwnLevels = 0.2;

    // Simulated seams without a period divide the image into this many lanes.
    private const int Lanes = 4;

    public override string Name => "tiles";

    public override string Title => "Tiles";

    public override string Help => "A mosaic: the shading that its tiles share, and steps in gain from one tile, strip or lane to the next.";

    public override Filter Usual => new Tiles();

    public override bool MeasuresItself => true;

    protected override string[] Hidden => ["fan"];

    public override string Sentence(Filter filter)
    {
        var tiles = (Tiles)filter;
        string what = tiles.PeriodAlong == double.PositiveInfinity ? $"Strips that run {Phrases.Running(tiles.Angle)}" : "The tiles of a mosaic";
        return tiles switch
        {
            { Period: > 0 and var across, PeriodAlong: > 0 and < double.PositiveInfinity and var along } =>
                $"{what}, every {Phrases.Pixels(across, 4)} one way and {Phrases.Pixels(along, 4)} the other",
            { Period: > 0 and var across } => $"{what}, every {Phrases.Pixels(across, 4)}",
            { Period: 0 } => $"{what}, each with its own gain",
            _ => what,
        };
    }

    public override PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena) => at =>
    {
        TileSolver.Solve(at.Values, at.Z, (Tiles)straight, at.Level, at.Team);
        return Outcome.OneStep;
    };

    /// <summary>Tiles that each have a level of their own and, along an axis with a period, fall off as a parabola towards their rims.</summary>
    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas)
    {
        (var tiles, Shape shape) = ((Tiles)straight, canvas.Grid.Values.Shape);
        (int Tile, double Next, double Shading)[] across = Places(tiles.Period, tiles.Overlap ?? 0, shape.Width), along = Places(tiles.PeriodAlong, tiles.Overlap ?? 0, shape.Height);
        canvas.Grid.Fill(canvas.Grid.Values, (z, y, row) =>
        {
            (WhiteNoise upper, WhiteNoise lower) = (white.Branch(z).Branch(along[y].Tile), white.Branch(z).Branch(along[y].Tile + 1));
            double[] levels = [.. Enumerable.Range(0, across[^1].Tile + 2).Select(i => OwnLevels * double.Lerp(upper[i], lower[i], along[y].Next))];
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (float)(across[x].Shading + along[y].Shading + double.Lerp(levels[across[x].Tile], levels[across[x].Tile + 1], across[x].Next));
            }
        });
        return canvas.Grid.Values;
    }

    protected override Setting<Filter>[] Shaping() =>
    [
        Optional<Tiles>("period", t => t.Period, (t, v) => t with { Period = v }).From(4, Limits.Side).OrZero()
            .About("Pixels from one seam to the next. 0 is for irregular seams, with no shading that repeats. If it is not set, it is found.", "pixels"),
        (Optional<Tiles>("period_along", t => t.PeriodAlong, (t, v) => t with { PeriodAlong = v }).Within(4) with { Rule = new(value => value >= 4, "4 or above") }).OrZero()
            .About("Pixels between the seams that cross those. 0 is for irregular ones, and infinity for strips. If it is not set, it is found.", "pixels"),
        Optional<Tiles>("overlap", t => t.Overlap, (t, v) => t with { Overlap = v }).From(0, Limits.Side)
            .About("Pixels over which neighbouring tiles were blended. 0 is for sharp steps. If it is not set, it is found.", "pixels"),
        Angle.About("Degrees of the seams: 0 along rows, 90 along columns.", "degrees"),
        .. OfStripes,
    ];

    /// <summary>For each pixel along an axis: its tile, the share of the next tile in it, and its shading.</summary>
    private static (int Tile, double Next, double Shading)[] Places(double? period, double overlap, int count)
    {
        double pitch = period > 0 ? period.Value : (double)count / Lanes, blend = Math.Clamp(overlap / pitch, 1e-9, 1);
        return [.. Enumerable.Range(0, count).Select(x => (x + 0.5) / pitch).Select(place => (
            (int)Math.Max(0, place - blend / 2),
            place < blend / 2 ? 0 : Math.Max(0, ((place - blend / 2) % 1 - 1) / blend + 1),
            period == 0 || double.IsInfinity(pitch) ? 0 : -Math.Pow(2 * (place % 1) - 1, 2)))];
    }
}
