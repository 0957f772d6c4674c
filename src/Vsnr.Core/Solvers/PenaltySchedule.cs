namespace Vsnr.Solvers;

/// <summary>
/// The penalty schedule of <see cref="StepSize"/>. These gave the fewest iterations on the tuning set of the quality benchmark and on
/// further cases like it.
/// </summary>
/// <param name="Stiff">The largest β, before it is scaled to the problem.</param>
/// <param name="Climb">The iterations from the soft end to the stiff one. Quicker cycles would stir up more error than they take out.</param>
/// <param name="SoftRho">ρ at the start of the first climb.</param>
/// <param name="Rough">The flatness at which β turns back.</param>
/// <param name="Flat">
/// The flatness from which β falls only a little: an error in the dual variable moves the noise by that error over β, which
/// in flat areas would undo what was gained.
/// </param>
/// <param name="ShallowFall">That little, as a share of the climb. Later, slower falls go deeper.</param>
/// <param name="CorrectsPadding">Whether there is a <see cref="PaddingCorrection"/> to use.</param>
/// <param name="Faint">The power by which β grows as the noise's gradient falls below the image's.</param>
/// <param name="Hasty">Whether the step is stiff before the coarse part of the noise has settled, which then stands still.</param>
/// <param name="StiffRho">ρ from the end of the first climb on.</param>
/// <param name="Steep">The further power by which β falls as the noise's gradient rises above the image's, under long kernels.</param>
internal sealed record PenaltySchedule(
    double Stiff, double Climb, double SoftRho, double Rough, double Flat, double ShallowFall, bool CorrectsPadding, double Faint = 0, bool Hasty = false,
    double StiffRho = 1.92, double Steep = 0)
{
    /// <summary>Leaves the padding and the split filters time to follow.</summary>
    public static PenaltySchedule Gentle { get; } = new(Stiff: 15, Climb: 27, SoftRho: 1.68, Rough: 0.24, Flat: 0.42, ShallowFall: 0.27, CorrectsPadding: false);

    /// <summary>For whole lines, where nothing has to follow, and lines through flat pixels settle only under a stiff step.</summary>
    public static PenaltySchedule Quick { get; } = Gentle with { Stiff = 19, Climb = 9, Rough = 0.32, Flat = 0.56, Faint = 0.25, Hasty = true };

    /// <summary>For sparse sources, which have far to go and move only under a soft step. Turning back early would stir them up.</summary>
    public static PenaltySchedule Sparse { get; } = Gentle with { Stiff = 10, Climb = 50, Rough = 0, StiffRho = 1.85, Steep = 0.4 };

    /// <summary>For padding that gets the coarse-grid correction, and so needs no soft step.</summary>
    public static PenaltySchedule Brisk { get; } = new(Stiff: 23, Climb: 20, SoftRho: 1.6, Rough: 0.12, Flat: 0.28, ShallowFall: 0.38, CorrectsPadding: true);
}
