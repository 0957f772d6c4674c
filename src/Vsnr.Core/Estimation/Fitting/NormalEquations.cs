using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vsnr.Simd;

namespace Vsnr.Estimation;

/// <summary>
/// The normal equations of observations that each depend on two neighbouring parameters, and on all of the last ones.
/// The observations of one pair of neighbours make a small dense block, whose rows are summed in registers.
/// </summary>
internal sealed class NormalEquations
{
    // The products that are summed at once.
    private const int Group = 12;

    private readonly int[][] members;
    private readonly int used, room;

    // For each observation: its slopes, and after their room its residual and its weight.
    private readonly double[] rows;

    /// <param name="members">For each first parameter, the observations that count.</param>
    /// <param name="observations">The number of all observations.</param>
    /// <param name="used">The parameters that one of them depends on.</param>
    /// <param name="count">The number of all parameters.</param>
    public NormalEquations(int[][] members, int observations, int used, int count)
    {
        (this.members, this.used, room) = (members, used, Lanes.RoundUp(used, Group));
        (rows, Curvature, Descent) = (new double[observations * (room + 2)], new double[count, count], new double[count]);
    }

    /// <summary>Only its lower half is kept.</summary>
    public double[,] Curvature { get; }

    public double[] Descent { get; }

    /// <summary>Notes an observation, and returns the room for its slopes.</summary>
    public Span<double> Set(int observation, double weight, double residual)
    {
        Span<double> row = rows.AsSpan(observation * (room + 2), room + 2);
        (row[room], row[room + 1]) = (residual, weight);
        return row;
    }

    /// <summary>Makes the curvature and the descent those of the observations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum()
    {
        Array.Clear(Curvature);
        Array.Clear(Descent);
        Span<double> sums = stackalloc double[room];
        for (int first = 0; first < members.Length; first++)
        {
            int Index(int slope) => slope < 2 ? first + slope : Descent.Length - used + slope;
            for (int a = 0; a <= used && members[first].Length > 0; a++)
            {
                int last = Math.Min(a, used - 1);
                for (int b = 0; b <= last; b += Group)
                {
                    Products(members[first], a < used ? a : room, b, sums[b..]);
                }

                for (int b = 0; b <= last; b++)
                {
                    (a < used ? ref Curvature[Index(a), Index(b)] : ref Descent[Index(b)]) += sums[b];
                }
            }
        }
    }

    /// <summary>The step with Levenberg's damping, by Cholesky's factorisation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(double damping)
    {
        int count = Descent.Length;
        double[] lower = new double[count * count], step = [.. Descent];
        for (int i = 0; i < count; i++)
        {
            Span<double> row = lower.AsSpan(i * count, i + 1);
            for (int j = 0; j <= i; j++)
            {
                double rest = (j < i ? Curvature[i, j] : Curvature[i, i] * (1 + 1e-9) + damping) - Sums.Dot(row[..j], lower.AsSpan(j * count, j));
                row[j] = j < i ? rest / lower[j * count + j] : Math.Sqrt(rest);
            }

            step[i] = (step[i] - Sums.Dot(row[..i], step)) / row[i];
        }

        for (int i = count - 1; i >= 0; i--)
        {
            step[i] /= lower[i * count + i];
            for (int j = 0; j < i; j++)
            {
                step[j] -= lower[i * count + j] * step[i];
            }
        }

        return step;
    }

    /// <summary>The weighted sums, over some observations, of one column times a group of others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe void Products(int[] observations, int column, int from, Span<double> sums)
    {
        Vector256<double> a = default, b = default, c = default;
        fixed (double* all = rows)
        {
            foreach (int observation in observations)
            {
                double* row = all + observation * (room + 2), group = row + from;
                var factor = Vector256.Create(row[room + 1] * row[column]);
                (a, b, c) = (a + factor * Vector256.Load(group), b + factor * Vector256.Load(group + 4), c + factor * Vector256.Load(group + 8));
            }
        }

        a.CopyTo(sums);
        b.CopyTo(sums[4..]);
        c.CopyTo(sums[8..]);
    }
}
