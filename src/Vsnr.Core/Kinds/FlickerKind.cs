using Vsnr.Comparing;
using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Flicker"/>.</summary>
internal sealed class FlickerKind : Kind
{
    public override string Name => "flicker";

    public override string Title => "Section flicker";

    public override string Help => "Sections that each have their own brightness and contrast. Slow changes through the stack stay.";

    public override Filter Usual => new Flicker();

    public override bool MeasuresItself => true;

    public override bool ComparesPlanes => true;

    public override string Sentence(Filter filter) => "Differences in brightness and contrast from one section to the next";

    public override (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror) => (new Shear(image, 90, 0), filter);

    public override void Compare(Filter filter, Problem planes, int z, double level, double[][] noise, Team team) =>
        FlickerSolver.Solve(planes, z, ((Flicker)filter).Sections, level, noise, team);

    /// <summary>Each plane is brighter or darker all over.</summary>
    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas)
    {
        WhiteNoise offsets = white with { Distribution = NoiseDistribution.Gaussian };
        canvas.Grid.Fill(canvas.Grid.Values, (z, _, row) => row.Fill((float)offsets[z]));
        return canvas.Grid.Values;
    }

    protected override Setting<Filter>[] Shaping() =>
    [
        Count<Flicker>("sections", new Flicker().Sections, f => f.Sections, (f, v) => f with { Sections = v }).From(1, Limits.Reach)
            .About("Sections on each side that a section is compared with. Changes that are slower than this stay.", "planes"),
    ];
}
