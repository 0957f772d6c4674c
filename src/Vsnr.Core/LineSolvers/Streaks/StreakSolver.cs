using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Simd;
using static Vsnr.LineSolvers.RowFilters;

namespace Vsnr.LineSolvers;

/// <summary>
/// Finds stripes of every width that run down the columns, as a sum of <see cref="Octave"/>s. Each round takes the stripes found so far off
/// the plane, flattens the steepest edges of the rest, which would leak into all octaves, and solves every octave again.
/// </summary>
internal sealed unsafe class StreakSolver
{
    /// <summary>The lines of the image that are averaged in each row of its planes.</summary>
    public const int Pool = 4;

    private const int Rounds = 3;
    private const int FewestColumns = 8;

    // A slope is halved where its square is this many times the median's.
    private const float Steep = 70;

    // An edge that goes on for this many rows both ways is a stripe's own, and may be twice as steep as it is there.
    private const int Persistence = 6;
    private const float Persistent = 4;

    // Slopes within so many pixels of the dark are the specimen's outline.
    private const int Outline = 6;

    private readonly Octave[] octaves;
    private readonly StreakRoom room;

    /// <param name="plane">The size of the planes, whose rows are means of <see cref="Pool"/> lines.</param>
    /// <param name="widest">The standard deviation across the widest stripes.</param>
    /// <param name="workers">The most threads.</param>
    /// <param name="arena">Gives the memory.</param>
    public StreakSolver(Shape plane, double widest, int workers, Arena arena)
    {
        List<Octave.Sizes> sizes = [new(plane.Width, plane.Height, 1, Pool, 0.7)];
        while (sizes[^1].Next is { Width: > FewestColumns } next && next.Deviation <= widest)
        {
            sizes.Add(next);
        }

        octaves = [.. sizes.Select(size => new Octave(size, arena))];
        room = new StreakRoom(plane, workers, arena);
    }

    /// <summary>Replaces a plane, NaN where it does not count, by its noise.</summary>
    /// <param name="values">The planes.</param>
    /// <param name="z">The plane.</param>
    /// <param name="level">Multiplies the stripes' variance.</param>
    /// <param name="darkness">For a gain, the value of a pixel without light, and the logarithm's step in one unit of the values.</param>
    /// <param name="team">The threads.</param>
    public void Solve(RealGrid values, int z, double level, (double Value, double Unit)? darkness, Team team)
    {
        (int width, int height, _) = values.Shape;
        (PaddedGrid noise, PaddedGrid light) = (octaves[0].Band, octaves[0].Light);
        room.ForRows(height, team, (y, spare) => MeasureLight(values.Values(z, y), darkness, light[y], spare[0]));
        for (int i = 0; i < octaves.Length; i++)
        {
            octaves[i].Reset(octaves.ElementAtOrDefault(i - 1), room, team);
        }

        float steep = 0;
        for (int round = 0; round < Rounds; round++)
        {
            room.ForRows(height, team, (y, spare) => Slopes(values.Row(z, y), y, spare[0]));
            steep = round == 0 ? Steep * MathF.Pow(StreakRoom.Median(room.Smooth, light), 2) + 1e-4f : steep;
            room.ForRows(height, team, (y, spare) => Integrate(y, steep, spare));
            for (int i = 0; i < octaves.Length; i++)
            {
                octaves[i].Solve(octaves.ElementAtOrDefault(i - 1), octaves.ElementAtOrDefault(i + 1), level, room, team);
            }

            for (int i = octaves.Length - 1; i >= 0; i--)
            {
                octaves[i].Gather(octaves.ElementAtOrDefault(i + 1), room, team);
            }
        }

        room.ForRows(height, team, (y, _) => new Span<float>(noise[y], width).CopyTo(values.Values(z, y)));
    }

    /// <summary>The square of the share of light in light plus pedestal. A gain b changes the logarithm of that sum by b times the share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MeasureLight(Span<float> values, (double Value, double Unit)? darkness, float* light, float* spare)
    {
        values.CopyTo(new Span<float>(spare, values.Length));
        Blur(spare, light, values.Length);
        for (nint x = 0; x < values.Length; x += Lanes.Count)
        {
            Vector<float> value = Vector.Load(light + x), share = Vector<float>.One;
            if (darkness is var (dark, unit))
            {
                Vector.Widen(value, out Vector<double> first, out Vector<double> second);
                share -= Vector.Narrow(Elementary.Exp((new Vector<double>(dark) - first) * unit), Elementary.Exp((new Vector<double>(dark) - second) * unit));
            }

            ((share * share) & Vector.GreaterThan<float>(share, new(1e-3f)) & Vector.Equals<float>(value, value)).Store(light + x);
        }

        new Span<float>(light - Outline, Outline).Fill(light[0]);
        new Span<float>(light + values.Length, Outline).Fill(light[values.Length - 1]);
    }

    /// <summary>Puts the differences along a row of the plane less its stripes into the room's weights, and a blurred copy into its smooth grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Slopes(float* values, int y, float* spare)
    {
        int width = room.Smooth.Width;
        float* noise = octaves[0].Band[y], light = octaves[0].Light[y], slopes = room.Weights[y];
        for (nint x = 0; x < width; x += Lanes.Count)
        {
            (Vector.Load(values + x) - Vector.SquareRoot(Vector.Load(light + x)) * Vector.Load(noise + x)).Store(spare + x);
        }

        Extend(spare, width);
        for (nint x = 0; x < width; x += Lanes.Count)
        {
            Vector<float> step = Vector.Load(spare + x) - Vector.Load(spare + x - 1);
            (step & Vector.Equals<float>(step, step)).Store(slopes + x);
        }

        Blur(slopes, room.Smooth[y], width);
    }

    /// <summary>Sums the slopes up to a row of the pyramid's first level. Those that are steep, or lie in or next to the dark, count less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(int y, float steep, PaddedGrid spare)
    {
        (int width, int height, _) = room.Smooth.Shape;
        float* here = room.Smooth[y], squares = spare[0], lasting = spare[1], rawSquares = spare[2], rawLasting = spare[3];
        float* above = room.Smooth[y < Persistence ? y + 2 * Persistence : y - Persistence], below = room.Smooth[y + Persistence < height ? y + Persistence : y - 2 * Persistence];
        for (nint x = 0; x < width; x += Lanes.Count)
        {
            Vector<float> before = Vector.Load(above + x), after = Vector.Load(below + x);
            (Vector.Load(here + x) * Vector.Load(here + x)).Store(rawSquares + x);
            (Vector.MinNative(before * before, after * after) & Vector.GreaterThan<float>(before * after, default)).Store(rawLasting + x);
        }

        Blur(rawSquares, squares, width);
        Blur(rawLasting, lasting, width);
        float* slopes = room.Weights[y], row = octaves[0].Band[y], light = octaves[0].Light[y];
        for (nint x = 0; x < width; x += Lanes.Count)
        {
            Vector<float> steepness = Vector.Load(squares + x) / (new Vector<float>(steep) + Persistent * Vector.Load(lasting + x));
            Vector<float> lit = Vector.MinNative(Vector.Load(light + x), Vector.MinNative(Vector.Load(light + x - Outline), Vector.Load(light + x + Outline)));
            (Vector.Load(slopes + x) * lit / (Vector<float>.One + steepness * steepness)).Store(slopes + x);
        }

        float sum = 0;
        for (nint x = 0; x < width; x++)
        {
            row[x] = sum += slopes[x];
        }
    }
}
