using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// The planes to be judged, read patch by patch. Patches hold the values that the solver would see (logarithms,
/// if the noise is multiplicative) less a typical value and divided by <see cref="Unit"/>, so that nothing
/// downstream knows the image's unit or offset.
/// </summary>
internal sealed class Sample
{
    /// <summary>About the finest frequency that a tile resolves, in radians a pixel.</summary>
    public const double TileResolution = 0.01;

    /// <summary>The most planes of a volume that are judged.</summary>
    public const int VolumePlanes = 32;

    private const int WholeSide = 800;
    private const int TileSide = 512;
    private const int MostTiles = 256;
    private const int ProbedRows = 48;
    private const int BandsPerPatch = 4;

    // Hot pixels and no-data codes are cut here, where squared differences still fit a float.
    private const float Farthest = 1e9f;

    private readonly Problem planes;
    private Roughness? roughness;

    public Sample(Problem planes)
    {
        this.planes = planes;
        Region[] tiles = Tile(planes.Shape);
        List<double> values = [], steps = [];
        int rows = Math.Max(3, ProbedRows / tiles.Length);
        Tiles = [.. tiles.Where(tile => Probe(tile, rows, values, steps))];
        if (Tiles.Length == 0)
        {
            Tiles = [.. tiles.Where(tile => Probe(tile, tile.Height / 8, values, steps))];
        }

        if (Tiles.Length > 0)
        {
            Centre = Statistics.Median(values);
            Unit = Statistics.Median(steps);
            Range = (Statistics.Quantile(values, 0.995) - Statistics.Quantile(values, 0.005)) / Unit;
        }
    }

    public Shape Shape => planes.Shape;

    /// <summary>Regions of one size in which something varies; any run from the start is spread over the sample.</summary>
    public Region[] Tiles { get; }

    /// <summary>The value that a patch holds as 0.</summary>
    public double Centre { get; }

    /// <summary>The difference of values that a patch holds as 1: a typical step between neighbours.</summary>
    public double Unit { get; } = 1;

    /// <summary>The spread of the values without the extremes, in <see cref="Unit"/>s.</summary>
    public double Range { get; }

    /// <summary>How much the signal changes from pixel to pixel.</summary>
    public Roughness Roughness => roughness ??= Roughness.Of(planes);

    /// <summary>Reads regions of one size.</summary>
    public Patch[] Read(IEnumerable<Region> regions, PatchStore store, Team team)
    {
        Patch[] patches = store.Allocate(regions);
        team.For(patches.Length * BandsPerPatch, (task, _) => Read(patches[task / BandsPerPatch], task % BandsPerPatch));
        return patches;
    }

    /// <summary>What a level in a patch stands for: the pixel's value, or its logarithm.</summary>
    public double ValueOf(double level) => Centre + Unit * level;

    /// <summary>A region of the given size, or of the image's if that is less, around the centre of a tile.</summary>
    public Region Around(Region tile, int width, int height)
    {
        (width, height) = (Math.Min(width, Shape.Width), Math.Min(height, Shape.Height));
        return new Region(
            Math.Clamp(tile.X + (tile.Width - width) / 2, 0, Shape.Width - width),
            Math.Clamp(tile.Y + (tile.Height - height) / 2, 0, Shape.Height - height),
            tile.Z, width, height);
    }

    private void Read(Patch patch, int band)
    {
        RowReader reader = new(patch.Width);
        Problem region = Cut(patch.Region);
        for (int y = band * patch.Height / BandsPerPatch; y < (band + 1) * patch.Height / BandsPerPatch; y++)
        {
            reader.ReadScaled(region, 0, y, (Centre, Unit, Farthest), patch.Pixels[(y * patch.Stride)..]);
        }
    }

    /// <summary>Gathers values and steps from a few pairs of rows, and says whether anything varies there.</summary>
    private bool Probe(Region tile, int rows, List<double> values, List<double> steps)
    {
        RowReader reader = new(tile.Width);
        (Problem region, double[] upper, double[] lower) = (Cut(tile), reader.NewRow(), reader.NewRow());
        int before = steps.Count;
        for (int i = 0; i < rows && tile.Height > 1; i++)
        {
            int y = (2 * i + 1) * (tile.Height - 1) / (2 * rows);
            reader.ReadSignalOrNaN(region, 0, y, upper);
            reader.ReadSignalOrNaN(region, 0, y + 1, lower);
            for (int x = 0; x + 1 < tile.Width; x++)
            {
                double step = Math.Max(Math.Abs(upper[x + 1] - upper[x]), Math.Abs(lower[x] - upper[x]));
                if (step is > 1e-300 and < double.PositiveInfinity)
                {
                    values.Add(upper[x]);
                    steps.Add(step);
                    x += 4;
                }
            }
        }

        return steps.Count > before;
    }

    /// <summary>Covers the planes with tiles of one size.</summary>
    private static Region[] Tile(Shape shape)
    {
        static int Count(int side) => side <= WholeSide ? 1 : (side + TileSide - 1) / TileSide;
        static int Start(int index, int count, int room) => count == 1 ? 0 : (int)((long)index * room / (count - 1));

        int columns = Count(shape.Width), rows = Count(shape.Height);
        int width = (shape.Width + columns - 1) / columns, height = (shape.Height + rows - 1) / rows;
        long total = (long)columns * rows * shape.Depth;
        List<Region> tiles = [];
        HashSet<Region> seen = [];
        for (int i = 0; tiles.Count < Math.Min(total, MostTiles); i++)
        {
            // Irrational steps visit every cell in the end, and spread evenly from the start.
            Region tile = new(
                Start((int)((0.6 + i * 0.6180339887) % 1 * columns), columns, shape.Width - width),
                Start((int)((0.6 + i * 0.4142135624) % 1 * rows), rows, shape.Height - height),
                (int)((0.5 + i * 0.7320508076) % 1 * shape.Depth), width, height);
            if (seen.Add(tile))
            {
                tiles.Add(tile);
            }
        }

        return [.. tiles];
    }

    private Problem Cut(Region region) => planes.Pick([region.Z]).Crop(region.X, region.Y, region.Width, region.Height);
}
