using Vsnr.Execution;
using Vsnr.Filling;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>
/// The pixels of a problem that are filled and not cleaned: those marked for repair, and those that a filter finds lost. They are left
/// out of the estimate, and filled from the cleaned pixels.
/// </summary>
internal sealed class Holes : IDisposable
{
    private readonly Hole[][] planes;
    private readonly Arena? arena;

    public Holes(Problem problem, Options options, Team team)
        : this(problem, z => [.. problem.Marks is null ? [] : MarkedIn(problem, z, options), .. LostIn(problem, z, options)], team)
    {
    }

    /// <summary>With just these holes in each plane.</summary>
    public Holes(Problem problem, Func<int, Hole[]> holesIn, Team team)
    {
        Problem = problem;
        planes = new Hole[problem.Shape.Depth][];
        team.For(planes.Length, (z, _) => planes[z] = holesIn(z));
        if (!Any)
        {
            return;
        }

        arena = Arena.AllocateImage(PixelType.UInt8, problem.Shape, out Image marks);
        Problem = problem with { Marks = marks };
        for (int z = 0; z < planes.Length; z++)
        {
            Claim(problem, z, marks);
        }
    }

    /// <summary>The problem with all its holes marked for repair.</summary>
    public Problem Problem { get; }

    public bool Any => planes.Any(plane => plane.Length > 0);

    public bool AreClipped => planes.Any(plane => plane.Any(hole => hole.Beyond is not null));

    /// <summary>Keeps what the holes need of a row of the result.</summary>
    public void Surround(int z, int y, double[] cleaned)
    {
        foreach (Hole hole in At(z, y))
        {
            Span<byte> marks = Problem.Marks!.Row<byte>(z, y);
            for (int x = hole.Box.Left; x < hole.Box.Right; x++)
            {
                bool known = (Mark)marks[x] is Mark.Use or Mark.Protect && double.IsFinite(cleaned[x]);
                hole.Values[hole.IndexOf(x, y)] = known ? cleaned[x] : double.NaN;
            }
        }
    }

    public void Fill(Team team)
    {
        Hole[] all = [.. planes.SelectMany(plane => plane)];
        team.For(all.Length, (i, _) => all[i].Fill(team.Poll));
    }

    /// <summary>A clipped pixel's truth lies beyond what it would be if it were cleaned like the others, which this row gives.</summary>
    public void Bound(int z, int y, double[] cleaned)
    {
        foreach (Hole hole in At(z, y).Where(hole => hole.Beyond is not null))
        {
            for (int x = hole.Box.Left, i = hole.IndexOf(x, y); x < hole.Box.Right; x++, i++)
            {
                hole.Values[i] = hole.Lost[i] && hole.Beyond![i] * (cleaned[x] - hole.Values[i]) > 0 ? cleaned[x] : hole.Values[i];
            }
        }
    }

    /// <summary>Puts the filled pixels into a row of the result, and their change into the noise and a copy of its filter's component. Returns their number.</summary>
    public int Put(int z, int y, NoiseRows rows, double[][] components)
    {
        int count = 0;
        foreach (Hole hole in planes[z].Length == 0 ? [] : At(z, y))
        {
            double[]? component = components.Length == 0 ? null : components[hole.Owner] = [.. components[hole.Owner]];
            for (int x = hole.Box.Left, i = hole.IndexOf(x, y); x < hole.Box.Right; x++, i++)
            {
                if (hole.Lost[i] && double.IsFinite(hole.Values[i]))
                {
                    rows.Work[x] = hole.Values[i];
                    rows.Noise[x] = rows.Reader.Pixels[x] - hole.Values[i] is var change && double.IsFinite(change) ? change : 0;
                    component?[x] = rows.Noise[x];
                    count++;
                }
            }
        }

        return count;
    }

    public void Dispose() => arena?.Dispose();

    private static IEnumerable<Hole> MarkedIn(Problem problem, int z, Options options)
    {
        Course? course = options.Filters!.Select(filter => filter.Kind.CourseOf(filter, problem.Shape)).FirstOrDefault(given => given is not null);
        double? angle = course is { Centre: null } straight ? StripeFilter.Mirrored(straight.Angle, NoiseModel.Of(options).Mirror) : null;
        double[] marks = new double[problem.Shape.Width];
        int[] GapsIn(int y)
        {
            problem.Marks!.ReadRow(z, y, marks);
            return marks.Contains((double)Mark.Repair) ? [.. Enumerable.Range(0, marks.Length).Where(x => marks[x] == (double)Mark.Repair)] : [];
        }

        return Hole.Gather(problem.Shape, GapsIn, box => new Hole(box, angle));
    }

    private static IEnumerable<Hole> LostIn(Problem problem, int z, Options options) => options.Filters!.SelectMany((filter, index) =>
        filter.Kind.Fills && options.Strength * filter.Level is > 0 and { } level
            ? filter.Kind.HolesIn(filter, problem, z, level, NoiseModel.Of(options).Blanks).Select(hole =>
            {
                hole.Owner = index;
                return hole;
            })
            : []);

    private IEnumerable<Hole> At(int z, int y) => planes[z].Where(hole => y >= hole.Box.Top && y < hole.Box.Bottom);

    /// <summary>Writes a plane's marks. A pixel that several holes want goes to the first. One to repair that no hole has is only left out.</summary>
    private void Claim(Problem problem, int z, Image marks)
    {
        double[] mask = new double[problem.Shape.Width], given = new double[mask.Length];
        Array.Fill(mask, 1);
        for (int y = 0; y < problem.Shape.Height; y++)
        {
            problem.Mask?.ReadRow(z, y, mask);
            problem.Marks?.ReadRow(z, y, given);
            Span<byte> row = marks.Row<byte>(z, y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (byte)(!(Math.Abs(mask[x]) > 0) ? Mark.Ignore : given[x] is (int)Mark.Protect or (int)Mark.Repair ? Mark.Protect : Mark.Use);
            }

            foreach (Hole hole in At(z, y))
            {
                for (int x = hole.Box.Left, i = hole.IndexOf(x, y); x < hole.Box.Right; x++, i++)
                {
                    hole.Lost[i] &= row[x] == (byte)Mark.Use || (row[x] == (byte)Mark.Protect && given[x] == (int)Mark.Repair);
                    row[x] = hole.Lost[i] ? (byte)Mark.Repair : row[x];
                }
            }
        }
    }
}
