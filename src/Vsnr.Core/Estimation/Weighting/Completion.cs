using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Gives the user's filters what they lack: a weight, and whatever their model finds, such as the centre of rings.</summary>
internal static class Completion
{
    /// <summary>Each filter complete, or null where its pattern is absent.</summary>
    public static Filter?[] Of(IReadOnlyList<Filter> given, Residual residual)
    {
        IReadOnlyList<IModel> models = InstrumentTable.Of(Instrument.Auto).Models;
        Filter[] placed = [.. given.Select(filter => filter.IsResolved ? filter : models.Select(model => model.Complete(filter, residual)).FirstOrDefault(own => own is not null) ?? filter)];
        Filter[] stationary = [.. placed.Where(filter => filter.IsStationary)];
        Queue<Filter?> weighed = new(stationary.All(filter => filter.HasWeight) ? stationary : GivenFilters.Weigh(residual.Pyramid, stationary, residual.Brief));
        return [.. placed.Select(filter => filter.IsStationary ? weighed.Dequeue() : filter.HasWeight ? filter : Straightened(filter, residual))];
    }

    /// <summary>Weighs a filter where it is solved, in the straightened plane.</summary>
    private static Filter? Straightened(Filter filter, Residual residual)
    {
        if (filter.Kind.MeasuresItself)
        {
            return filter with { Level = 1 };
        }

        (Pyramid pyramid, Brief brief) = (residual.Pyramid, residual.Brief);
        (Warp? warp, Filter straight) = Geometry.Straighten(filter, pyramid.PlanesAt(1).Shape with { Depth = 1 }, Mirror.None);
        Problem view = brief.Store.Own(new StraightView(StraightView.Few(pyramid.PlanesAt(Geometry.BinOf(filter)), 1), warp!, brief.Team)).ToProblem();
        if (straight is Shadow shadow)
        {
            return filter with { Alpha = ShadowTrial.AlphaOf(view, shadow, brief.Team) };
        }

        Gabor gabor = (Gabor)straight with { Bin = 1, Shared = false };
        Brief plain = brief with { Options = new Options { Model = brief.Options.Model }, Hints = GivenFilters.Directions([gabor]), Plain = true };
        return GivenFilters.Weigh(brief.Store.Own(new Pyramid(view, default, plain)), [gabor], plain)[0]?.Alpha is { } alpha ? filter with { Alpha = alpha } : null;
    }
}
