using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Sharpens the estimate of an angle and a fan, by how well the differences across the stripes add up along them.</summary>
internal static class Alignment
{
    /// <param name="planes">Where the stripes are.</param>
    /// <param name="angle">The estimate.</param>
    /// <param name="fan">Likewise. A fan of 0 stays 0.</param>
    /// <param name="error">About how many degrees they may be off.</param>
    /// <param name="piece">The pixels over which a stripe stays the same.</param>
    /// <param name="team">The threads.</param>
    public static (double Angle, double Fan) Refine(Problem planes, double angle, double fan, double error, int piece, Team team)
    {
        double Energy(double turned, double spread)
        {
            using var view = StraightView.Along(planes, turned, team, spread);
            return Enumerable.Range(0, planes.Shape.Depth).Sum(z => Summed(view.Values, z, piece));
        }

        for (double step = error, best = Energy(angle, fan); step * piece > 15; step /= 2)
        {
            (angle, best) = Climb(angle, best, step, value => Energy(value, fan));
            (fan, best) = fan == 0 ? (0, best) : Climb(fan, best, 2 * step, value => Math.Abs(value) > Limits.Fan ? 0 : Energy(angle, value));
        }

        return (Math.Round(angle, 2), Math.Round(fan, 1));
    }

    /// <summary>The best of a value and its two neighbours.</summary>
    private static (double Value, double Energy) Climb(double value, double known, double step, Func<double, double> energy) =>
        energy(value + step) is var above && above > known ? (value + step, above) : energy(value - step) is var below && below > known ? (value - step, below) : (value, known);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe double Summed(RealGrid values, int z, int piece)
    {
        (int width, int height, _) = values.Shape;
        float[] sums = new float[width + Vector<float>.Count];
        double energy = 0;
        for (int y = 0; y < height; y++)
        {
            float* row = values.Row(z, y);
            for (int x = 0; x < width - 1; x += Vector<float>.Count)
            {
                Vector<float> step = Vector.Load(row + x + 1) - Vector.Load(row + x);
                (new Vector<float>(sums, x) + (Vector.ClampNative(step, -Vector<float>.One, Vector<float>.One) & Vector.Equals<float>(step, step))).CopyTo(sums, x);
            }

            if ((y + 1) % piece == 0 || y + 1 == height)
            {
                energy += sums.Sum(sum => (double)sum * sum);
                Array.Clear(sums);
            }
        }

        return energy;
    }
}
