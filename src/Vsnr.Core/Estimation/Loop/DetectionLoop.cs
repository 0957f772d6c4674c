namespace Vsnr.Estimation;

/// <summary>A candidate, and the layer and the residual in which it was proposed.</summary>
internal sealed record Proposal(Candidate Candidate, Layer Layer, Residual Residual)
{
    public NoiseModel Model => Candidate.Model ?? Residual.Pyramid.Model;
}

/// <summary>What detection has decided.</summary>
/// <param name="Accepted">The noises that it removes, in the order of their layers.</param>
/// <param name="Others">The candidates that lost to a rival or were turned down, the strongest first.</param>
internal sealed record Decision(IReadOnlyList<Proposal> Accepted, IReadOnlyList<Proposal> Others)
{
    public IReadOnlyList<Filter> Filters => [.. Accepted.SelectMany(each => each.Candidate.Filters)];
}

/// <summary>
/// The loop: the models of a layer propose, the best of the rivals are accepted and subtracted, and the next layer sees what is left.
/// A layer that had only near misses is asked again once other noise is gone, since that may have hidden its own.
/// </summary>
internal static class DetectionLoop
{
    // A later noise keeps this share of the power that its lines had before the last subtraction.
    private const double KeptShare = 0.2;

    /// <param name="input">The planes.</param>
    /// <param name="expected">What to look for.</param>
    /// <param name="thorough">Whether to ask the models that can no longer win too, for the sake of suggestions.</param>
    public static Decision Run(Residual input, Expectation expected, bool thorough = false)
    {
        Queue<Layer> pending = new(expected.Models.Select(model => model.Layer).Distinct().Order());
        Dictionary<Layer, Proposal[]> others = [];
        List<Proposal> accepted = [];
        List<Layer> unsure = [];
        for (Residual residual = input; pending.TryDequeue(out Layer layer);)
        {
            List<Proposal> proposals = Ask(residual, layer, expected, thorough, accepted.LastOrDefault()?.Layer);
            List<Proposal> winners = Winners(proposals, alone: accepted.All(each => each.Layer == Layer.Gaps));
            others[layer] = [.. proposals.Except(winners)];
            if (winners.Count > 0)
            {
                accepted.AddRange(winners);
                residual = residual.Without([.. winners.SelectMany(each => each.Candidate.Filters)], winners[0].Model);
                unsure.ForEach(pending.Enqueue);
                unsure.Clear();
            }
            else if (proposals.Any(each => each.Candidate.Standing == Standing.Plausible))
            {
                unsure.Add(layer);
            }
        }

        return new Decision(
            [.. accepted.OrderBy(each => each.Layer)],
            [.. others.Values.SelectMany(each => each).OrderByDescending(each => (each.Candidate.MayBeSpecimen, each.Candidate.Standing, each.Candidate.Evidence))]);
    }

    private static List<Proposal> Ask(Residual residual, Layer layer, Expectation expected, bool thorough, Layer? last)
    {
        List<Proposal> proposals = [];
        foreach (IModel model in expected.Models.Where(model => model.Layer == layer))
        {
            Candidate[] clear = [.. proposals.Select(each => each.Candidate).Where(each => each is { Standing: Standing.Clear, Reach: double.PositiveInfinity })];
            if (!thorough && clear.Length > 0 && (clear.Any(each => each.Along is null) || residual.Directions.All(direction => clear.Any(each => each.Explains(direction, 0)))))
            {
                break;
            }

            proposals.AddRange(model.Propose(residual).Where(each => expected.Seeks(each.Along))
                .Select(each => new Proposal(each.IsAccepted && IsLeftOver(each, residual, last) ? each with { Standing = Standing.Remote } : each, layer, residual)));
        }

        return proposals;
    }

    /// <summary>All that are accepted and have no better rival. One call has one noise model, which the first of them sets.</summary>
    private static List<Proposal> Winners(List<Proposal> proposals, bool alone)
    {
        List<Proposal> winners = [];
        Standing needed = alone && proposals.All(each => each.Candidate.Standing < Standing.Clear) ? Standing.Likely : Standing.Clear;
        foreach (Proposal next in proposals.Where(each => each.Candidate.Standing >= needed))
        {
            if (winners.All(winner => (next.Candidate.IsWave || !winner.Candidate.Explains(next.Candidate.Along, next.Candidate.Width)) && winner.Model.Domain == next.Model.Domain))
            {
                winners.Add(next);
            }
        }

        return winners;
    }

    /// <summary>A noise of its own is as strong after a subtraction as before it. What the subtraction left of its own noise, or made, is not.</summary>
    private static bool IsLeftOver(Candidate candidate, Residual residual, Layer? last)
    {
        // Scars are mended one by one, so what stays of them was passed over, and is no trace of a filter.
        if (residual.Earlier is null || last == Layer.Scars || candidate.Along is null || candidate.Filters[0] is not StripeFilter)
        {
            return false;
        }

        if (candidate.IsWave)
        {
            return last == Layer.Waves;
        }

        double Power(Pyramid pyramid) => new Trial(pyramid.PlanesAt(1), null, residual.Brief) is var trial ? trial.ProminenceIn(trial.Window, candidate.Filters[0]).Along : 0;
        double share = Power(residual.Pyramid) / Power(residual.Earlier.Choice.Under(residual.Pyramid.Model));
        return share < KeptShare;
    }
}
