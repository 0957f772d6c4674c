using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Simd;
using static Vsnr.LineSolvers.RowFilters;

namespace Vsnr.Estimation;

/// <summary>
/// How well one octave of a plane adds up along short rays, for each tilt off the columns and in each tile. The octave is divided by its
/// local size first, so that faint streaks in calm tissue count as much as the specimen's edges.
/// </summary>
internal sealed unsafe class TiltTable
{
    /// <summary>The tilts run from -<see cref="Tilts"/> to <see cref="Tilts"/> steps of this many columns a pixel.</summary>
    public const double Step = 0.025;

    public const int Tilts = 16;

    /// <summary>The tiles side by side.</summary>
    public const int Strips = 8;

    /// <summary>The lines that are averaged in each row.</summary>
    public const int Pool = 2;

    // The rows of a ray in each octave. At the greatest tilt it stays within a grid's margin.
    private static readonly int[] RayRows = [32, 32, 24, 16];

    private readonly float[,,] energies;

    private TiltTable(PaddedGrid band, int length, Team team)
    {
        Rows = (int)Math.Round(1.5 * (band.Height - length) / length) + 1;
        energies = new float[2 * Tilts + 1, Strips, Rows];
        team.For(Rows, (row, _) => Sum(band, row, (band.Height - length) * row / Math.Max(1, Rows - 1), length));
    }

    /// <summary>The tiles from top to bottom.</summary>
    public int Rows { get; }

    /// <summary>The tables of the octaves that a plane has room for, the finest first.</summary>
    public static TiltTable[] Of(RealGrid plane, Team team)
    {
        (int width, int height, _) = plane.Shape;
        using var arena = Arena.Allocate(memory => Enumerable.Range(0, 5).Select(_ => new PaddedGrid(width, height, memory)).ToArray(), out PaddedGrid[] grids);
        PaddedGrid level = grids[0];
        for (int y = 0; y < height; y++)
        {
            plane.Values(0, y).CopyTo(new Span<float>(level[y], width));
        }

        List<TiltTable> tables = [];
        foreach (int length in RayRows.TakeWhile(length => level.Height >= length && level.Width >= Pool * length))
        {
            PaddedGrid[] parts = [.. grids.Skip(1).Select(grid => grid.Part(level.Width, level.Height))];
            tables.Add(new TiltTable(Normalised(level, parts[0], parts[1], parts[2], parts[3][0]), length, team));
            for (int y = 0; y < level.Height / 2; y++)
            {
                Mix(0.5f, level[2 * y], 0.5f, level[2 * y + 1], parts[0][y], level.Width);
            }

            level = level.Part(level.Width / 2, level.Height / 2);
            for (int y = 0; y < level.Height; y++)
            {
                Halve(parts[0][y], level[y], 2 * level.Width);
            }
        }

        return [.. tables];
    }

    /// <summary>The energy of one tile. Tilts beyond the table count as its last.</summary>
    public double At(int tilt, int strip, int row) => energies[Math.Clamp(tilt, -Tilts, Tilts) + Tilts, strip, row];

    public double At(int tilt, int strip) => Enumerable.Range(0, Rows).Sum(row => At(tilt, strip, row));

    /// <summary>A level's finest octave over its local size: 0 in the dark, where pixels do not count, and beyond the ends of its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PaddedGrid Normalised(PaddedGrid level, PaddedGrid band, PaddedGrid energy, PaddedGrid light, float* spare)
    {
        int width = level.Width;
        for (int y = 0; y < level.Height; y++)
        {
            Blur(level[y], band[y], width);
            Blur(band[y], spare, width);
            Blur(spare, light[y], width);
            BlurTwice(light[y], spare, width);
            for (int x = 0; x < width; x += Lanes.Count)
            {
                Vector<float> value = Vector.Load(band[y] + x) - Vector.Load(light[y] + x);
                value.Store(band[y] + x);
                (value * value).Store(spare + x);
            }

            Blur(spare, energy[y], width);
            BlurTwice(energy[y], spare, width);
        }

        ToShares(light);
        Vector<float> floor = new(0.1f * StreakRoom.Median(energy, light) + 1e-8f);
        for (int y = 0; y < level.Height; y++)
        {
            float* row = band[y], above = energy[y - 1], here = energy[y], below = energy[y + 1], share = light[y];
            for (int x = 0; x < width; x += Lanes.Count)
            {
                Vector<float> size = Vector.SquareRoot(0.5f * Vector.Load(here + x) + 0.25f * (Vector.Load(above + x) + Vector.Load(below + x)) + floor);
                Vector<float> value = Vector.Load(row + x) * Vector.Load(share + x) / size;
                (value & Vector.Equals<float>(value, value)).Store(row + x);
            }

            new Span<float>(row - Lanes.Widest, Lanes.Widest).Clear();
            new Span<float>(row + width, Lanes.Widest).Clear();
        }

        return band;
    }

    /// <summary>Turns brightness into a weight, which is 0 in the darkest parts and near 1 from a tenth of the range on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToShares(PaddedGrid light)
    {
        float[] sample = StreakRoom.Sample(light, (_, _) => true);
        Array.Sort(sample);
        (float low, float high) = sample.Length == 0 ? (0, 0) : (sample[3 * sample.Length / 100], sample[99 * sample.Length / 100]);
        for (int y = 0; y < light.Height; y++)
        {
            for (int x = 0; x < light.Width; x += Lanes.Count)
            {
                Vector<float> above = Vector.Max(Vector.Load(light[y] + x) - new Vector<float>(low), default);
                (above / (above + new Vector<float>(0.03f * (high - low) + 1e-6f))).Store(light[y] + x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(PaddedGrid band, int row, int top, int length)
    {
        float[] squares = new float[band.Width + Lanes.Widest];
        float** starts = stackalloc float*[length];
        for (int tilt = -Tilts; tilt <= Tilts; tilt++)
        {
            for (int y = 0; y < length; y++)
            {
                starts[y] = band[top + y] + (int)Math.Round(Pool * Step * tilt * (y - (length - 1) / 2.0));
            }

            for (int x = 0; x < band.Width; x += Lanes.Count)
            {
                Vector<float> even = default, odd = default;
                for (int y = 0; y < length; y += 2)
                {
                    (even, odd) = (even + Vector.Load(starts[y] + x), odd + Vector.Load(starts[y + 1] + x));
                }

                ((even + odd) * (even + odd)).CopyTo(squares, x);
            }

            for (int strip = 0; strip < Strips; strip++)
            {
                float sum = 1e-6f;
                foreach (float square in squares.AsSpan((strip * band.Width / Strips)..((strip + 1) * band.Width / Strips)))
                {
                    sum += square;
                }

                energies[tilt + Tilts, strip, row] = sum;
            }
        }
    }
}
