using Vsnr.Filters;
using Vsnr.LineSolvers;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Settings;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Shadow"/> that is not sharp.</summary>
internal class ShadowKind : StripeKind
{
    // Where shadows come from, for each eighth of a turn of their angle.
    private static readonly string[] Sides = ["left", "top left", "top", "top right", "right", "bottom right", "bottom", "bottom left"];

    public override string Name => "shadow";

    public sealed override string Type => "shadow";

    public override string Title => "Shadows or curtains";

    public override string Help => "Stripes that start somewhere and fade, such as the shadows of a light sheet and the curtains of an ion beam.";

    public override Filter Usual => new Shadow();

    public override Prior[] Priors => [Prior.L1];

    public override double UsualAlpha => ShadowSolver.UsualAlpha;

    protected override string[] Hidden => ["sharp"];

    protected override string Noun => "a shadow";

    protected override bool HasSense => true;

    public override string Sentence(Filter filter)
    {
        var shadow = (Shadow)filter;
        double angle = Phrases.Within(shadow.Angle, 360);
        string oblique = angle % 90 == 0 ? "" : $" at {Phrases.Number(angle, 4)}°";
        return $"Shadows or curtains from the {Sides[(int)Math.Round(angle / 45) % Sides.Length]}{oblique}{Phrases.Fanned(shadow)}, {Phrases.Wide(shadow.Width)}";
    }

    public override double Margin(Filter filter, double towards) => MarginOfStripes((Shadow)filter, ((Shadow)filter).Length, ((Shadow)filter).Width, towards);

    public override PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena)
    {
        // The solver's step size holds for a blur whose three deviations fit the grid.
        var shadow = (Shadow)straight;
        ShadowSolver solver = new(plane, shadow.Length, Math.Min(shadow.Width, plane.Width / 3.0), workers, arena);
        return at =>
        {
            double alpha = UsualAlpha / at.Level;
            List<double> changes = solver.Solve(at.Values, at.Z, column => alpha / at.Pass.Warp!.Spacing(column), at.Pass.Options, at.Team, at.Progress);
            return new Outcome(changes[^1] < at.Pass.Options.Tolerance, changes, []);
        };
    }

    /// <summary>c(s) = ρ c(s - 1) + λ(s), of sources that are blurred across the stripes. Round a circle each ends after half a turn, so that no angle is special.</summary>
    public override RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas)
    {
        var shadow = (Shadow)straight;
        RealGrid sources = canvas.Convolved(new Gabor { Length = GaborPattern.Point, Width = shadow.Width, Depth = GaborPattern.Point }, white), stripes = canvas.Grid.Values;
        (int width, int height, int depth) = stripes.Shape;
        int span = canvas.Warp.IsClosed ? height / 2 : 0;
        double fade = Math.Exp(-1 / shadow.Length), last = Math.Pow(fade, span);
        canvas.Team.For(depth, (z, _) =>
        {
            double[] sums = new double[width];
            for (int s = -span; s < height; s++)
            {
                int y = (s + height) % height;
                Span<float> starting = sources.Values(z, y), ending = sources.Values(z, (y + height - span) % height), row = stripes.Values(z, y);
                double ended = span > 0 && s >= 0 ? last : 0;
                for (int x = 0; x < width; x++)
                {
                    row[x] = (float)(sums[x] = fade * sums[x] + starting[x] - ended * ending[x]);
                }
            }
        });
        return stripes;
    }

    protected override Setting<Filter>[] Shaping() =>
    [
        Number<Shadow>("length", s => s.Length, (s, v) => s with { Length = v }).PositiveOrInfinite()
            .About("Pixels over which a stripe fades to 37 %; infinity if it does not.", "pixels"),
        Number<Shadow>("width", s => s.Width, (s, v) => s with { Width = v }).Positive(Limits.Side)
            .About("Pixels across the stripe. It is a standard deviation.", "pixels"),
        Angle.About("Degrees: 0 from the left, 90 from the top, 180 from the right, 270 from the bottom.", "degrees"),
        Switch<Shadow>("sharp", s => s.Sharp, (s, v) => s with { Sharp = v }).Titled("Sharp scars")
            .About("Traces parts of one to three lines that have sharp sides, whatever the length and the width."),
        .. OfStripes,
    ];
}
