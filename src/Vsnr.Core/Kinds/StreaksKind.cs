using Vsnr.Filters;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Streaks"/>.</summary>
internal sealed class StreaksKind : StripeKind
{
    public override string Name => "streaks";

    public override string Title => "Streaks of every width";

    public override string Help => "Stripes of every width whose strength varies from place to place, such as the shadows in a light-sheet image of an embryo.";

    public override Filter Usual => new Streaks();

    public override bool MeasuresItself => true;

    public override string Sentence(Filter filter) =>
        $"Streaks of every width that run {Phrases.Running(((Streaks)filter).Angle)}{Phrases.Fanned((Streaks)filter)}";

    public override (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror)
    {
        var streaks = (Streaks)filter;
        return Sheared(streaks with { Width = streaks.Width ?? Math.Max(24, Math.Min(image.Width, image.Height) / 20.0) }, image, mirror, StreakSolver.Pool);
    }

    public override PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena)
    {
        StreakSolver solver = new(plane, ((Streaks)straight).Width!.Value, workers, arena);
        return at =>
        {
            solver.Solve(at.Values, at.Z, at.Level, at.Domain.IsGain ? ((Math.Log(at.Domain.Pedestal) - at.Scale.Centre) / at.Scale.Unit, at.Scale.Unit) : null, at.Team);
            return Outcome.OneStep;
        };
    }

    /// <summary>Equally strong stripes in every second octave, the wider ones longer, under one smooth envelope.</summary>
    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas)
    {
        RealGrid Blurred(double length, double width, WhiteNoise source) => canvas.Convolved(new Gabor { Length = length, Width = width, Depth = GaborPattern.Point }, source);

        (Shape shape, double widest) = (canvas.Warp.Straight, ((Streaks)straight).Width!.Value);
        RealGrid envelope = Blurred(shape.Height / 12.0, shape.Width / 12.0, white.Branch(0) with { Distribution = NoiseDistribution.Gaussian });
        RealGrid[] octaves = [.. Enumerable.Range(0, 8).Select(i => 0.8 * Math.Pow(4, i)).Where((width, i) => i == 0 || width <= widest)
            .Select((width, i) => Blurred((40 + 8 * width) / StreakSolver.Pool, width, white.Branch(i + 1)))];
        canvas.Grid.Fill(canvas.Grid.Values, (z, y, row) =>
        {
            row.Clear();
            Span<float> strength = envelope.Values(z, y);
            foreach (RealGrid octave in octaves)
            {
                Span<float> stripes = octave.Values(z, y);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] += stripes[x] * (1 + MathF.Tanh(0.6f * strength[x]));
                }
            }
        });
        return canvas.Grid.Values;
    }

    protected override Setting<Filter>[] Shaping() =>
    [
        Optional<Streaks>("width", s => s.Width, (s, v) => s with { Width = v }).Positive(Limits.Side).Titled("Greatest width")
            .About("Pixels across the widest stripes. It is a standard deviation. With none, it is a twentieth of the image's shorter side, and at least 24.", "pixels"),
        Angle,
        .. OfStripes,
    ];
}
