using Vsnr.Execution;
using Vsnr.Memory;

namespace Vsnr.Pipeline;

/// <summary>A kind's own solver, which replaces a plane by its noise.</summary>
internal delegate Outcome PlaneSolver(StraightPlane plane);

/// <summary>One plane whose stripes run down the columns, away from where they start.</summary>
/// <param name="Values">The signal, NaN where it does not count.</param>
/// <param name="Pixels">The same grid; or, for a kind that <see cref="Kind.ScalesPixels"/>, one that holds the protected pixels too.</param>
/// <param name="Z">Which of the grid's planes it is.</param>
/// <param name="Pass">The warp that straightened it, and the options.</param>
/// <param name="Level">The filter's level times the strength; 1 is the usual amount.</param>
/// <param name="Scale">What the values are in the signal's unit.</param>
/// <param name="Domain">How the pixels became the signal.</param>
/// <param name="Team">The threads.</param>
/// <param name="Progress">Takes the share of the plane that is done.</param>
internal readonly record struct StraightPlane(RealGrid Values, RealGrid Pixels, int Z, Pass Pass, double Level, PixelScale Scale, Domain Domain, Team Team, Action<double> Progress);
