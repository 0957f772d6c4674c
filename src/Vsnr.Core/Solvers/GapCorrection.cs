using System.Numerics;
using System.Runtime.CompilerServices;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// Takes the differences along the last axis that touch the padding out of the spectral step. ADMM only damps a
/// difference that does not count, so the padding would hang on the image's edges like a weight, and settle very
/// slowly. On each line this is a change of low rank, L - (1 - ε)VV†, where V† takes those differences. By
/// Woodbury's identity it equals adding (1 - ε) V M⁻¹ V†b₀ to the right-hand side, where b₀ is b - c without
/// the change, G the gain, and M = I - (1 - ε)V†GV, a Toeplitz matrix.
/// </summary>
internal sealed unsafe class GapCorrection(GridLayout layout, RealFft fft, int workers, Arena arena)
{
    // ε, the share of their weight that the differences keep. It bounds the condition of M for floats.
    private const float Remainder = 1e-3f;

    // Below this βT the noise at a frequency hardly feels the differences at all.
    private const float Faint = 2e-5f;

    private readonly int first = layout.Image[layout.Dimensions - 1] - 1;
    private readonly int count = fft.LineLength - layout.Image[layout.Dimensions - 1] + 1;
    private readonly ComplexLanes* scratch = arena.Take<ComplexLanes>(5L * workers * fft.LineLength);

    /// <summary>Whether there is padding on the last axis, and little enough that M is cheap beside the transforms.</summary>
    public static bool Suits(GridLayout layout)
    {
        long length = layout.Grid[layout.Dimensions - 1], gap = length - layout.Image[layout.Dimensions - 1];
        return gap > 0 && gap * gap <= (8 * layout.Band <= RealFft.FullBand(layout.Grid) ? 32 : 4) * length;
    }

    /// <summary>Corrects one line of r̂ - Lm.</summary>
    /// <param name="values">The line.</param>
    /// <param name="prior">m.</param>
    /// <param name="power">T.</param>
    /// <param name="resolvent">1 / (1/β + TL), and 0 at the mean.</param>
    /// <param name="across">The other axes' part of L.</param>
    /// <param name="beta">β.</param>
    /// <param name="worker">Whose scratch to use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(
        ComplexLanes* values, ComplexLanes* prior, Vector<float>* power, Vector<float>* resolvent, Vector<float> across, float beta, int worker)
    {
        int n = fft.LineLength;
        Vector<float> largest = default, inverseBeta = new(1 / beta), kept = new(Remainder), freed = new(1 - Remainder);
        for (int i = 0; i < n; i++)
        {
            largest = Vector.MaxNative(largest, power[i]);
        }

        Vector<float> matters = Vector.GreaterThan<float>(largest, inverseBeta * Faint);
        if (matters == Vector<float>.Zero)
        {
            return;
        }

        // M's spectrum is built from 1 - G|d̂|², which has no cancellation, and is 1 at frequency 0 (position 0).
        ComplexLanes* noise = scratch + 5L * worker * n, matrix = noise + n, jumps = matrix + n;
        for (int i = 0; i < n; i++)
        {
            noise[i] = prior[i].PlusScaled(resolvent[i] * power[i], values[i]);
            matrix[i] = new(Vector.MultiplyAddEstimate(power[i], across, inverseBeta) * resolvent[i] * freed + kept, default);
        }

        matrix[0] = ComplexLanes.All(1, 0);
        fft.InverseLine(noise, worker);
        fft.InverseLine(matrix, worker);
        for (int j = 0; j < count; j++)
        {
            jumps[j] = noise[(first + j + 1) % n] - noise[first + j];
        }

        SolveToeplitz(matrix, jumps, jumps + n, jumps + 2 * n);
        float weight = layout.DifferenceWeights[layout.Dimensions - 1];
        Vector<float> scale = freed * (weight * weight) & matters;
        new Span<ComplexLanes>(noise, n).Clear();
        for (int j = 0; j < count; j++)
        {
            noise[(first + j + 1) % n] += jumps[j] * scale;
            noise[first + j] -= jumps[j] * scale;
        }

        fft.ForwardLine(noise, worker);
        for (int i = 1; i < n; i++)
        {
            values[i] += noise[i];
        }
    }

    /// <summary>Levinson's recursion for the Hermitian matrix whose first column is <paramref name="column"/>, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveToeplitz(ComplexLanes* column, ComplexLanes* x, ComplexLanes* predictor, ComplexLanes* next)
    {
        // The leading block of order k + 1 takes the predictor, which starts with 1, to (error, 0, ..., 0).
        Vector<float> error = column[0].Re;
        predictor[0] = ComplexLanes.All(1, 0);
        x[0] *= Vector<float>.One / error;
        for (int k = 1; k < count; k++)
        {
            ComplexLanes overshoot = default, residual = x[k];
            for (int j = 0; j < k; j++)
            {
                overshoot += column[k - j] * predictor[j];
                residual -= column[k - j] * x[j];
            }

            ComplexLanes reflection = overshoot * (Vector<float>.One / error);
            error *= Vector<float>.One - reflection.Power;
            residual *= Vector<float>.One / error;
            predictor[k] = x[k] = default;
            for (int j = 0; j <= k; j++)
            {
                next[j] = predictor[j] - reflection * predictor[k - j].Conjugate;
                x[k - j] += residual * next[j].Conjugate;
            }

            ComplexLanes* spare = predictor;
            predictor = next;
            next = spare;
        }
    }
}
