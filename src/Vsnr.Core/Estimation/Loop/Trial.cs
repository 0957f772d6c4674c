using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The middle of the middle plane, on which filters of the whole plane are tried out at a small share of the cost of a solve.</summary>
internal sealed class Trial
{
    /// <summary>Weights are raised by this factor at a time.</summary>
    public const double Step = 4;

    private const int Pixels = 560 * 560;
    private const int Narrowest = 128;
    private const double Tolerance = 0.1;
    private const int MostIterations = 30;

    private readonly Shape whole;
    private readonly Brief brief;

    /// <param name="planes">The planes.</param>
    /// <param name="along">If this is an axis, the window spans the plane along it, since a weight for whole lines depends on their length.</param>
    /// <param name="brief">The options and the threads.</param>
    public Trial(Problem planes, Direction? along, Brief brief)
    {
        (whole, this.brief) = (planes.Shape, brief);
        static int Across(int length) => Math.Max(Narrowest, Pixels / length);
        int side = Across(Math.Min((int)Math.Sqrt(Pixels), Math.Min(whole.Width, whole.Height)));
        (int width, int height) = along is not { IsAxis: true } axis ? (side, side) : axis.IsSteep ? (Across(whole.Height), whole.Height) : (whole.Width, Across(whole.Width));
        Window = StraightView.Middle(StraightView.Few(planes, 1), width, height);
    }

    public Problem Window { get; }

    /// <summary>The options that clean the window as some filters clean the plane.</summary>
    public Options OptionsFor(IEnumerable<Filter> filters) => new() { Filters = [.. filters.Select(InWindow)], Model = brief.Options.Model, Tolerance = Tolerance, MaxIterations = MostIterations };

    /// <summary>The window less the noise of some filters.</summary>
    public Problem Without(IEnumerable<Filter> filters)
    {
        using Cleaner cleaner = new(brief.Team);
        return cleaner.Without(Window, OptionsFor(filters));
    }

    /// <summary>What makes a filter's lines run down the columns of the window.</summary>
    public Warp WarpOf(Filter filter) => InWindow(filter) switch
    {
        Rings rings => new Polar(Window.Shape, rings.CenterX!.Value, rings.CenterY!.Value),
        var other => new Shear(Window.Shape, ((StripeFilter)other).Angle, ((StripeFilter)other).Fan),
    };

    /// <summary>That of the lines which a filter names, in the window or in what <see cref="Without"/> gave.</summary>
    public Prominence ProminenceIn(Problem window, Filter filter)
    {
        using StraightView view = new(window, WarpOf(filter), brief.Team);
        return filter switch
        {
            Gabor gabor => Prominence.Of(view, gabor.Length, gabor.Width),
            Shadow shadow => Prominence.Of(view, shadow.Length / 2, shadow.Width),
            Rings rings => Prominence.Of(view, rings.Length * ((Polar)view.Warp).RowsPerDegree, rings.Width),
            _ => Prominence.Of(view, double.PositiveInfinity, 1),
        };
    }

    /// <summary>The least strength above 1 at which filters bring the excess of some lines down to a goal; null if none does within so many steps.</summary>
    public double? StrengthFor(IReadOnlyList<Filter> filters, Filter lines, double goal, int mostSteps)
    {
        // Under the sparse prior a little more removes much more.
        double step = filters.All(filter => filter.Prior == Prior.L1) ? Math.Sqrt(Step) : Step;
        return Enumerable.Range(1, mostSteps).Select(power => (double?)Math.Pow(step, power))
            .FirstOrDefault(strength => ProminenceIn(Without(filters.Select(filter => filter.Scaled(strength!.Value))), lines).Excess < goal);
    }

    private Filter InWindow(Filter filter) => filter switch
    {
        Rings rings => rings with { CenterX = rings.CenterX - (whole.Width - Window.Shape.Width) / 2, CenterY = rings.CenterY - (whole.Height - Window.Shape.Height) / 2 },
        StripeFilter stripes => stripes with { Fan = stripes.Fan * Shear.Side(Window.Shape, stripes.Angle) / Shear.Side(whole, stripes.Angle), Mirror = Mirror.None },
        _ => filter,
    };
}
