using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Pickup"/>.</summary>
internal sealed class PickupKind : StripeKind
{
    public override string Name => "pickup";

    public override string Title => "Pick-up";

    public override string Help => "Electrical pick-up in a scanned image: a wave along the scan lines, whose phase may be new in each.";

    public override Filter Usual => new Pickup();

    public override bool MeasuresItself => true;

    public override string Sentence(Filter filter) =>
        $"Electrical pick-up that runs {Phrases.Running(((Pickup)filter).Angle)}, {Phrases.Pixels(((Pickup)filter).Period, 4)} from crest to crest";

    public override Course? CourseOf(Filter filter, Shape plane) => base.CourseOf(filter, plane)!.Value with { Period = ((Pickup)filter).Period };

    public override PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena) => at =>
    {
        PickupSolver.Solve(at.Values, at.Z, ((Pickup)straight).Period, at.Level, at.Team);
        return Outcome.OneStep;
    };

    /// <summary>Waves of equal size, each column with a phase of its own.</summary>
    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas)
    {
        canvas.Grid.Fill(canvas.Grid.Values, (z, y, row) =>
        {
            WhiteNoise phases = white.Branch(z) with { Distribution = NoiseDistribution.Bernoulli, Gamma = 1 };
            double cycles = y / ((Pickup)straight).Period;
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (float)double.CosPi(2 * cycles + phases[x]);
            }
        });
        return canvas.Grid.Values;
    }

    protected override Setting<Filter>[] Shaping() =>
    [
        Number<Pickup>("period", p => p.Period, (p, v) => p with { Period = v }).From(2, Limits.Side)
            .About("Pixels from crest to crest along a line. A wave that is no sine takes a filter for each harmonic.", "pixels"),
        Angle.About("Degrees of the scan lines: 0 along rows, 90 along columns.", "degrees"),
        .. OfStripes,
    ];
}
