using Vsnr.Memory;

namespace Vsnr.Theory;

/// <summary>
/// The paper's lower bound ‖b‖ ≥ min|ψ̂| ‖b₁‖ / (α ‖A⁺b₁‖∞), with A = Ψᵀ∇ᵀ and b₁ = Ψ⁻¹(u0 - mean). Its proof needs
/// α ≥ 1 / ‖A⁺b₁‖∞. Below that, α A⁺b₁ solves the dual problem, and so b is u0 - mean.
/// </summary>
/// <param name="Threshold">1 / ‖A⁺b₁‖∞.</param>
/// <param name="AtThreshold">The bound there.</param>
internal readonly record struct LowerBound(double Threshold, double AtThreshold)
{
    // The bound divides by ψ̂. Below this share of its largest power, a float transform knows it to 0.1 % at best.
    private const double Vanishing = 1e-8;

    /// <summary>Null where the bound's conditions are not met.</summary>
    /// <param name="norms">The filter's, whose transform is in spectrum 0.</param>
    /// <param name="signal">The image.</param>
    /// <param name="normalised">The image as <see cref="Observation.Load"/> wrote it.</param>
    /// <param name="grid">A grid with two spectra.</param>
    /// <param name="differences">Its differences.</param>
    public static LowerBound? Of(FilterNorms norms, Observation signal, RealGrid normalised, FourierGrid grid, Differences differences)
    {
        if (!signal.IsWhole || signal.Spread == 0 || norms.MinPower < Vanishing * norms.MaxPower)
        {
            return null;
        }

        // A⁺b₁ = ∇φ, where φ̂ = û0 / (|ψ̂|² L).
        grid.Fill(grid.Values, (z, y, row) => normalised.Values(z, y).CopyTo(row));
        grid.Forward(1);
        double count = grid.Shape.Count, energy = 0;
        foreach (Frequency at in grid.Frequencies())
        {
            double gain = at.IsZero ? 0 : norms.MinPower / grid.Power(0, at);
            energy += (at.X == 0 || 2 * at.X == grid.Shape.Width ? 1 : 2) * grid.Power(1, at) * gain / count;
            grid[1, at] *= at.IsZero ? 0 : gain / differences.Laplacian(at) / count;
        }

        grid.Inverse(1, grid.Values);
        double longest = grid.RowsOf(grid.Shape).Max(row => differences.LongestGradient(grid.Values, row.Z, row.Y));
        double threshold = norms.Amplitude * norms.Amplitude * norms.MinPower / (signal.Spread * longest);
        return double.IsFinite(threshold) ? new LowerBound(threshold, signal.Spread * Math.Sqrt(energy)) : null;
    }

    public double At(double alpha) => alpha >= Threshold ? AtThreshold * Threshold / alpha : double.NaN;
}
