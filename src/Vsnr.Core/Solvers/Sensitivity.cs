using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// The norms of some merged filters' components over the whole grid, by Parseval's identity, and how they respond to
/// the weights c: with b̂_i = S_i y, ∂ log‖b_i‖ / ∂ log c_j = δ_ij - Σ |b̂_i|² S_j L/(1/β + TL) / Σ |b̂_i|².
/// </summary>
internal sealed unsafe class Sensitivity(int[] filters, MergedPower merged, RealFft fft, int workers, Arena arena)
{
    /// <summary>Lines are summed in blocks of this many, lane by lane, whatever the threads and the vector width.</summary>
    public const int BlockLines = 32;

    private readonly int count = filters.Length;
    private readonly Vector<float>* shares = arena.Take<Vector<float>>((long)workers * (filters.Length + 1) * fft.LineLength);
    private readonly Vector<float>* sums = arena.Take<Vector<float>>((long)fft.Tiles * BlocksPerTile(fft) * filters.Length * (filters.Length + 1));

    public int[] Filters => filters;

    public static int BlocksPerTile(RealFft fft) => (fft.LinesPerTile + BlockLines - 1) / BlockLines;

    public void Clear(int block) => new Span<Vector<float>>(Sums(block, 0), count * (count + 1)).Clear();

    /// <summary>Adds one line. <paramref name="y"/> and <paramref name="damping"/>, L/(1/β + TL), are divided by the pixel count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int block, int line, ComplexLanes* y, Vector<float>* damping, int worker)
    {
        long length = fft.LineLength;
        Vector<float>* share = shares + worker * (count + 1) * length, damped = share + count * length;
        for (int i = 0; i < count; i++)
        {
            merged.Share(filters[i], line, share + i * length);
        }

        for (int i = 0; i < count; i++)
        {
            Vector<float> energy = default;
            for (int k = 0; k < length; k++)
            {
                Vector<float> power = (y[k] * share[i * length + k]).Power;
                energy += power;
                damped[k] = power * damping[k];
            }

            Sums(block, i)[count] += energy;
            for (int j = 0; j < count; j++)
            {
                Vector<float> coupling = default;
                for (int k = 0; k < length; k++)
                {
                    coupling += damped[k] * share[j * length + k];
                }

                Sums(block, i)[j] += coupling;
            }
        }
    }

    /// <summary>The norm of the i-th watched component.</summary>
    public double Norm(int i) => Math.Sqrt(Total(i, count) * fft.Grid.Count);

    /// <summary>∂ log‖b_i‖ / ∂ log c_j.</summary>
    public double Slope(int i, int j) => (i == j ? 1 : 0) - Total(i, j) * fft.Grid.Count / Math.Max(Total(i, count), double.Epsilon);

    private Vector<float>* Sums(int block, int i) => sums + ((long)block * count + i) * (count + 1);

    private double Total(int i, int j)
    {
        double total = 0;
        int blocks = BlocksPerTile(fft);
        for (int kx = 0; kx < fft.Band; kx++)
        {
            int mirrors = kx == 0 || 2 * kx == fft.Grid.Width ? 1 : 2;
            for (int block = 0; block < blocks; block++)
            {
                total += mirrors * Sums(kx / Lanes.Count * blocks + block, i)[j][kx % Lanes.Count];
            }
        }

        return total;
    }
}
