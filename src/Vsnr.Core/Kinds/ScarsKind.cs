using Vsnr.Filters;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Simulation;

namespace Vsnr.Kinds;

/// <summary>A sharp <see cref="Shadow"/>.</summary>
internal sealed class ScarsKind : ShadowKind
{
    public override string Name => "scars";

    public override string Title => "Scars";

    public override string Help => "Parts of one to three lines with sharp sides, as a probe leaves when it jumps. No other pixel changes.";

    public override Filter Usual => new Shadow { Angle = 0, Sharp = true };

    public override bool MeasuresItself => true;

    protected override string[] Hidden => ["sharp", "length", "width"];

    public override bool Holds(Filter filter) => filter is Shadow { Sharp: true };

    public override string Sentence(Filter filter) => $"Scars that run {Phrases.Running(((Shadow)filter).Angle)}{Phrases.Fanned((Shadow)filter)}";

    public override PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena) => at =>
    {
        ScarSolver.Solve(at.Values, at.Z, at.Level, at.Team, bridges: at.Pass.Options.Marks);
        return Outcome.OneStep;
    };

    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas) => base.Draw((Shadow)straight with { Width = GaborPattern.Point }, white, canvas);
}
