using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The stripes of one direction, as the spectrum shows them: a Gabor for each scale, and perhaps one for dead lines.</summary>
/// <param name="Main">The most visible scale of the finest bin.</param>
/// <param name="All">All of them.</param>
internal sealed record Ridge(Gabor Main, Gabor[] All)
{
    public Direction Along => new(Main.Angle);
}

/// <summary>The planes less the noise that has been accepted so far, and the measurements that models share. Each is taken once, when first asked for.</summary>
internal sealed class Residual
{
    private const int CoarsestVote = 4;

    private readonly Lazy<ModelChoice> choice;
    private readonly bool free;
    private Gabor[]? spectrum;

    /// <param name="planes">The sample's pixels.</param>
    /// <param name="brief">What is sought, and with what.</param>
    /// <param name="free">Whether the noise model may differ from what the options and their filters say.</param>
    public Residual(Problem planes, Brief brief, bool free)
        : this(() => new ModelChoice(planes, brief, free), planes, brief) => this.free = free;

    private Residual(Func<ModelChoice> choose, Problem planes, Brief brief) => (choice, Planes, Brief) = (new(choose), planes, brief);

    /// <summary>The pixels as they were recorded, without the lines that are known to be lost.</summary>
    public Problem Planes { get; }

    public Brief Brief { get; }

    public Team Team => Brief.Team;

    /// <summary>The residual before the last subtraction; null for the input.</summary>
    public Residual? Earlier { get; private init; }

    /// <summary>The noise model of that subtraction.</summary>
    public NoiseModel? Settled { get; private init; }

    /// <summary>The residual before any subtraction.</summary>
    public Residual First => Earlier?.First ?? this;

    public ModelChoice Choice => choice.Value;

    /// <summary>The planes under the noise model that suits their stripes, binned and surveyed.</summary>
    public Pyramid Pyramid => Choice.Pyramid;

    /// <summary>The planes as the options describe them, for noise that says nothing of a gain. Padding and clipped pixels are left out.</summary>
    public Pyramid AsGiven => Choice.AsGiven;

    /// <summary>Weighted Gabors for all that the spectrum shows: each scale of the stripes, each ripple, and dead lines.</summary>
    public IReadOnlyList<Gabor> Spectrum => spectrum ??= GaussianStripes.Find(Pyramid, Brief);

    /// <summary>The stripes of the <see cref="Spectrum"/>, by direction.</summary>
    public IReadOnlyList<Ridge> Ridges => field ??=
    [
        .. Spectrum.Where(gabor => gabor.Frequency == 0).GroupBy(gabor => Math.Round(gabor.Angle / Candidate.SameDirection))
            .Where(group => group.Any(gabor => gabor.Prior == Prior.L2))
            .Select(group => new Ridge(group.Where(gabor => gabor.Prior == Prior.L2).MinBy(gabor => gabor.Bin)!, [.. group])),
    ];

    /// <summary>The directions in which the spectrum shows noise, as far as it has been read.</summary>
    public IEnumerable<Direction> Directions => spectrum?.Select(gabor => new Direction(gabor.Angle))
        ?? (Pyramid.Next(Limits.Bin) is { } bin ? Pyramid.StripesAt(bin).Select(ridge => ridge.Family.Direction) : []);

    /// <summary>The votes of thin line segments, in the finest few bins.</summary>
    public IReadOnlyList<BundleVote> Votes => field ??=
        [.. Pyramid.Bins(CoarsestVote * Pyramid.Base).Append(1).Distinct().Select(bin => BundleVote.Of(Pyramid.PlanesAt(bin), bin, Team))];

    /// <summary>What is left without the noise of some filters. From here on the noise model is settled, unless they only fill pixels.</summary>
    public Residual Without(IReadOnlyList<Filter> filters, NoiseModel model) => Earlier is null && filters.All(filter => filter.Kind.Fills) ? WithoutHoles(filters)
        : new(() => new ModelChoice(Brief.Store.Own(Choice.Under(model).Without(filters, later: false))), Planes, Brief) { Earlier = this, Settled = model };

    /// <summary>The input without the pixels that some filters will fill.</summary>
    public Residual WithoutHoles(IEnumerable<Filter> filters)
    {
        Filter[] filling = [.. filters.Where(filter => filter.Kind.Fills).Select(filter => filter with { Level = filter.Level ?? 1 })];
        return filling.Length == 0 ? this : new(Brief.Store.Own(new Holes(Planes, new Options { Filters = filling }, Team)).Problem, Brief, free);
    }
}
