using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.LineSolvers;

/// <summary>The memory that the octaves of a <see cref="StreakSolver"/> use in turn.</summary>
internal sealed unsafe class StreakRoom(Shape plane, int workers, Arena arena)
{
    private const int SpareRows = 4;
    private const int MedianSamples = 2000;

    // Only cells that are at least this well lit set a median.
    private const float WellLit = 0.3f;

    private readonly PaddedGrid[] spares = [.. Enumerable.Range(0, workers).Select(_ => new PaddedGrid(plane.Width, SpareRows, arena))];

    public PaddedGrid Smooth { get; } = new(plane.Width, plane.Height, arena);

    public PaddedGrid Weights { get; } = new(plane.Width, plane.Height, arena);

    /// <summary>The median of a grid over a sample of its well-lit cells; 0 if there are none.</summary>
    public static float Median(PaddedGrid values, PaddedGrid light)
    {
        Span<float> sample = stackalloc float[MedianSamples];
        int count = 0;
        for (int i = 0; i < MedianSamples; i++)
        {
            // Steps of the golden ratio fall in with no period of the image.
            (long y, int x) = ((long)i * values.Height / MedianSamples, (int)(i * 0.6180339887 % 1 * values.Width));
            sample[count] = values[y][x];
            count += light[y][x] > WellLit ? 1 : 0;
        }

        sample[..count].Sort();
        return count > 0 ? sample[count / 2] : 0;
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
