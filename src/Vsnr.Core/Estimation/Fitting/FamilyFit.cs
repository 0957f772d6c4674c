using Vsnr.Execution;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>Chooses the model of one family: its angle, how many scales it has, and which of them are whole lines.</summary>
internal static class FamilyFit
{
    private const int MostScales = 4;

    // Scales from this width on, in pixels, are broad.
    private const double Broad = 2.5;

    private static readonly (double Length, double Width)[] Starts =
    [
        (10, 0.25), (35, 0.25), (double.PositiveInfinity, 0.25), (10, 0.9), (35, 0.9), (120, 0.9), (double.PositiveInfinity, 0.9),
        (20, 2.5), (90, 2.5), (double.PositiveInfinity, 2.5), (120, 6), (double.PositiveInfinity, 6), (double.PositiveInfinity, 15),
    ];

    /// <summary>One scale near a proposed direction, and what it gains over the background alone; null if next to nothing.</summary>
    public static (RidgeModel Model, double Evidence)? First(Periodogram spectrum, Direction direction, double error, IReadOnlyList<Family> others)
    {
        RidgeModel bare = new RidgeModel(new RidgeTable(spectrum, direction, others), []).Fit();
        if (Grow(bare, Starts) is not { } model || bare.Misfit - model.Misfit < Promising)
        {
            return null;
        }

        // Turning would not make stripes of so low an aspect ratio.
        RidgeModel turned = model.Scales[0].Aspect < Scale.LeastAspect / 2 ? model : Turn(model, error, others);
        return (turned, (turned == model ? bare : turned.With([]).Fit()).Misfit - turned.Misfit);
    }

    /// <summary>Fits a known family to a better periodogram, in full.</summary>
    public static RidgeModel Again(Periodogram spectrum, Family family, double error, IReadOnlyList<Family> others, Team team)
    {
        RidgeTable table = new(spectrum, family.Direction, others);
        RidgeModel model = Turn(new RidgeModel(table, family.Scales.Select(scale => Loosened(scale, table))).Fit(), error, others);

        // Fine scales have many more frequencies to show themselves in, so broad ones are tried apart from them.
        var grown = new RidgeModel?[2];
        while (model.Scales.Length < MostScales)
        {
            team.For(grown.Length, (i, _) => grown[i] = Grow(model, Starts.Where(start => start.Width >= Broad == (i == 1))));
            if (grown.MinBy(other => other?.Misfit ?? double.MaxValue) is not { } best
                || !(best.Misfit < (1 - ModelSlack) * model.Misfit - ScalePrice))
            {
                break;
            }

            model = best;
        }

        model = Simplify(model);
        bool fibres = model.Scales.Length > 1 && spectrum.Field.FibreShare(model.Table.Direction) > 0;
        Scale main = model.Scales.MaxBy(scale => Likeness(scale, family.Main, fibres ? WideningAmongFibres : Widening));
        return model.Keeping(scale => scale == main || scale.Length > Math.Max(LeastLength, LeastFurtherAspect * scale.Width));
    }

    /// <summary>How far a scale accounts for the one that passed the survey's tests. Shorter or broader texture does not, however strong.</summary>
    private static double Likeness(Scale scale, Scale sighted, double widening) =>
        Math.Min(1, scale.StepVariance / sighted.StepVariance) * Math.Min(1, scale.Length / Math.Min(sighted.Length, 100))
        * Math.Pow(Math.Min(1, widening * Math.Max(1, sighted.Width) / scale.Width), 2) * (scale.Aspect > Scale.LeastAspect ? 1 : 1e-9);

    /// <summary>Makes whole lines of the scales that are not clearly shorter, and single lines of those that are not clearly wider.</summary>
    private static RidgeModel Simplify(RidgeModel model)
    {
        bool onAxis = model.Table.Direction.IsAxis;
        for (int i = 0; i < model.Scales.Length; i++)
        {
            void Try(Scale simpler, double price)
            {
                RidgeModel other = model.With([.. model.Scales[..i], simpler, .. model.Scales[(i + 1)..]]).Fit();
                model = other.Misfit < model.Misfit + price ? other : model;
            }

            if (model.Scales[i].Length > model.Table.Shapes.Chord / 4)
            {
                Try(model.Scales[i] with { Length = double.PositiveInfinity }, onAxis && model.Scales[i].Width < Broad ? UsualLinePrice : OtherLinePrice);
            }

            if (onAxis && model.Scales[i].Width < NearlyOnePixel)
            {
                Try(model.Scales[i] with { Width = Scale.OnePixel }, ModelSlack * model.Misfit + WidthPrice);
            }
        }

        return model;
    }

    private static RidgeModel? Grow(RidgeModel model, IEnumerable<(double Length, double Width)> starts) =>
        model.BestAddition(starts) is { } scale ? model.With([.. model.Scales, Loosened(scale, model.Table)]).Fit() : null;

    /// <summary>A length and a width that the fit can move.</summary>
    private static Scale Loosened(Scale scale, RidgeTable table) =>
        new(Math.Min(scale.Length, table.Shapes.Chord), Math.Max(scale.Width, Scale.ThinnestOblique), scale.Variance);

    private static RidgeModel Turn(RidgeModel model, double error, IReadOnlyList<Family> others)
    {
        Direction direction = error == 0 ? model.Table.Direction : AngleFit.Refine(model, error);
        return direction == model.Table.Direction ? model
            : new RidgeModel(new RidgeTable(model.Table.Spectrum, direction, others), model.Scales).Fit();
    }
}
