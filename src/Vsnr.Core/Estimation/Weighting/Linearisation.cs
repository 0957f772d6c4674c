using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>How the solver's q responds about the scene under one family of stripes.</summary>
/// <param name="Stiffness">h.</param>
/// <param name="Hardness">P over the density of the softer q of a <see cref="SlopeField"/>.</param>
internal readonly record struct Linearisation(double Stiffness, double Hardness)
{
    /// <param name="field">The scene after the pilot solve.</param>
    /// <param name="along">The stripes' direction.</param>
    public static Linearisation Of(SlopeField field, Direction along) => field.IsLinear ? new(1, 1) : new(
        UsualStiffness / (field.TypicalStep * Math.Pow(field.Unevenness, UnevenShare)),
        UsualHardness / (field.Knee * field.Knee) * Math.Pow(2, FibreDoublings * field.FibreShare(along)));
}
