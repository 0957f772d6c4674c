using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>
/// The spectral density of the part of a <see cref="SlopeField"/> that is a gradient, averaged over its patches:
/// |F(div(window · y))|² / L, with L the Laplacian's symbol. Noise of density C adds h²·L·C to it.
/// </summary>
internal sealed class Periodogram
{
    private const int BandRows = 32;

    private readonly float[] power;
    private readonly int stride;
    private readonly Lazy<Overlap> overlap;

    public Periodogram(SlopeField field, double sensitivity, Team team)
    {
        (Field, Sensitivity, overlap) = (field, sensitivity, new(() => new Overlap(field.Inputs)));
        Patch first = field.Inputs[0];
        (Width, Height) = (first.Width, first.Height);
        Grid = new Shape(2 * FastLength.AtLeast((Width + 1) / 2), FastLength.AtLeast(Height));
        stride = Lanes.RoundUp(Columns, Lanes.Widest);
        power = new float[stride * Grid.Height];

        float[] columnWeights = Taper.Weights(Width - 1, first.Stride), rowWeights = Taper.Weights(Height - 1, Height);
        using Arena arena = Arena.Allocate(memory => new PlaneTransform(Grid, team.Size, memory), out PlaneTransform transform);
        for (int patch = 0; patch < field.Inputs.Length; patch++)
        {
            team.For((Height + BandRows - 1) / BandRows, (band, _) => Diverge(patch, band, columnWeights, rowWeights, transform.Values));
            transform.Fft.Forward(transform.Values, transform.Spectrum, team);
            team.For((Grid.Height + BandRows - 1) / BandRows, (band, _) => Accumulate(transform, band));
        }

        double energy = columnWeights.Sum(w => (double)w * w) * rowWeights.Sum(w => (double)w * w);
        double live = field.Inputs.Sum(patch => ValidShare(patch, columnWeights, rowWeights)) * field.LiveShare;
        Normalise(live > 0 ? 1 / (energy * live) : 0);

        // Planes may repeat each other, so only the patches of one plane are sure to be independent.
        double planes = field.Inputs.DistinctBy(patch => patch.Region.Z).Count();
        Independence = live / Math.Sqrt(planes) * Width * Height / Grid.Count / Taper.Redundancy;
    }

    public SlopeField Field { get; }

    public Overlap Overlap => overlap.Value;

    /// <summary>h.</summary>
    public double Sensitivity { get; }

    /// <summary>The width of a patch.</summary>
    public int Width { get; }

    /// <summary>The height of a patch.</summary>
    public int Height { get; }

    public Shape Grid { get; }

    /// <summary>The number of x frequencies, from 0 up.</summary>
    public int Columns => Grid.Width / 2 + 1;

    /// <summary>How many independent observations one frequency is worth.</summary>
    public double Independence { get; }

    /// <summary>Radians a pixel from one x frequency to the next.</summary>
    public double StepX => 2 * Math.PI / Grid.Width;

    /// <summary>Radians a pixel from one y frequency to the next.</summary>
    public double StepY => 2 * Math.PI / Grid.Height;

    /// <summary>L at a frequency in radians a pixel.</summary>
    public static double Laplacian(double kx, double ky) => 4 - 2 * Math.Cos(kx) - 2 * Math.Cos(ky);

    public ReadOnlySpan<float> Row(int row) => power.AsSpan(row * stride, Columns);

    /// <summary>The y frequency of a row, from -π to π.</summary>
    public double FrequencyY(int row) => (2 * row > Grid.Height ? row - Grid.Height : row) * StepY;

    /// <summary>The density at any whole frequency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int column, int row)
    {
        (column, row) = column < 0 ? (-column, -row) : (column, row);
        (column, row) = column >= Columns ? (Grid.Width - column, -row) : (column, row);
        return power[(row < 0 ? row + Grid.Height : row >= Grid.Height ? row - Grid.Height : row) * stride + column];
    }

    /// <summary>The frequency along a direction that the patches just resolve.</summary>
    public double Resolution(Direction along) => double.Hypot(StepX * along.Cos, StepY * along.Sin);

    private static double ValidShare(Patch patch, float[] columnWeights, float[] rowWeights)
    {
        double valid = 0, all = 0;
        foreach ((int x, int y) in patch.Scatter(1024))
        {
            (float gx, float gy) = patch.Gradient(x, y);
            double weight = columnWeights[x] * rowWeights[y];
            all += weight * weight;
            valid += float.IsNaN(gx + gy) ? 0 : weight * weight;
        }

        return valid / all;
    }

    /// <summary>Writes a band of rows of the windowed field's divergence.</summary>
    private void Diverge(int patch, int band, float[] columnWeights, float[] rowWeights, RealGrid values)
    {
        int length = columnWeights.Length, top = band * BandRows;
        float[] fieldX = new float[length + 1], fieldY = new float[length], above = new float[length];
        for (int y = Math.Max(top - 1, 0); y < Math.Min(top + BandRows, Height); y++, (fieldY, above) = (above, fieldY))
        {
            Field.Row(patch, y, (float)Sensitivity, rowWeights[y], columnWeights, fieldX.AsSpan(1), fieldY);
            Span<float> row = values.WholeRow(y);
            for (int x = 0; y >= top && x < Width; x += Vector<float>.Count)
            {
                Vector<float> hereX = new(fieldX, x + 1), hereY = new(fieldY, x);
                (hereX - new Vector<float>(fieldX, x) + (hereY - new Vector<float>(above, x))).CopyTo(row[x..]);
            }
        }
    }

    private void Accumulate(PlaneTransform transform, int band)
    {
        for (int row = band * BandRows; row < Math.Min((band + 1) * BandRows, Grid.Height); row++)
        {
            for (int tile = 0; tile < transform.Fft.Tiles; tile++)
            {
                int i = row * stride + tile * Lanes.Count;
                (new Vector<float>(power, i) + transform.Fft.Tile(transform.Spectrum, tile, row).Power).CopyTo(power, i);
            }
        }
    }

    private void Normalise(double scale)
    {
        float[] alongX = [.. Enumerable.Range(0, stride).Select(column => (float)Laplacian(column * StepX, 0))];
        for (int row = 0; row < Grid.Height; row++)
        {
            Vector<float> alongY = new((float)Laplacian(0, row * StepY));
            for (int x = 0, i = row * stride; x < stride; x += Lanes.Count, i += Lanes.Count)
            {
                (new Vector<float>(power, i) * (float)scale / (new Vector<float>(alongX, x) + alongY)).CopyTo(power, i);
            }
        }

        power[0] = 0;
    }
}
