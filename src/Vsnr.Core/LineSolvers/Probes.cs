namespace Vsnr.LineSolvers;

/// <summary>The places at which a plane's usual values are measured.</summary>
internal static class Probes
{
    /// <summary>They go evenly through the columns, and through the rows by the golden ratio. There are none without rows.</summary>
    public static IEnumerable<(int X, int Y)> Over(int columns, int rows, int count = 4096) =>
        Enumerable.Range(0, rows > 0 ? count : 0).Select(i => ((int)((long)i * columns / count), (int)(i * 0.618034 % 1 * rows)));
}
