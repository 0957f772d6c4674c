using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Finds the centre of rings: the point about which the radial gradient adds up best along arcs. That peak is a pixel wide for whole circles, and
/// wider for short arcs. So the search goes from short arcs to long ones, and starts from the image's middle and from where the gradients point.
/// </summary>
internal sealed class RingCentre
{
    private const int Tile = 16;
    private const int Moves = 3;
    private const int MostPixels = 100_000;

    // Each stage's number of arcs in a circle, its step in pixels, and the steps that it tries to each side.
    private static readonly (int Arcs, double Step, int Reach)[] Stages = [(32, 4, 3), (16, 2, 1), (8, 1, 1), (4, 0.5, 1), (2, 0.25, 1), (1, 0.125, 1)];

    private readonly Shape shape;
    private readonly Gradient[] gradients;

    private RingCentre(RealGrid values)
    {
        shape = values.Shape;
        List<Gradient> found = [];
        double every = Math.Max(1, (double)shape.Width * shape.Height / MostPixels);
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
                    found.Add(new Gradient(x + 0.5f, y + 0.5f, bound * (falling + rising), bound * (falling - rising)));
                }
            }
        }

        gradients = [.. found];
    }

    /// <summary>The best centre in a plane, and its energy over that about points a few pixels off.</summary>
    public static (double X, double Y, double Sharpness) Find(Problem plane, Team team)
    {
        using var view = StraightView.Along(plane, 90, team);
        RingCentre search = new(view.Values);
        (double X, double Y)[] starts = [((plane.Shape.Width - 1) / 2.0, (plane.Shape.Height - 1) / 2.0), search.Pointed()];
        var found = new (double X, double Y, double Sharpness)[starts.Length];
        team.For(starts.Length, (i, _) => found[i] = search.Climb(starts[i].X, starts[i].Y, team));
        return found.MaxBy(centre => centre.Sharpness);
    }

    private static (double X, double Y)[] Grid(double x, double y, double step, int reach) =>
        [.. Enumerable.Range(-reach, 2 * reach + 1).SelectMany(i => Enumerable.Range(-reach, 2 * reach + 1).Select(j => (x + i * step, y + j * step)))];

    /// <summary>The point that the tiles' structure tensors point to.</summary>
    private (double X, double Y) Pointed()
    {
        int columns = shape.Width / Tile + 1;
        var tensors = new (double Cos, double Sin)[columns * (shape.Height / Tile + 1)];
        foreach ((float x, float y, float dx, float dy) in gradients)
        {
            ref (double Cos, double Sin) tensor = ref tensors[(int)y / Tile * columns + (int)x / Tile];
            tensor = (tensor.Cos + dx * dx - dy * dy, tensor.Sin + 2 * dx * dy);
        }

        // A direction that the whole specimen prefers says nothing of a centre, and no tile may outvote the others.
        double typical = Statistics.Median(tensors.Select(tensor => double.Hypot(tensor.Cos, tensor.Sin))) + 1e-9;
        tensors = [.. tensors.Select(tensor => 1 / (typical + double.Hypot(tensor.Cos, tensor.Sin)) is var scale ? (tensor.Cos * scale, tensor.Sin * scale) : default)];
        (double cos, double sin) = (tensors.Average(tensor => tensor.Cos), tensors.Average(tensor => tensor.Sin));
        double Agreement((double X, double Y) centre)
        {
            double sum = 0;
            for (int i = 0; i < tensors.Length; i++)
            {
                (double dx, double dy) = ((i % columns + 0.5) * Tile - centre.X, (i / columns + 0.5) * Tile - centre.Y);
                sum += ((tensors[i].Cos - cos) * (dx * dx - dy * dy) + (tensors[i].Sin - sin) * 2 * dx * dy) / (dx * dx + dy * dy + Tile * Tile);
            }

            return sum;
        }

        (double X, double Y) best = (shape.Width / 2.0, shape.Height / 2.0);
        for (double step = Math.Max(shape.Width, shape.Height) / 10.0; step > 1; step /= 4)
        {
            best = Grid(best.X, best.Y, step, 4).MaxBy(Agreement);
        }

        return (Math.Round(best.X), Math.Round(best.Y));
    }

    private (double X, double Y, double Sharpness) Climb(double x, double y, Team team)
    {
        byte[] arcs = [];
        foreach ((int count, double step, int reach) in Stages)
        {
            team.Poll();
            arcs = [.. gradients.Select(gradient => (byte)((int)((float.Atan2Pi(gradient.Y - (float)y, gradient.X - (float)x) / 2 + 1) * count) % count))];
            Dictionary<(double X, double Y), double> known = [];
            double At((double X, double Y) centre) => known.TryGetValue(centre, out double energy) ? energy : known[centre] = Energy(centre.X, centre.Y, arcs, count);
            for (int move = 0; move < (reach == 1 ? Moves : 1); move++)
            {
                (x, y) = Grid(x, y, step, reach).MaxBy(At);
            }
        }

        (int last, double off) = (Stages[^1].Arcs, 2 * Stages[0].Step);
        double around = new[] { (off, 0), (-off, 0), (0, off), (0.0, -off) }.Average(shift => Energy(x + shift.Item1, y + shift.Item2, arcs, last));
        return (x, y, Energy(x, y, arcs, last) / (around + 1e-9));
    }

    /// <summary>The squared sums of the radial gradient along each arc, less what the arcs next to it share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Energy(double x, double y, byte[] arcs, int count)
    {
        // Whole pixels of radius would favour centres on the grid, so long arcs are summed in finer steps.
        int steps = count > 4 ? 1 : 4, radii = steps * ((int)double.Hypot(Math.Max(x, shape.Width - x), Math.Max(y, shape.Height - y)) + 5);
        var sums = new Vector2[count * radii];
        (float centreX, float centreY) = ((float)x, (float)y);
        for (int i = 0; i < gradients.Length; i++)
        {
            Gradient gradient = gradients[i];
            float dx = gradient.X - centreX, dy = gradient.Y - centreY, radius = MathF.Sqrt(dx * dx + dy * dy + 1e-6f);
            sums[arcs[i] * radii + (int)(steps * radius)] += new Vector2((dx * gradient.Dx + dy * gradient.Dy) / radius, 1);
        }

        for (int gap = 1; gap < steps; gap *= 2)
        {
            for (int i = 0; i + gap < sums.Length; i++)
            {
                sums[i] += sums[i + gap];
            }
        }

        double energy = 0;
        for (int i = 2 * steps; i < sums.Length; i++)
        {
            (Vector2 inner, Vector2 outer) = (sums[i - 2 * steps], sums[i]);
            float step = outer.X * inner.Y - inner.X * outer.Y, both = inner.Y * outer.Y;
            energy += inner.Y > 1 && outer.Y > 1 ? step * step / (both * (inner.Y + outer.Y)) : 0;
        }

        return energy;
    }

    /// <summary>The bounded gradient at the corner between four pixels.</summary>
    private readonly record struct Gradient(float X, float Y, float Dx, float Dy);
}
