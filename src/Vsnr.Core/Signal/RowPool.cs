using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Signal;

/// <summary>Averages neighbouring rows of a grid.</summary>
internal static unsafe class RowPool
{
    /// <summary>
    /// The mean of so many rows from the first, or of those that are left, in whole vectors. It is NaN if one of them is, since a mean of
    /// other rows than its neighbours' would show as a step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mean(RealGrid grid, int z, int first, int count, float* mean)
    {
        count = Math.Min(count, grid.Shape.Height - first);
        float* top = grid.Row(z, first);
        Vector<float> share = new(1f / count);
        for (nint x = 0, pitch = grid.Pitch; x < pitch; x += Lanes.Count)
        {
            Vector<float> sum = Vector.Load(top + x);
            for (nint i = 1; i < count; i++)
            {
                sum += Vector.Load(top + i * pitch + x);
            }

            (sum * share).Store(mean + x);
        }
    }
}
