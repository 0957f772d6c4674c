using System.Runtime.Intrinsics;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>
/// Finds the centre of rings: the point about which the radial gradient adds up best along arcs. That peak is a pixel wide for whole circles, and
/// wider for short arcs. So the search goes from short arcs to long ones, and starts from the image's middle and from where the gradients point.
/// </summary>
internal sealed class RingCentre
{
    private const int Tile = 16;
    private const int Moves = 3;
    private const int MostPixels = 60_000;

    // After the stage with this step, the sharpness of quarter circles tells whether to go on. Rings have about 2 or more there, and most other images about 1.
    private const double ScreeningStep = 2, Promising = 1.3;
    private const int Quarters = 4;

    // Each stage's number of arcs in a circle, its step in pixels, and the steps that it tries to each side.
    private static readonly (int Arcs, double Step, int Reach)[] Stages = [(32, 4, 3), (16, 2, 1), (8, 1, 1), (4, 0.5, 1), (2, 0.25, 1), (1, 0.125, 1)];

    private readonly Shape shape;

    // The bounded gradients, and the corners between four pixels at which they lie.
    private readonly int count;
    private readonly float[] xs, ys, slopesX, slopesY;

    private RingCentre(RealGrid values)
    {
        shape = values.Shape;
        double every = Math.Max(1, (double)shape.Width * shape.Height / MostPixels);
        int room = Lanes.RoundUp(((int)(shape.Height / every) + 1) * shape.Width, ArcSums.Batch);
        (xs, ys, slopesX, slopesY) = (new float[room], new float[room], new float[room], new float[room]);
        for (double place = 0; place < shape.Height - 1; place += every)
        {
            int y = (int)place;
            Span<float> upper = values.Values(0, y), lower = values.Values(0, y + 1);
            for (int x = 0; x < shape.Width - 1; x++)
            {
                (float falling, float rising) = (lower[x + 1] - upper[x], upper[x + 1] - lower[x]);
                float bound = 1 / MathF.Sqrt(1 + 2 * (falling * falling + rising * rising));
                if (bound < 1)
                {
                    (xs[count], ys[count], slopesX[count], slopesY[count++]) = (x + 0.5f, y + 0.5f, bound * (falling + rising), bound * (falling - rising));
                }
            }
        }
    }

    /// <summary>The best centre in a plane, and its energy over that about points a few pixels off.</summary>
    /// <param name="plane">The plane.</param>
    /// <param name="expected">Whether there are known to be rings, so that even a centre that hardly stands out is refined.</param>
    /// <param name="team">The threads.</param>
    public static (double X, double Y, double Sharpness) Find(Problem plane, bool expected, Team team)
    {
        using var view = StraightView.Along(plane, 90, team);
        RingCentre search = new(view.Values);
        (double X, double Y)[] starts = [((plane.Shape.Width - 1) / 2.0, (plane.Shape.Height - 1) / 2.0), search.Pointed()];
        var found = new (double X, double Y, double Sharpness)[starts.Length];
        team.For(starts.Length, (i, _) => found[i] = search.Climb(starts[i].X, starts[i].Y, expected, team));
        return found.MaxBy(centre => centre.Sharpness);
    }

    private static (double X, double Y)[] Grid(double x, double y, double step, int reach) =>
        [.. Enumerable.Range(-reach, 2 * reach + 1).SelectMany(i => Enumerable.Range(-reach, 2 * reach + 1).Select(j => (x + i * step, y + j * step)))];

    /// <summary>The point that the tiles' structure tensors point to.</summary>
    private (double X, double Y) Pointed()
    {
        int columns = shape.Width / Tile + 1;
        var tensors = new (double Cos, double Sin)[columns * (shape.Height / Tile + 1)];
        for (int i = 0; i < count; i++)
        {
            (float x, float y, float dx, float dy) = (xs[i], ys[i], slopesX[i], slopesY[i]);
            ref (double Cos, double Sin) tensor = ref tensors[(int)y / Tile * columns + (int)x / Tile];
            tensor = (tensor.Cos + dx * dx - dy * dy, tensor.Sin + 2 * dx * dy);
        }

        // A direction that the whole specimen prefers says nothing of a centre, and no tile may outvote the others.
        double typical = Statistics.Median(tensors.Select(tensor => double.Hypot(tensor.Cos, tensor.Sin))) + 1e-9;
        tensors = [.. tensors.Select(tensor => 1 / (typical + double.Hypot(tensor.Cos, tensor.Sin)) is var scale ? (tensor.Cos * scale, tensor.Sin * scale) : default)];
        (double cos, double sin) = (tensors.Average(tensor => tensor.Cos), tensors.Average(tensor => tensor.Sin));
        double[] Column(Func<int, double> number) => [.. Enumerable.Range(0, Lanes.RoundUp(tensors.Length, Vector256<double>.Count)).Select(i => i < tensors.Length ? number(i) : 0)];
        double[] middlesX = Column(i => (i % columns + 0.5) * Tile), middlesY = Column(i => (i / columns + 0.5) * Tile);
        double[] cosines = Column(i => tensors[i].Cos - cos), sines = Column(i => 2 * (tensors[i].Sin - sin));
        double Agreement((double X, double Y) centre)
        {
            Vector256<double> sum = default, x = Vector256.Create(centre.X), y = Vector256.Create(centre.Y), blur = Vector256.Create((double)Tile * Tile);
            for (int i = 0; i < sines.Length; i += Vector256<double>.Count)
            {
                Vector256<double> dx = Vector256.Create(middlesX, i) - x, dy = Vector256.Create(middlesY, i) - y;
                sum += (Vector256.Create(cosines, i) * (dx * dx - dy * dy) + Vector256.Create(sines, i) * dx * dy) / (dx * dx + dy * dy + blur);
            }

            return Sums.Across(sum);
        }

        (double X, double Y) best = (shape.Width / 2.0, shape.Height / 2.0);
        for (double step = Math.Max(shape.Width, shape.Height) / 10.0; step > 1; step /= 4)
        {
            best = Grid(best.X, best.Y, step, 4).MaxBy(Agreement);
        }

        return (Math.Round(best.X), Math.Round(best.Y));
    }

    private (double X, double Y, double Sharpness) Climb(double x, double y, bool expected, Team team)
    {
        ArcSums arcs = new(shape, count, xs, ys, slopesX, slopesY);
        foreach ((int parts, double step, int reach) in Stages)
        {
            team.Poll();
            arcs.Cut(x, y, parts);
            Dictionary<(double X, double Y), double> known = [];
            double At((double X, double Y) centre) => known.TryGetValue(centre, out double energy) ? energy : known[centre] = arcs.Energy(centre.X, centre.Y);
            for (int move = 0; move < (reach == 1 ? Moves : 1); move++)
            {
                (x, y) = Grid(x, y, step, reach).MaxBy(At);
            }

            if (step == ScreeningStep && !expected)
            {
                arcs.Cut(x, y, Quarters);
                if (Sharpness(arcs, x, y) is var early and < Promising)
                {
                    return (x, y, early);
                }
            }
        }

        return (x, y, Sharpness(arcs, x, y));
    }

    private static double Sharpness(ArcSums arcs, double x, double y)
    {
        double off = 2 * Stages[0].Step, around = new[] { (off, 0), (-off, 0), (0, off), (0.0, -off) }.Average(shift => arcs.Energy(x + shift.Item1, y + shift.Item2));
        return arcs.Energy(x, y) / (around + 1e-9);
    }
}
