using Vsnr.Execution;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary><see cref="Lines"/> that each have their own offset. Their gains and bars share its solver.</summary>
internal class LinesKind : StripeKind
{
    public override string Name => "lines";

    public sealed override string Type => "lines";

    public override string Title => "Line offsets";

    public override string Help => "Whole rows or columns that are each too bright or too dark by their own amount, which may drift from line to line.";

    public override Filter Usual => new Lines();

    public override bool MeasuresItself => true;

    protected override string[] Hidden => ["gain", "period"];

    public override string Sentence(Filter filter)
    {
        var lines = (Lines)filter;
        return $"Whole {Phrases.LinesAt(lines.Angle)}{Phrases.Fanned(lines)} that each have their own offset{(lines.Drift > 0 ? ", which drifts" : "")}";
    }

    public override bool ScalesPixels(Filter filter) => ((Lines)filter).Gain;

    public override PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena) => at =>
    {
        LinesSolver.Solve(at.Values, at.Z, (Lines)straight, at.Level, at.Team, at.Pixels);
        return Outcome.OneStep;
    };

    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas)
    {
        RealGrid values = canvas.Grid.Values;
        float[][] errors = [.. Enumerable.Range(0, values.Shape.Depth).Select(z => Errors((Lines)straight, white.Branch(z), values.Shape.Width))];
        canvas.Grid.Fill(values, (z, _, row) => errors[z].CopyTo(row));
        return values;
    }

    public override void Modulate(Filter straight, Problem clean, RealGrid noise, Team team) =>
        team.For(((Lines)straight).Gain ? noise.Shape.Depth : 0, (z, _) => LineErrors.MultiplyByContrast(clean, z, noise));

    /// <summary>One simulated value for each line.</summary>
    protected virtual float[] Errors(Lines lines, WhiteNoise white, int count) => LineErrors.Draw(lines, white, count);

    protected override Setting<Filter>[] Shaping() =>
    [
        Number<Lines>("width", l => l.Width, (l, v) => l with { Width = v }).From(0, Limits.Side).Advanced()
            .About("Pixels over which neighbouring lines are alike; 0 if they are not.", "pixels"),
        Angle,
        Switch<Lines>("gain", l => l.Gain, (l, v) => l with { Gain = v }).Titled("Each line has a gain")
            .About("Removes the lines' gains, and not their offsets. Two filters remove both."),
        Number<Lines>("drift", l => l.Drift, (l, v) => l with { Drift = v }).From(0, Limits.Side)
            .About("If the lines wander, the size of their steps over that of their own errors; otherwise 0."),
        Number<Lines>("period", l => l.Period, (l, v) => l with { Period = v }).From(2, Limits.Side).OrZero()
            .About("Pixels after which the lines repeat, as bars do; 0 if they do not.", "pixels"),
        .. OfStripes,
    ];
}
