using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>
/// Sums the normal equations of observations that each depend on two neighbouring parameters, and on all of the last ones.
/// Each pair of neighbours has a small dense block, to which an observation is added a vector at a time.
/// </summary>
/// <param name="used">The parameters that one observation depends on.</param>
internal sealed class NormalEquations(int used)
{
    // Row a of a block holds its products with the slopes up to a. The row after those holds the descent.
    private readonly List<double[]> blocks = [];

    /// <summary>The length that <see cref="Add"/> needs of the slopes.</summary>
    public int Room { get; } = Lanes.RoundUp(used, Vector<double>.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Add(int first, ReadOnlySpan<double> slopes, double weight, double residual)
    {
        while (blocks.Count <= first)
        {
            blocks.Add(new double[(used + 1) * Room]);
        }

        fixed (double* block = blocks[first], values = slopes[..Room])
        {
            double* row = block;
            for (nint a = 0, rows = weight > 0 ? used + 1 : 0, room = Room; a < rows; a++, row += room)
            {
                Vector<double> factor = new(weight * (a + 1 < rows ? values[a] : residual));
                for (nint b = 0; b <= a && b < room; b += Vector<double>.Count)
                {
                    (Vector.Load(row + b) + factor * Vector.Load(values + b)).Store(row + b);
                }
            }
        }
    }

    /// <summary>Adds to the lower half of the curvature, and to the descent.</summary>
    public void AddTo(double[,] curvature, double[] descent)
    {
        for (int first = 0; first < blocks.Count; first++)
        {
            int Index(int slope) => slope < 2 ? first + slope : descent.Length - used + slope;
            for (int a = 0; a < used; a++)
            {
                descent[Index(a)] += blocks[first][used * Room + a];
                for (int b = 0; b <= a; b++)
                {
                    curvature[Index(a), Index(b)] += blocks[first][a * Room + b];
                }
            }
        }
    }
}
