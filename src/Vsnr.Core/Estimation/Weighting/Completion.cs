using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>Gives the user's filters what they lack: a weight, and whatever their model finds, such as the centre of rings.</summary>
internal static class Completion
{
    // The share of the lines' excess power that may be left.
    private const double LeftIfAsked = 0.25;

    private const double GentleFactor = 0.003;
    private const int MostSteps = 8;

    /// <summary>Each filter complete, or null where its pattern is absent.</summary>
    public static Filter?[] Of(IReadOnlyList<Filter> given, Residual residual)
    {
        IReadOnlyList<IModel> models = InstrumentTable.Of(Instrument.Auto).Models;
        Filter[] placed = [.. given.Select(filter => filter.IsResolved ? filter : models.Select(model => model.Complete(filter, residual)).FirstOrDefault(own => own is not null) ?? filter)];
        Filter[] stationary = [.. placed.Where(filter => filter.IsStationary)];
        Queue<Filter?> weighed = new(stationary.All(filter => filter.HasWeight) ? stationary : GivenFilters.Weigh(residual.Pyramid, stationary, residual.Brief));
        Filter?[] estimated = [.. placed.Select(filter => filter.IsStationary ? weighed.Dequeue() : filter.HasWeight ? filter : Straightened(filter, residual))];
        IEnumerable<int> lines = Enumerable.Range(0, placed.Length).Where(i => !residual.Brief.Plain && !placed[i].HasWeight && NamesLines(placed[i]));
        foreach (int[] parallel in lines.GroupBy(i => (placed[i] as StripeFilter)?.Angle).Select(group => group.ToArray()))
        {
            Filter[]? bolder = Insist([.. parallel.Select(i => placed[i])], [.. parallel.Select(i => estimated[i])], residual);
            for (int k = 0; k < bolder?.Length; k++)
            {
                estimated[parallel[k]] = bolder[k];
            }
        }

        return estimated;
    }

    private static bool NamesLines(Filter filter) => !filter.Kind.MeasuresItself && (filter is Rings or Shadow || GivenFilters.Directions([filter]).Length > 0) && filter is not Kernel;

    /// <summary>
    /// The estimate weighs lines that look like the specimen as if they were, and so hardly touches them. But the user has asked for them.
    /// If they stand out and a trial leaves most of them, this gives the weights that do not; else null.
    /// </summary>
    private static Filter[]? Insist(Filter[] given, Filter?[] estimated, Residual residual)
    {
        Direction? along = given[0] is StripeFilter stripes ? new Direction(stripes.Angle) : null;
        Trial trial = new(residual.Pyramid.PlanesAt(1), along, residual.Brief);
        (Filter lines, Prominence before) = given.Select(filter => (filter, Seen: trial.ProminenceIn(trial.Window, filter))).MaxBy(each => each.Seen.Along / each.Seen.Beside);
        if (!before.StandsOut)
        {
            return null;
        }

        // Without an estimate it starts from stripes as high as the typical step, removed very gently.
        Sample sample = residual.Pyramid.SampleAt(1);
        Filter Gentle(Filter filter) => filter is Gabor ? new FilterWeight(filter, 1, GentleFactor).ToFilter(sample, residual.Brief.Options with { Volume = false }) : filter with { Level = GentleFactor };
        Filter[] start = [.. given.Zip(estimated, (filter, known) => known ?? Gentle(filter))];
        return estimated.All(known => known is not null) && trial.ProminenceIn(trial.Without(start), lines).Excess < LeftIfAsked * before.Excess ? null
            : trial.StrengthFor(start, lines, LeftIfAsked * before.Excess, MostSteps) is { } strength ? [.. start.Select(filter => filter.Scaled(strength))] : null;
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
