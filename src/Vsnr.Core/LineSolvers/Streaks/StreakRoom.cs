using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>The memory that the octaves of a <see cref="StreakSolver"/> use in turn.</summary>
internal sealed unsafe class StreakRoom(Shape plane, int workers, Arena arena)
{
    private const int SpareRows = 4;
    private const int Samples = 2000;

    // Only cells that are at least this well lit set a median.
    private const float WellLit = 0.3f;

    private readonly PaddedGrid[] spares = [.. Enumerable.Range(0, workers).Select(_ => new PaddedGrid(plane.Width, SpareRows, arena))];

    public PaddedGrid Smooth { get; } = new(plane.Width, plane.Height, arena);

    public PaddedGrid Weights { get; } = new(plane.Width, plane.Height, arena);

    /// <summary>The median size of a grid's values in its well-lit cells; 0 if there are none.</summary>
    public static float Median(PaddedGrid values, PaddedGrid light) =>
        Sample(values, (x, y) => light[y][x] > WellLit) is [_, ..] sample ? Statistics.Median(Array.ConvertAll(sample, Math.Abs)) : 0;

    /// <summary>Values from all over a grid, in the cells that count and are not NaN.</summary>
    public static float[] Sample(PaddedGrid values, Func<int, int, bool> counts)
    {
        List<float> sample = new(Samples);
        for (int i = 0; i < Samples; i++)
        {
            // Steps of the golden ratio fall in with no period of the image.
            double turns = i * 0.6180339887;
            (int x, int y) = ((int)((turns - (int)turns) * values.Width), (int)((long)i * values.Height / Samples));
            if (counts(x, y) && !float.IsNaN(values[y][x]))
            {
                sample.Add(values[y][x]);
            }
        }

        return [.. sample];
    }

    /// <summary>Runs body(row, spare) for so many rows. The spare rows are the thread's own.</summary>
    public void ForRows(int count, Team team, Action<int, PaddedGrid> body) => Bands.For(new Shape(1, count, 1), team, (band, worker) =>
    {
        for (int y = band.First; y < band.First + band.Count; y++)
        {
            body(y, spares[worker]);
        }
    });
}
