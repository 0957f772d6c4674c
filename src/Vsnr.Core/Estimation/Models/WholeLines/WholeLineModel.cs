using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Errors of whole rows or columns that a stationary filter gets wrong. <see cref="WholeLineChoice"/> has the evidence.</summary>
internal sealed class WholeLineModel : IModel
{
    // The level at which a Gabor of infinite length takes all that its lines share.
    private const double Boldly = 1e4;

    public Layer Layer => Layer.Straight;

    public IEnumerable<Candidate> Propose(Residual residual) => residual.Ridges.Where(ridge => ridge.Along.IsAxis).SelectMany(ridge => Along(ridge, residual));

    private static IEnumerable<Candidate> Along(Ridge ridge, Residual residual)
    {
        (Pyramid pyramid, Direction axis) = (residual.Pyramid, ridge.Along);
        Shape shape = pyramid.PlanesAt(1).Shape;
        bool IsWhole(Gabor gabor) => gabor.Prior == Prior.L2 && gabor.Length > WholeShare * axis.Chord(shape.Width, shape.Height);
        WholeLineChoice In(int bin) => WholeLineChoice.Of(pyramid.PlanesAt(bin), axis, residual.Team).Unbinned(bin);

        WholeLineChoice whole = ridge.All.Any(IsWhole) ? In(ridge.Main.Bin) : new(null, null);

        // Wide stripes dwarf the fine ones too, so what dwarfs the stripes is judged in the coarsest bin that has any.
        int coarsest = ridge.All.Max(gabor => gabor.Bin);
        whole = whole.IsGentle && coarsest > ridge.Main.Bin && !In(coarsest).IsGentle ? whole with { Offsets = null } : whole;

        // Shared or short stripes have a better filter, unless it would take the specimen.
        whole = whole.IsGentle || (IsWhole(ridge.Main) && !ridge.All.Any(gabor => gabor.Shared)) ? whole : new(null, null);
        Filter[] gains = whole.Gains is null ? [] : [whole.Gains];
        if (whole.Offsets is null)
        {
            Lines plain = new() { Angle = axis.Degrees, Level = 1 };
            bool outdoes = IsWhole(ridge.Main) && ridge.All is [{ Bin: 1, Shared: false, Width: < Scale.Thinnest }] && pyramid.IsNoisy(1) && Outdoes(plain, ridge.Main, residual);
            yield return new Candidate(outdoes ? Standing.Clear : Standing.Remote, [.. gains, plain]) { Along = axis, Evidence = IsWhole(ridge.Main) ? ClearEvidence : 0 };
            if (gains.Length > 0 && !outdoes)
            {
                yield return new Candidate(Standing.Clear, gains) { Along = axis, Reach = 0 };
            }

            yield break;
        }

        // No offset mends a stuck line. Beside a specimen that runs along the lines, oblique streaks are its traces too, as in a sinogram.
        bool stuck = pyramid.SurveyAt(pyramid.Base)?.Lines.Any(lines => lines.RunAlong(axis) && lines.AreStuck) ?? false;
        Filter[] filters = [.. gains, .. ridge.All.Where(gabor => stuck && gabor.Prior == Prior.L1), whole.Offsets];
        yield return new Candidate(Standing.Clear, filters) { Along = axis, Spread = whole.IsGentle ? 90 - Candidate.SameDirection : Candidate.SameDirection };
        if (whole.IsGentle)
        {
            yield return new Candidate(Standing.Plausible, [.. gains, new Gabor { Angle = axis.Degrees, Length = double.PositiveInfinity, Width = Scale.OnePixel, Level = Boldly }])
            {
                Along = axis,
                Objection = "are far broader or stronger than the stripes",
                MayBeSpecimen = true,
            };
        }
    }

    /// <summary>
    /// Total variation follows the medians of the steps from line to line. In pure grain their errors add up to bands, of which a filter that knows
    /// how sure each step is leaves none. Edges of the specimen stand out after both.
    /// </summary>
    private static bool Outdoes(Lines lines, Gabor stationary, Residual residual)
    {
        Trial trial = new(residual.Pyramid.PlanesAt(1), new Direction(lines.Angle), residual.Brief);
        Prominence Left(Filter filter) => trial.ProminenceIn(trial.Without([filter]), stationary with { Width = 1 });
        Prominence bands = Left(stationary);
        return bands.StandsOut && Left(lines).Excess < 0;
    }
}
