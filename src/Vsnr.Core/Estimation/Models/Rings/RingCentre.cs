using System.Numerics;
using System.Runtime.CompilerServices;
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
    private const int Batch = 512, Apart = 8;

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
        int room = Lanes.RoundUp(((int)(shape.Height / every) + 1) * shape.Width, Batch);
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
        int[] arcs = new int[xs.Length];
        float[] sums = [];
        foreach ((int parts, double step, int reach) in Stages)
        {
            team.Poll();
            for (int i = 0; i < arcs.Length; i += Lanes.Count)
            {
                Vector<float> turns = Elementary.Turns(new Vector<float>(xs, i) - new Vector<float>((float)x), new Vector<float>(ys, i) - new Vector<float>((float)y));
                (Vector.ConvertToInt32Native((turns + Vector<float>.One) * parts) & new Vector<int>(parts - 1)).CopyTo(arcs, i);
            }

            Dictionary<(double X, double Y), double> known = [];
            double At((double X, double Y) centre) => known.TryGetValue(centre, out double energy) ? energy : known[centre] = Energy(centre.X, centre.Y, arcs, parts, ref sums);
            for (int move = 0; move < (reach == 1 ? Moves : 1); move++)
            {
                (x, y) = Grid(x, y, step, reach).MaxBy(At);
            }
        }

        (int last, double off) = (Stages[^1].Arcs, 2 * Stages[0].Step);
        double around = new[] { (off, 0), (-off, 0), (0, off), (0.0, -off) }.Average(shift => Energy(x + shift.Item1, y + shift.Item2, arcs, last, ref sums));
        return (x, y, Energy(x, y, arcs, last, ref sums) / (around + 1e-9));
    }

    /// <summary>The squared sums of the radial gradient along each arc, less what the arcs next to it share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Energy(double x, double y, int[] arcs, int parts, ref float[] room)
    {
        // Whole pixels of radius would favour centres on the grid, so long arcs are summed in finer steps.
        int steps = parts > 4 ? 1 : 4, radii = steps * ((int)double.Hypot(Math.Max(x, shape.Width - x), Math.Max(y, shape.Height - y)) + 5), length = parts * radii + Lanes.Widest;
        room = room.Length < 2 * length ? new float[3 * length] : room;
        Span<float> sums = room.AsSpan(0, length), counts = room.AsSpan(length, length);
        room.AsSpan(0, 2 * length).Clear();
        Gather((float)x, (float)y, arcs, steps, radii, sums, counts);
        for (int gap = 1; gap < steps; gap *= 2)
        {
            for (int i = 0; i + gap < length; i++)
            {
                (sums[i], counts[i]) = (sums[i] + sums[i + gap], counts[i] + counts[i + gap]);
            }
        }

        // Each energy takes the place of a sum that is not needed again.
        int end = parts * radii - 2 * steps;
        for (int i = 0; i < end; i += Lanes.Count)
        {
            Vector<float> inner = new(counts[i..]), outer = new(counts[(i + 2 * steps)..]), step = new Vector<float>(sums[(i + 2 * steps)..]) * inner - new Vector<float>(sums[i..]) * outer;
            ((step * step / (inner * outer * (inner + outer))) & Vector.GreaterThan<float>(Vector.MinNative(inner, outer), Vector<float>.One)).CopyTo(sums[i..]);
        }

        return Sums.Of(sums[..end]);
    }

    /// <summary>Adds each radial gradient to its arc. The roots and quotients are taken a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Gather(float x, float y, int[] arcs, int steps, int radii, Span<float> sums, Span<float> counts)
    {
        int* places = stackalloc int[Batch];
        float* radial = stackalloc float[Batch];
        for (int first = 0; first < count; first += Batch)
        {
            for (int i = 0; i < Batch; i += Lanes.Count)
            {
                Vector<float> dx = new Vector<float>(xs, first + i) - new Vector<float>(x), dy = new Vector<float>(ys, first + i) - new Vector<float>(y),
                    radius = Vector.SquareRoot(dx * dx + dy * dy + new Vector<float>(1e-6f));
                (new Vector<int>(arcs, first + i) * radii + Vector.ConvertToInt32Native(radius * steps)).Store(places + i);
                ((dx * new Vector<float>(slopesX, first + i) + dy * new Vector<float>(slopesY, first + i)) / radius).Store(radial + i);
            }

            // Neighbours often fall on one arc, and would wait for each other's sums.
            for (int start = 0, end = Math.Min(Batch, count - first); start < Apart; start++)
            {
                for (int i = start; i < end; i += Apart)
                {
                    int place = places[i];
                    (sums[place], counts[place]) = (sums[place] + radial[i], counts[place] + 1);
                }
            }
        }
    }
}
