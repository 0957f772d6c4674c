namespace Vsnr.Estimation;

/// <summary>How far a model believes in a candidate, by its own evidence.</summary>
internal enum Standing
{
    /// <summary>Nothing speaks for it, but it is another reading that a user may prefer.</summary>
    Remote,

    /// <summary>A near miss. It is accepted if the instrument is named and nothing better is found.</summary>
    Plausible,

    /// <summary>Accepted if it is the only noise. Beside a clear one, it more likely is the specimen or a trace of that noise.</summary>
    Likely,

    Clear,
}

/// <summary>A noise that a model proposes.</summary>
/// <param name="Standing">How far the model believes in it.</param>
/// <param name="Filters">What removes it, in the residual's view. Below <see cref="Standing.Likely"/> they may still lack their weights.</param>
internal sealed record Candidate(Standing Standing, params IReadOnlyList<Filter> Filters)
{
    /// <summary>Lines within this many degrees of each other are the same stripes.</summary>
    public const double SameDirection = 3;

    /// <summary>The direction of its lines. Without one, it is the rival of every candidate of its layer.</summary>
    public Direction? Along { get; init; }

    /// <summary>The degrees to each side of that direction for which it accounts.</summary>
    public double Spread { get; init; } = SameDirection;

    /// <summary>The pixels across its stripes, if they are so wide that they are solved in bins; else 0.</summary>
    public double Width { get; init; }

    /// <summary>It accounts for the stripes of its direction that are narrower than this, and adds up with wider ones.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    /// <summary>The noise model that its weights are for; null for the one that the residual has chosen.</summary>
    public NoiseModel? Model { get; init; }

    /// <summary>Ranks the rejected candidates of one standing. It is about a log-likelihood ratio.</summary>
    public double Evidence { get; init; }

    /// <summary>Why it was turned down, to follow "were seen, but".</summary>
    public string Objection { get; init; } = "too doubtful";

    /// <summary>Whether it is surely there, and only its origin is in doubt.</summary>
    public bool MayBeSpecimen { get; init; }

    /// <summary>Whether it is a steady wave, which adds up with any stripes.</summary>
    public bool IsWave { get; init; }

    public bool IsAccepted => Standing >= Standing.Likely;

    /// <summary>Whether it accounts for stripes of a direction and a width.</summary>
    public bool Explains(Direction? direction, double width) => width < Reach && (Along is not { } own || direction is not { } other || own.To(other) < Spread);
}
