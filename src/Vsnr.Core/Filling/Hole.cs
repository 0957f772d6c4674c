using System.Drawing;

namespace Vsnr.Filling;

/// <summary>Pixels of one plane that are to be filled, in a box that also holds what surrounds them.</summary>
/// <param name="box">Where it lies in the plane.</param>
/// <param name="angle">The direction of the stripes, across which it is filled; null if there is none.</param>
internal sealed class Hole(Rectangle box, double? angle)
{
    /// <summary>The pixels that a box leaves around its gaps.</summary>
    public const int Margin = 2;

    // Neighbours along the stripes count this much. That smooths the noise of the edges, and lets little of a stripe in at its ends.
    private const double Along = 0.15;

    public Rectangle Box => box;

    /// <summary>Which of the box's pixels are to be filled, row after row.</summary>
    public bool[] Lost { get; } = new bool[checked(box.Width * box.Height)];

    /// <summary>The cleaned pixels, NaN where they say nothing, and after <see cref="Fill"/> the filled ones too.</summary>
    public double[] Values { get; } = new double[box.Width * box.Height];

    /// <summary>What the next frames show in the box, NaN where they show nothing; null if they are not to be used.</summary>
    public double[]? Guide { get; set; }

    /// <summary>For clipped pixels, 1 if the truth is above what they hold and -1 if it is below; otherwise null.</summary>
    public sbyte[]? Beyond { get; init; }

    /// <summary>The filter in whose component the change is counted.</summary>
    public int Owner { get; set; }

    /// <summary>A box around these pixels, within a plane.</summary>
    public static Rectangle Around(Rectangle gaps, Shape plane) => Rectangle.Intersect(Rectangle.Inflate(gaps, Margin, Margin), new(0, 0, plane.Width, plane.Height));

    /// <summary>One hole for each run of a plane's rows that have gaps.</summary>
    /// <param name="plane">Its size.</param>
    /// <param name="gapsIn">The columns of a row's gaps, in order.</param>
    /// <param name="make">Makes a hole with this box.</param>
    public static IEnumerable<Hole> Gather(Shape plane, Func<int, int[]> gapsIn, Func<Rectangle, Hole> make)
    {
        List<int[]> run = [];
        for (int y = 0; y <= plane.Height; y++)
        {
            if (y < plane.Height && gapsIn(y) is { Length: > 0 } gaps)
            {
                run.Add(gaps);
            }
            else if (run.Count > 0)
            {
                Hole hole = make(Around(Rectangle.FromLTRB(run.Min(row => row[0]), y - run.Count, run.Max(row => row[^1]) + 1, y), plane));
                for (int row = 0; row < run.Count; row++)
                {
                    Array.ForEach(run[row], x => hole.Lost[hole.IndexOf(x, y - run.Count + row)] = true);
                }

                run.Clear();
                yield return hole;
            }
        }
    }

    public int IndexOf(int x, int y) => (y - box.Y) * box.Width + x - box.X;

    /// <summary>Fills the lost values: with as much of the guide as their surroundings agree with, and a membrane for the rest, so that there is no seam.</summary>
    public void Fill(Action poll)
    {
        double sine = angle is { } degrees ? Math.Pow(double.SinPi(degrees / 180), 2) : 0.5;
        Membrane membrane = new(box.Width, Along + sine, Along + 1 - sine, poll);
        double trust = Guide is null ? 0 : Trust(Guide, alongRows: sine < 0.5);
        if (trust > 0)
        {
            membrane.Fill(Guide!, Array.ConvertAll(Guide!, double.IsNaN));
        }

        double[] rest = [.. Values.Select((value, i) => trust > 0 ? value - trust * Guide![i] : value)];
        membrane.Fill(rest, Lost);
        for (int i = 0; i < rest.Length; i++)
        {
            Values[i] = !Lost[i] ? Values[i] : trust > 0 ? rest[i] + trust * Guide![i] : rest[i];
        }
    }

    /// <summary>
    /// The slope of the values' second differences against the guide's, from 0 to 1. They stand for the detail that a membrane would miss. Beside a
    /// thin band they are taken across it. A wide band's surroundings have no room for that, so there they are taken along it, over half its width.
    /// </summary>
    private double Trust(double[] guide, bool alongRows)
    {
        int lag = (alongRows ? box.Height : box.Width) / 2 - Margin - 1;
        (int dx, int dy) = lag <= 1 ? (alongRows ? (0, 1) : (1, 0)) : alongRows ? (lag, 0) : (0, lag);
        (int step, double shared, double own) = (dy * box.Width + dx, 0, 0);
        for (int y = dy; y < box.Height - dy; y++)
        {
            for (int x = dx, i = y * box.Width + x; x < box.Width - dx; x++, i++)
            {
                (double here, double there) = (Values[i - step] - 2 * Values[i] + Values[i + step], guide[i - step] - 2 * guide[i] + guide[i + step]);
                (shared, own) = double.IsFinite(here * there) ? (shared + here * there, own + there * there) : (shared, own);
            }
        }

        return shared / own is > 0 and var slope ? Math.Min(slope, 1) : 0;
    }
}
