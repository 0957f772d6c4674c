using Vsnr.Execution;

namespace Vsnr.Estimation;

/// <summary>Chooses the model of one family: its angle, how many scales it has, and which of them are whole lines.</summary>
internal static class FamilyFit
{
    /// <summary>Anything with a lower aspect ratio, and more than a pixel wide, may well be fibres.</summary>
    public const double LeastFibreAspect = 24;

    private const int MostScales = 4;

    // Widths, in pixels.
    private const double NearlyOnePixel = 0.55;
    private const double Broad = 2.5;

    // Log-likelihood ratios: that make a ridge worth a closer look, that pay for one more scale, and for a width of
    // more than one pixel.
    private const double Promising = 3;
    private const double ScalePrice = 4;
    private const double WidthPrice = 3;

    // The evidence that makes a poor fit worth another try, from starts longer than this; and one that no mere texture reaches.
    private const double Considerable = 50;
    private const double Slender = 50;
    private const double Overwhelming = 300;

    // Shading passes for broad stripes by chance, and costs much if it does. So they pay more, and more again by the
    // square of their width.
    private const double BroadPrice = 4.5;
    private const double BreadthPrice = 0.04;

    // The evidence that pays for a finite length. Whole lines are mostly thin and along an axis.
    private const double UsualLinePrice = 1.5;
    private const double OtherLinePrice = 0.3;

    // A model that fits badly can always be bettered by this share of its misfit, which then proves nothing.
    private const double ModelSlack = 0.015;

    // Beside the main scale, anything shorter, or of a lower aspect ratio, is taken for the scene.
    private const double LeastLength = 10;
    private const double LeastAspect = 16;

    // The survey reads strong stripes too thin by up to this factor. Where a wider scale may be fibres, less is believed.
    private const double Widening = 2;
    private const double WideningAmongFibres = 1.5;

    private static readonly (double Length, double Width)[] Starts =
    [
        (10, 0.25), (35, 0.25), (double.PositiveInfinity, 0.25), (10, 0.9), (35, 0.9), (120, 0.9), (double.PositiveInfinity, 0.9),
        (20, 2.5), (90, 2.5), (double.PositiveInfinity, 2.5), (120, 6), (double.PositiveInfinity, 6), (double.PositiveInfinity, 15),
    ];

    /// <summary>One scale near a proposed direction, and what it gains over the background alone; null if next to nothing.</summary>
    public static (RidgeModel Model, double Evidence)? First(Periodogram spectrum, Direction direction, double error, IReadOnlyList<Family> others)
    {
        RidgeModel guess = new(new RidgeTable(spectrum, direction, others), []), bare = guess.Fit();
        if (Grow(bare, Starts) is not { } model || bare.Misfit - model.Misfit < Promising)
        {
            return null;
        }

        // A background that was fitted alone can swallow a ridge that dwarfs the scene, and lead the scale astray.
        // So can a finer pattern on the same ray, and then the slender stripes are left unexplained.
        void Retry(IEnumerable<(double Length, double Width)> starts) =>
            model = Grow(guess, starts) is { } other && other.Misfit < model.Misfit ? other : model;

        if (model.Scales[0].Aspect < Scale.LeastAspect && bare.Misfit - model.Misfit > Overwhelming)
        {
            Retry(Starts);
        }

        if (bare.Misfit - model.Misfit is > Considerable and var evidence && model.Unexplained() > evidence)
        {
            Retry(Starts.Where(start => start.Length > Slender));
        }

        // Turning would not make stripes of so low an aspect ratio.
        RidgeModel turned = model.Scales[0].Aspect < Scale.LeastAspect / 2 ? model : Turn(model, error, others);
        turned = turned.Scales[0].Length > 1.3 * model.Scales[0].Length && !turned.Table.Direction.IsAxis ? Turn(turned, error / 2, others) : turned;
        return (turned, (turned == model ? bare : turned.With([]).Fit()).Misfit - turned.Misfit);
    }

    /// <summary>A broader scale on the ray of a thin one, which then counts as scene, and what it gains beyond its price; null if none.</summary>
    public static (RidgeModel Model, double Evidence)? Broader(RidgeModel thin) =>
        thin.Scales[0].Width < Broad && Grow(thin, Starts.Where(start => start.Width >= Broad)) is { Scales: [var first, var second] } both
        && second.Width > 2 * first.Width
            ? (both.Keeping(scale => scale == second), thin.Misfit - both.Misfit - BroadPrice)
            : null;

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

        model = WithoutShading(Simplify(model));
        bool fibres = model.Scales.Length > 1 && spectrum.Field.FibreShare(model.Table.Direction) > 0;
        Scale main = model.Scales.MaxBy(scale => Likeness(scale, family.Main, fibres ? WideningAmongFibres : Widening));

        // Broad stripes often read shorter than they are, so they get the benefit of the doubt where no fibres run along them.
        bool MayBeFibres(Scale scale) => scale.Width > 1 && (scale.Width <= Broad || fibres);
        return model.Keeping(scale =>
            scale == main || scale.Length > Math.Max(LeastLength, (MayBeFibres(scale) ? LeastFibreAspect : LeastAspect) * scale.Width));
    }

    /// <summary>How far a scale accounts for the one that passed the survey's tests. Shorter or broader texture does not, however strong.</summary>
    private static double Likeness(Scale scale, Scale sighted, double widening) =>
        Math.Min(1, scale.StepVariance / sighted.StepVariance) * Math.Min(1, scale.Length / Math.Min(sighted.Length, 100))
        * Math.Pow(Math.Min(1, widening * Math.Max(1, sighted.Width) / scale.Width), 2) * (scale.Aspect > Scale.LeastAspect ? 1 : 1e-9);

    /// <summary>Drops the broadest scales, as long as they do not pay their price.</summary>
    private static RidgeModel WithoutShading(RidgeModel model)
    {
        Scale broadest = model.Scales.MaxBy(scale => scale.Width);
        if (model.Scales.Length == 1 || broadest.Width < Broad)
        {
            return model;
        }

        RidgeModel without = model.With(model.Scales.Where(scale => scale != broadest)).Fit();
        return without.Misfit < model.Misfit + BroadPrice + BreadthPrice * broadest.Width * broadest.Width ? WithoutShading(without) : model;
    }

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
