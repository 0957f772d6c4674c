using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vsnr.Simd;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Frequencies that are alike to stripes of one direction.</summary>
/// <param name="Band">The bin of the frequency across the stripes, which runs along their ridge.</param>
/// <param name="Offset">The bin of the frequency along the stripes, which is the distance from their ridge.</param>
/// <param name="Across">The typical frequency of the band.</param>
/// <param name="Along">The typical frequency of the offset.</param>
/// <param name="Area">The cell's share of all frequencies.</param>
/// <param name="Power">The mean of the periodogram.</param>
/// <param name="Weight">The inverse of that mean's relative variance, the model's own error included.</param>
internal readonly record struct Cell(int Band, int Offset, double Across, double Along, double Area, double Power, double Weight)
{
    public double Radius => Math.Sqrt(Across * Across + Along * Along);

    /// <summary>Whether it is within about 30 degrees of the ridge.</summary>
    public bool IsNear => Along <= 0.6 * Across;
}

/// <summary>A periodogram boiled down to a few hundred cells around the ridge of one direction.</summary>
internal sealed class RidgeTable
{
    // Far from the ridge, cells are so large that neighbouring frequencies can be binned this many at a time.
    private const int Run = 8;

    private readonly FrequencyBins bands;
    private readonly FrequencyBins offsets;
    private readonly (int All, int Used, double Sum)[] tallies;

    /// <param name="spectrum">What to bin.</param>
    /// <param name="direction">Along the stripes.</param>
    /// <param name="others">Families whose ridges are left out.</param>
    public RidgeTable(Periodogram spectrum, Direction direction, IEnumerable<Family> others)
    {
        (Spectrum, Direction) = (spectrum, direction);
        double acrossStep = spectrum.Resolution(new Direction(direction.Degrees + 90)), alongStep = spectrum.Resolution(direction);
        (bands, offsets) = (new FrequencyBins(acrossStep, 1, 0.3), new FrequencyBins(alongStep, 0.5, 0.33));
        tallies = new (int, int, double)[bands.Count * offsets.Count];
        Family[] avoided = [.. others];
        bool[] skipped = new bool[spectrum.Columns];
        for (int row = 0; row < spectrum.Grid.Height; row++)
        {
            MarkSkipped(spectrum.FrequencyY(row), avoided, skipped);
            Tally(spectrum.Row(row), spectrum.FrequencyY(row), skipped);
        }

        double[] crests = [.. Enumerable.Range(0, bands.Count).Select(CrestUpTo)];
        double[][] bandNodes = bands.Nodes(), offsetNodes = offsets.Nodes();
        double[] bandMeans = [.. bandNodes.Select(Mean)], offsetMeans = [.. offsetNodes.Select(Mean)];
        Cells = [.. Enumerable.Range(0, tallies.Length).Where(i => tallies[i].All > 0).Select(i =>
        {
            ((int band, int offset), (int all, int used, double sum)) = (Math.DivRem(i, offsets.Count), tallies[i]);
            Cell cell = new(band, offset, bandMeans[band], offsetMeans[offset], 2.0 * all / spectrum.Grid.Count, sum / Math.Max(1, used), 0);
            bool leaked = !direction.IsAxis && offset > 1 && cell.Power < Leak * crests[band];
            double error = cell.IsNear && !leaked ? NearError : FarError;
            bool trusted = sum > 0 && double.Hypot(cell.Across / acrossStep, cell.Along / alongStep) >= TiltLeak;
            return trusted ? cell with { Weight = 1 / (1 / (used * spectrum.Independence) + error * error) } : cell;
        })];
        (Powers, Weights) = (Column(cell => cell.Power, 1), Column(cell => cell.Weight, 0));
        Shapes = new RidgeShapes(this, bandNodes, offsetNodes);
    }

    public Periodogram Spectrum { get; }

    public Direction Direction { get; }

    /// <summary>The size of a patch across the stripes.</summary>
    public double Breadth => new Direction(Direction.Degrees + 90).Chord(Spectrum.Width, Spectrum.Height);

    public Cell[] Cells { get; }

    /// <summary>The cells' powers, as a <see cref="Column"/>.</summary>
    public double[] Powers { get; }

    /// <summary>Their weights, likewise.</summary>
    public double[] Weights { get; }

    public RidgeShapes Shapes { get; }

