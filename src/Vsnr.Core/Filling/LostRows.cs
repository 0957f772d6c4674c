using Vsnr.Signal;

namespace Vsnr.Filling;

/// <summary>The pixels of a row from <paramref name="Start"/> to before <paramref name="Stop"/>, which all hold one value.</summary>
internal readonly record struct FlatRun(int Start, int Stop, double Value);

/// <summary>Neighbouring rows that recorded nothing.</summary>
/// <param name="First">The first row.</param>
/// <param name="Runs">The flat part of each.</param>
/// <param name="Above">The rows above it that its blurred edge has spoiled.</param>
/// <param name="Below">Those below it.</param>
internal sealed record LostBand(int First, FlatRun[] Runs, int Above = 0, int Below = 0)
{
    /// <summary>The row after its last.</summary>
    public int End => First + Runs.Length;

    public int Start { get; } = Runs.Min(run => run.Start);

    public int Stop { get; } = Runs.Max(run => run.Stop);

    public bool IsBlurred => Above + Below > 0;

    public bool IsAtBorder(int height) => First == 0 || End == height;

    /// <summary>Whether a pixel is lost. A band may start and end in the middle of a row, so its value is lost in the rows next to it too.</summary>
    public bool Holds(int x, int y, double value)
    {
        FlatRun run = Runs[Math.Clamp(y - First, 0, Runs.Length - 1)];
        return x >= Start && x < Stop && (y >= First && y < End ? value == run.Value
            : (y >= First - Above && y < End + Below) || ((y == First - 1 || y == End) && value == run.Value));
    }
}

/// <summary>
/// Finds the rows of a plane that recorded nothing. Such a row is flat, and the rows beside it are not, nor do they hold much of its value.
/// That tells it from an empty field, a saturated specimen and the gaps between lines of text.
/// </summary>
internal sealed class LostRows(Problem planes, int z)
{
    // At level 1, a lost row is flat over this share of the width. No flat run of fewer pixels counts.
    private const double FlatShare = 0.75;
    private const int ShortestRun = 16;

    // A row beside a band holds less than this share of the band's value. Beyond a row that is partly lost, it holds less than the second.
    private const double MostAlike = 0.5, Stray = 0.1;

    // A row with no more values than this was drawn, as text is.
    private const int DrawnValues = 3;

    // A blurred edge has at most so many rows. Nearly all pixels of each step towards the band by a share of its contrast, and all rows together by a larger one.
    private const int WidestBlur = 24;
    private const double Steady = 0.9, LeastStep = 0.003, LeastBlur = 0.2;

    private readonly RowReader reader = new(planes.Shape.Width);

    /// <summary>The bands of lost rows, those at the plane's border among them.</summary>
    public List<LostBand> Find(double level)
    {
        (int width, int height, _) = planes.Shape;
        int least = (int)Math.Max(ShortestRun, Math.Min(width, FlatShare * width / level));

        // A run over more than half the width crosses the middle, and few rows are flat there.
        Problem middle = 2 * least > width + ShortestRun ? planes.Crop((width - ShortestRun) / 2, 0, ShortestRun, height) : planes.Crop(0, 0, 1, height);
        RowReader probe = new(middle.Shape.Width);
        List<LostBand> bands = [];
        List<FlatRun> runs = [];
        for (int y = 0; y <= height; y++)
        {
            if (y < height && IsFlat(probe, middle, y) && LongestRun(Row(y), least) is { } run)
            {
                runs.Add(run);
            }
            else if (runs.Count > 0)
            {
                LostBand band = new(y - runs.Count, [.. runs]);
                if (runs.Count < height && StandsOut(band, band.First - 1, -1) && StandsOut(band, y, 1))
                {
                    bands.Add(band with { Above = Blur(band, band.First - 1, -1), Below = Blur(band, y, 1) });
                }

                runs.Clear();
            }
        }

        return bands;
    }

    /// <summary>A row's pixels, NaN where they do not count. They last until the next.</summary>
    public ReadOnlySpan<double> Row(int y)
    {
        reader.Read(planes with { Domain = default }, z, y);
        return reader.Values.AsSpan(0, reader.Width);
    }

