using Vsnr.Filters;

namespace Vsnr.Solvers;

/// <summary>
/// Converts between what users give and the solver's weight c, which is for pixels divided by a scale and a kernel
/// divided by max |ψ̂|, and always removes more as it grows: the priors are ‖λ‖²/2c, ‖λ‖₁/c and |λ| ≤ c.
/// </summary>
/// <param name="Prior">The filter's prior.</param>
/// <param name="Model">The image's prior.</param>
/// <param name="Spectrum">The filter's spectrum.</param>
/// <param name="Scale">What the pixels were divided by.</param>
internal readonly record struct Weights(Prior Prior, Model Model, FilterSpectrum Spectrum, double Scale)
{
    /// <summary>A weight at which all that a filter can express is removed, and floats still hold its products.</summary>
    public const double Largest = 1e14;

    /// <summary>c · α for the l2 and l1 priors, and c / α for linf.</summary>
    private double Unit => Prior switch
    {
        Prior.L2 => Spectrum.Peak * Spectrum.Peak / (Model == Model.TV ? Scale : 1),
        Prior.L1 => Spectrum.Peak * (Model == Model.TV ? 1 : Scale),
        _ => Spectrum.Peak / Scale,
    };

    public double FromAlpha(double alpha) => Prior == Prior.LInf ? Unit * alpha : Unit / alpha;

    public double ToAlpha(double weight) => Prior == Prior.LInf ? weight / Unit : Unit / weight;

    /// <summary>
    /// For l2 and linf, the weight at which the paper's kind of bound on ‖b‖ is level · ‖u0‖. No such bound holds for
    /// l1, where α = ‖∇ψ‖₁ / (1 + level), because from ‖∇ψ‖₁ up nothing is removed.
    /// </summary>
    /// <param name="level">η.</param>
    /// <param name="rms">‖u0‖ / √n, in the pixels' unit.</param>
    public double FromLevel(double level, double rms)
    {
        if (level == 0 || Spectrum.MaxPowerLaplacian == 0)
        {
            return 0;
        }

        return (Prior, Model) switch
        {
            (Prior.L2, Model.TV) => level * (rms / Scale) / Spectrum.MaxPowerDifference,
            (Prior.L2, _) => level / Spectrum.MaxPowerLaplacian,
            (Prior.L1, _) => (1 + level) / ((SampledSpectrum)Spectrum).Variation,
            _ => level * (rms / Scale),
        };
    }
}