    /// <summary>A number for each cell, padded to whole vectors of any width.</summary>
    public double[] Column(Func<Cell, double> number, double padding)
    {
        double[] column = new double[Lanes.RoundUp(Cells.Length, Lanes.Widest)];
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = i < Cells.Length ? number(Cells[i]) : padding;
        }

        return column;
    }

    private static double Mean(double[] nodes) => nodes.Length == 0 ? 0 : nodes.Average();

    /// <summary>The highest power on the ridge in a band and the two below it.</summary>
    private double CrestUpTo(int band) => Enumerable.Range(Math.Max(0, band - 2), Math.Min(3, band + 1))
        .Select(other => tallies[other * offsets.Count]).Max(tally => tally.Sum / Math.Max(1, tally.Used));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tally(ReadOnlySpan<float> power, double ky, bool[] skipped)
    {
        float across = (float)(ky * Direction.Cos * bands.Fineness), acrossStep = (float)(-Spectrum.StepX * Direction.Sin * bands.Fineness);
        float along = (float)(ky * Direction.Sin * offsets.Fineness), alongStep = (float)(Spectrum.StepX * Direction.Cos * offsets.Fineness);
        (float farAcross, float farAlong, int inBand, bool skips) = (5 * Run * Math.Abs(acrossStep), 5 * Run * Math.Abs(alongStep), offsets.Count, skipped.Contains(true));

        // The first and the last column hold each frequency twice.
        for (int x = ky > 0 ? 0 : 1, end = ky >= 0 ? power.Length : power.Length - 1, count; x < end; x += count)
        {
            // Tables of one grid and direction are indexed alike, so what is skipped must not change which cells there are.
            bool far = Math.Abs(across + x * acrossStep) >= farAcross && Math.Abs(along + x * alongStep) >= farAlong && x + Run <= end;
            count = far ? Run : 1;
            float middle = far ? x + (Run - 1) / 2f : x;
            ref (int All, int Used, double Sum) tally =
                ref tallies[bands.Add(across + middle * acrossStep, count) * inBand + offsets.Add(along + middle * alongStep, count)];
            tally.All += count;
            if (!skips || !(far ? BitConverter.ToUInt64(MemoryMarshal.AsBytes(skipped.AsSpan(x, Run))) != 0 : skipped[x]))
            {
                tally.Used += count;
                tally.Sum += far ? Vector128.Sum(Vector128.Create(power[x..]) + Vector128.Create(power[(x + Run / 2)..])) : power[x];
            }
        }
    }

    /// <summary>Marks the ridges of other families, and the piece of this one's that comes back in from past the Nyquist frequency.</summary>
    private void MarkSkipped(double ky, Family[] others, bool[] skipped)
    {
        Array.Clear(skipped);
        foreach (Family other in others)
        {
            // Near the origin every ridge meets every other; at least half of the way between them is kept.
            double apart = Math.Sin(double.DegreesToRadians(other.Direction.To(Direction) / 2));
            (int first, int end) = Columns(other.Direction, ky, 0, other.Reach);
            for (int x = first; x < end; x++)
            {
                double kx = x * Spectrum.StepX, along = kx * other.Direction.Cos + ky * other.Direction.Sin;
                skipped[x] |= along * along <= apart * apart * (kx * kx + ky * ky);
            }
        }

        double shift = 2 * Math.PI * (Direction.IsSteep ? Direction.Cos : Direction.Sin);
        for (int sign = -1; sign <= 1 && Math.Abs(shift) > 4 * Spectrum.Resolution(Direction); sign += 2)
        {
            (int first, int end) = Columns(Direction, ky, sign * shift, Math.Min(Math.Abs(shift) / 3, 0.3));
            for (int x = first; x < end; x++)
            {
                skipped[x] |= (Direction.IsSteep ? x * Spectrum.StepX : Math.Abs(ky)) > Math.PI / 2;
            }
        }
    }

    /// <summary>The columns of a row whose frequency along a direction is within reach of a centre.</summary>
    private (int First, int End) Columns(Direction direction, double ky, double centre, double reach)
    {
        double slope = Spectrum.StepX * direction.Cos, distance = centre - ky * direction.Sin;
        if (slope == 0)
        {
            return (0, Math.Abs(distance) <= reach ? Spectrum.Columns : 0);
        }

        double middle = distance / slope, half = reach / Math.Abs(slope);
        return ((int)Math.Clamp(Math.Ceiling(middle - half), 0, Spectrum.Columns),
            (int)Math.Clamp(Math.Floor(middle + half) + 1, 0, Spectrum.Columns));
    }
}