    /// <summary>The part of a row that lies along a band; nothing beyond the plane.</summary>
    public double[] Beside(LostBand band, int y) => y >= 0 && y < planes.Shape.Height ? Row(y)[band.Start..band.Stop].ToArray() : [];

    /// <summary>Whether this plane has a picture where another has lost a band.</summary>
    public bool IsRecorded(LostBand band) => IsRecorded(Counted(band, (band.First + band.End) / 2), band.Runs[0].Value);

    /// <summary>Whether a band at the border is bright, and gone from another frame. Padding is not.</summary>
    public bool IsFlash(LostBand band, IEnumerable<LostRows> frames) => IsBright(band) && frames.Any(frame => frame.IsRecorded(band));

    /// <summary>Whether a band at the border is brighter than the picture beside it.</summary>
    public bool IsBright(LostBand band) => band.Runs[0].Value > Statistics.Median(Counted(band, band.First == 0 ? band.End + 1 : band.First - 2));

    private static bool IsRecorded(double[] row, double lost) => row.AsSpan().Count(lost) < MostAlike * row.Length
        && row.AsSpan().Count(Statistics.Median(row)) < FlatShare * row.Length && row.Distinct().Skip(DrawnValues).Any();

    /// <summary>The longest run of one value, if it spans so many pixels. Pixels that do not count do not end it.</summary>
    private static FlatRun? LongestRun(ReadOnlySpan<double> row, int least)
    {
        (FlatRun best, FlatRun run, int count) = (default, new FlatRun(0, 0, double.NaN), 0);
        for (int x = 0; x < row.Length && row.Length - run.Start >= least; x++)
        {
            if (!double.IsNaN(row[x]))
            {
                (run, count) = row[x] == run.Value ? (run, count + 1) : (new FlatRun(count == 0 ? 0 : x, x, row[x]), 1);
            }

            run = run with { Stop = x + 1 };
            best = count >= ShortestRun && run.Stop - run.Start > best.Stop - best.Start ? run : best;
        }

        return best.Stop - best.Start >= least ? best : null;
    }

    private bool IsFlat(RowReader probe, Problem part, int y)
    {
        probe.Read(part with { Domain = default }, z, y);
        double value = double.NaN;
        foreach (double pixel in probe.Values.AsSpan(0, probe.Width))
        {
            if (pixel < value || pixel > value)
            {
                return false;
            }

            value = double.IsNaN(pixel) ? value : pixel;
        }

        return true;
    }

    /// <summary>Whether a recorded row follows on one side. The first may be partly lost.</summary>
    private bool StandsOut(LostBand band, int y, int step)
    {
        double lost = band.Runs[step < 0 ? 0 : ^1].Value;
        (double[] next, double[] second) = (Counted(band, y), Counted(band, y + step));
        return next.Length == 0 || IsRecorded(next, lost) || (IsRecorded(second, lost) && second.AsSpan().Count(lost) < Stray * second.Length);
    }

    private double[] Counted(LostBand band, int y) => Array.FindAll(Beside(band, y), double.IsFinite);

    /// <summary>The rows from one on that lead up to the band's value, as they do around a flaw in a scintillator.</summary>
    private int Blur(LostBand band, int y, int step)
    {
        double lost = band.Runs[step < 0 ? 0 : ^1].Value, total = 0;
        int rows = 0;
        for (double[] inner = Beside(band, y); rows < WidestBlur && Beside(band, y + (rows + 1) * step) is { Length: > 0 } outer; rows++, inner = outer)
        {
            double[] steps = [.. inner.Zip(outer, (near, far) => (near - far) / (lost - far)).Where(double.IsFinite)];
            if (!(Statistics.Quantile(steps, 1 - Steady) > 0 && Statistics.Median(steps) is > LeastStep and var share))
            {
                break;
            }

            total += share;
        }

        return total > LeastBlur ? rows : 0;
    }
}
