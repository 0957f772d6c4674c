namespace Vsnr.Estimation;

/// <summary>How the solver's q responds about the scene under one family of stripes. The constants were fitted on simulated cases.</summary>
/// <param name="Stiffness">h.</param>
/// <param name="Hardness">P over the density of the softer q of a <see cref="SlopeField"/>.</param>
/// <param name="Holding">The factor in h that is due to flat pixels.</param>
internal readonly record struct Linearisation(double Stiffness, double Hardness, double Holding)
{
    // For total variation on a plain scene: h times the typical |∇u|, and the hardness times ε².
    private const double UsualStiffness = 1.27;
    private const double UsualHardness = 2.45;

    // The typical |∇u| lies this far from the median towards the mean, in proportion: the errors are in the objects.
    private const double UnevenShare = 0.3;

    // A fibre along the stripes pulls with its full force, and hardly resists. P doubles this many times if fibres make
    // all of the mean slope.
    private const double FibreDoublings = 3;

    // h doubles this many times if flat pixels hold all stripes. They do not hold against shading, so for stripes with
    // steps of this many times the scene's it is half as often.
    private const double HeldDoublings = 3.8;
    private const double HalfHeld = 2;

    /// <param name="field">The scene after the pilot solve.</param>
    /// <param name="family">The stripes.</param>
    /// <param name="volume">Whether differences along z count too, so that a pixel that is flat in its plane holds nothing.</param>
    public static Linearisation Of(SlopeField field, Family family, bool volume)
    {
        if (field.IsLinear)
        {
            return new Linearisation(1, 1, 1);
        }

        double dominance = Math.Sqrt(family.StepVariance) / field.TypicalStep;
        double held = volume ? 0 : FlatLines.HeldShare(field, family.Direction, family.Main.Length);
        double holding = Math.Pow(2, HeldDoublings * held * held / (1 + dominance / HalfHeld));
        return new Linearisation(
            holding * UsualStiffness / (field.TypicalStep * Math.Pow(field.Unevenness, UnevenShare)),
            UsualHardness / (field.Knee * field.Knee) * Math.Pow(2, FibreDoublings * field.FibreShare(family.Direction)),
            holding);
    }
}
