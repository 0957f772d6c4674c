using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>One run of the loop on an oriented view of the planes, and its outcome in the image's own terms.</summary>
internal sealed class Detection
{
    private readonly Problem planes;
    private readonly Options asked;
    private readonly Orientation orientation;
    private readonly Expectation expected;
    private readonly Residual input;

    public Detection(Problem planes, Brief brief, bool thorough)
    {
        (this.planes, asked, orientation) = (planes, brief.Options, Orientation.Of(planes));
        Problem view = brief.Store.Own(new ByRows(orientation.View(planes), brief.Team)).Problem;
        input = new Residual(view, brief with { Options = orientation.View(asked) }, free: !brief.Plain);
        expected = brief.Plain ? InstrumentTable.Stationary : InstrumentTable.Of(asked.Instrument);
        Decision = DetectionLoop.Run(input, expected, thorough);
        if (expected.IsNamed && Decision is { Accepted: [], Others: [{ Candidate.Standing: Standing.Plausible } best, ..] })
        {
            Decision = new Decision([best], [.. Decision.Others.Skip(1)]);
        }

        input = Decision.Accepted.Concat(Decision.Others).FirstOrDefault(each => each.Layer != Layer.Gaps)?.Residual.First ?? input;
    }

    public Decision Decision { get; }

    public Report Report()
    {
        Options found = InImage(Decision.Accepted);
        if (found.NeedsDetection)
        {
            return Detector.Resolve(planes, found, input.Team);
        }

        bool any = Decision.Accepted.Count > 0;
        Proposal? first = Decision.Accepted.FirstOrDefault(each => each.Layer != Layer.Gaps);
        bool looksLikeGain = first is not null && (first.Candidate.Model?.Domain.IsGain ?? input.Choice.LooksLikeGain);
        IEnumerable<Proposal> leftIn = Decision.Others.Where(each => each.Candidate.Standing == Standing.Plausible && (any ? each.Candidate.MayBeSpecimen : each.Layer == Layer.Straight));
        return new Report
        {
            Options = found,
            LooksMultiplicative = looksLikeGain,
            Findings =
            [
                .. first is not null ? Messages.OnGain(asked, first.Model, looksLikeGain) : any ? [] : [Messages.NothingFound],
                .. leftIn.Take(1).Select(each => Messages.OnLeftIn(each.Candidate, AngleOf(each.Candidate), InImage(With(each)))),
            ],
        };
    }

    /// <summary>The accepted noises, with another in place of its rivals.</summary>
    public IReadOnlyList<Proposal> With(Proposal other) =>
    [
        .. Decision.Accepted.Where(each => each.Layer != other.Layer || !other.Candidate.Explains(each.Candidate.Along, each.Candidate.Width))
            .Append(other).OrderBy(each => each.Layer),
    ];

    /// <summary>The options that remove some noises from the image. If no filter has a weight yet, the noise model is left open too.</summary>
    public Options InImage(IReadOnlyList<Proposal> noises)
    {
        IReadOnlyList<Filter> filters = [.. noises.SelectMany(each => each.Candidate.Filters).Select(filter => filter is Lines { Period: 0 } or Gabor { Length: double.PositiveInfinity, Prior: Prior.L2 } ? filter.Scaled(expected.WholeLines) : filter)];
        bool pools = !input.Brief.Plain && asked is { Volume: false, Boundary: Boundary.Open } && filters.All(filter => filter.HasWeight);
        NoiseModel? model = noises.FirstOrDefault(each => each.Layer != Layer.Gaps && each.Candidate.Filters.Any(filter => filter.HasWeight))?.Model;
        Shape view = input.AsGiven.PlanesAt(1).Shape;
        filters = pools && model is not null ? AlongBins.Of(filters, input.Choice.Under(model.Value)) : filters;
        return asked with { Filters = [.. filters.Select(filter => orientation.InImage(filter, view)).Select(filter => model?.Stamp(filter) ?? filter)] };
    }

    private double? AngleOf(Candidate candidate) => candidate.Along is { } along ? Math.Round(orientation.InImage(along.Degrees), 1) + 0 : null;
}
