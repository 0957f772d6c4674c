using Vsnr.Comparing;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Waver"/>.</summary>
internal sealed class WaverKind : StripeKind
{
    public override string Name => "waver";

    public override string Title => "Wavering lines";

    public override string Help => "Rows or columns of a movie that waver from frame to frame, while the scene holds still.";

    public override Filter Usual => new Waver();

    public override bool MeasuresItself => true;

    public override bool ComparesPlanes => true;

    protected override string[] Hidden => ["fan", "bin"];

    public override string Sentence(Filter filter) => $"Whole {Phrases.LinesAt(((Waver)filter).Angle)} that waver from frame to frame";

    public override void Compare(Filter filter, Problem planes, int z, double level, double[][] noise, Team team) =>
        WaverSolver.Solve(planes, z, (Waver)filter, level, noise, team);

    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas) => new Lines().Kind.Draw(new Lines { Width = 2 }, white, canvas);

    protected override Setting<Filter>[] Shaping() =>
    [
        Angle.About("Degrees: 0 for rows, 90 for columns.", "degrees") with { Rule = new(angle => angle % 90 == 0, "a multiple of 90") },
        Count<Waver>("frames", new Waver().Frames, w => w.Frames, (w, v) => w with { Frames = v }).From(1, Limits.Reach)
            .About("Frames on each side that a frame is compared with.", "planes"),
        Optional<Waver>("black", w => w.Black, (w, v) => w with { Black = v }).Advanced()
            .About("The value of a pixel that got no light. If it is set, the lines' gains waver, and otherwise their offsets."),
        .. OnSingleLines("waver"),
    ];
}
