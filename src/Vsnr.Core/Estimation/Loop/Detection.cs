using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>One run of the loop on an oriented view of the planes, the review of what it accepted, and the outcome in the image's own terms.</summary>
internal sealed class Detection
{
    private readonly Problem planes;
    private readonly Options asked;
    private readonly Orientation orientation;
    private readonly Expectation expected;
    private readonly Residual input;
    private readonly List<Review> reviews = [];

    public Detection(Problem planes, Brief brief, bool thorough)
    {
        (this.planes, asked, orientation) = (planes, brief.Options, Orientation.Of(planes));
        Problem view = brief.Store.Own(new ByRows(orientation.View(planes), brief.Team)).Problem;
        input = new Residual(view, brief with { Options = orientation.View(asked) }, free: !brief.Plain);
        expected = brief.Plain ? InstrumentTable.Stationary : InstrumentTable.Of(asked.Instrument);
        Decision = DetectionLoop.Run(input, expected, thorough);
        if (expected.LevelsLines && Decision.Others.FirstOrDefault(each => each.Candidate.MayBeSpecimen) is { } bold)
        {
            Decision = new Decision(With(bold), [.. Decision.Others.Except([bold]), .. Decision.Accepted.Except(With(bold))]);
        }

        foreach (Review review in brief.Plain ? [] : Review.Of(Decision, expected))
        {
            Heed(review);
        }

        if (expected.IsNamed && Decision is { Accepted: [], Others: [{ Candidate.Standing: Standing.Plausible } best, ..] } && (best.Layer != Layer.Straight || StandsOut(best)))
        {
            Decision = new Decision([best], [.. Decision.Others.Skip(1)]);
        }

        input = Decision.Accepted.Concat(Decision.Others).FirstOrDefault(each => each.Layer != Layer.Gaps)?.Residual.First ?? input;
    }

    public Decision Decision { get; private set; }

    public Report Report()
    {
        Options found = InImage(Decision.Accepted);
        if (found.NeedsDetection)
        {
            return Detector.Resolve(planes, found, input.Team);
        }

        Proposal? first = Decision.Accepted.FirstOrDefault(each => each.Layer != Layer.Gaps);
        bool looksLikeGain = first is not null && (first.Candidate.Model?.Domain.IsGain ?? input.Choice.LooksLikeGain);
        IEnumerable<Proposal> leftIn = Decision.Others.Where(each => each.Candidate.MayBeSpecimen || (Decision.Accepted.Count == 0 && each is { Layer: Layer.Straight, Candidate.Standing: Standing.Plausible } && StandsOut(each)));
        Finding[] doubts =
        [
            .. leftIn.Take(1).Select(each => Messages.OnLeftIn(each.Candidate, AngleOf(each), InImage(With(each)))),
            .. reviews.Where(review => review.Likeness.IsDoubtful).Take(1).Select(review => Messages.OnDoubt(AngleOf(review.Noises[0]), InImage([.. Decision.Accepted.Except(review.Noises)]))),
        ];
        IEnumerable<Finding> left = reviews.Where(review => review.LeavesLines && !leftIn.Any()).Take(1)
            .Select(review => Messages.OnLinesLeft(AngleOf(review.Noises[0]), review.Bolder is { } strength ? InImage(Scaled(review, strength)) : null));
        return new Report
        {
            Options = found,
            LooksMultiplicative = looksLikeGain,
            Findings = [.. first is not null ? Messages.OnGain(asked, first.Model, looksLikeGain) : found.Filters is [] ? [Messages.NothingFound] : [], .. doubts, .. left],
        };
    }

    /// <summary>The accepted noises, with another in place of its rivals. A candidate that lost comes with those that lost beside it.</summary>
    public IReadOnlyList<Proposal> With(Proposal other)
    {
        Candidate own = other.Candidate;
        bool IsRival(Proposal each) => each.Layer == other.Layer && !each.Candidate.IsWave
            && (own.Explains(each.Candidate.Along, each.Candidate.Width) || (own.IsAccepted && each.Candidate.Explains(own.Along, own.Width)));
        bool LostToo(Proposal each) => each == other || (own is { IsAccepted: true, Reach: 0 } && each.Candidate is { IsAccepted: true, Reach: 0 } && each.Candidate.Along == own.Along);
        return [.. Decision.Accepted.Where(each => !IsRival(each)).Concat(Decision.Others.Where(LostToo)).OrderBy(each => each.Layer)];
    }

    /// <summary>The options that remove some noises from the image. If no filter has a weight yet, the noise model is left open too.</summary>
    public Options InImage(IReadOnlyList<Proposal> noises)
    {
        IReadOnlyList<Filter> filters = [.. noises.SelectMany(each => each.Candidate.Filters)];
        NoiseModel? model = noises.FirstOrDefault(each => each.Layer != Layer.Gaps && each.Candidate.Filters.Any(filter => filter.HasWeight))?.Model;
        bool pools = !input.Brief.Plain && asked is { Volume: false, Boundary: Boundary.Open } && filters.All(filter => filter.HasWeight);
        Shape view = input.AsGiven.PlanesAt(1).Shape;
        filters = pools && model is { } chosen ? AlongBins.Of(filters, input.Choice.Under(chosen)) : filters;
        return asked with { Filters = [.. filters.Select(filter => orientation.InImage(filter, view)).Select(filter => model?.Stamp(filter) ?? filter)] };
    }

    /// <summary>Whether the lines of a candidate can be seen.</summary>
    public static bool StandsOut(Proposal lines) =>
        new Trial(lines.Residual.Pyramid.PlanesAt(1), lines.Candidate.Along, lines.Residual.Brief) is var trial && trial.ProminenceIn(trial.Window, lines.Candidate.Filters[0]).StandsOut;

    /// <summary>
    /// Leaves lines in that are most likely the specimen, unless the user has vouched for the noise, and takes a bolder weight where that is safe.
    /// </summary>
    private void Heed(Review review)
    {
        if (review.Likeness.IsSpecimen && !expected.IsNamed)
        {
            Candidate whole = review.Noises[0].Candidate with
            {
                Standing = Standing.Plausible,
                Filters = [.. review.Noises.SelectMany(each => each.Candidate.Filters)],
                Objection = "make up much of the picture",
                MayBeSpecimen = true,
            };
            Decision = new Decision([.. Decision.Accepted.Except(review.Noises)], [review.Noises[0] with { Candidate = whole }, .. Decision.Others]);
        }
        else if (review.Addition is { } addition)
        {
            Decision = new Decision(With(addition), [.. Decision.Others.Except([addition])]);
        }
        else if (review is { IsBolderSafe: true, Bolder: { } strength })
        {
            Decision = Decision with { Accepted = Scaled(review, strength) };
        }
        else
        {
            reviews.Add(review);
        }
    }

    /// <summary>The accepted noises, with those of a review at another strength.</summary>
    private Proposal[] Scaled(Review review, double strength) =>
    [
        .. Decision.Accepted.Select(each => !review.Noises.Contains(each) ? each
            : each with { Candidate = each.Candidate with { Filters = [.. each.Candidate.Filters.Select(filter => filter.Scaled(strength))] } }),
    ];

    private double? AngleOf(Proposal lines) => lines.Candidate.Along is { } along ? Math.Round(orientation.InImage(along.Degrees), 1) + 0 : null;
}
