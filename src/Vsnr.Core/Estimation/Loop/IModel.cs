namespace Vsnr.Estimation;

/// <summary>The layers of noise, in the order in which they are sought and removed. Each would pass for a later one, or be blurred by it.</summary>
internal enum Layer
{
    /// <summary>Pixels that recorded nothing.</summary>
    Gaps,

    /// <summary>Drift from line to line that dwarfs the specimen.</summary>
    Creep,

    /// <summary>Interference, which is added after the detector.</summary>
    Waves,

    Scars,

    /// <summary>The shading and the steps of a mosaic.</summary>
    Tiles,

    Rings,

    /// <summary>Straight stripes, parallel or in a fan.</summary>
    Straight,

    /// <summary>Clipped pixels that stand out once their stripes are gone.</summary>
    Specks,
}

/// <summary>One explanation of noise. It judges by its own evidence, and knows of no other model.</summary>
internal interface IModel
{
    /// <summary>Candidates of one layer are rivals if they claim the same lines. Those of different layers add up.</summary>
    Layer Layer { get; }

    /// <summary>What it sees in the residual, the best first.</summary>
    IEnumerable<Candidate> Propose(Residual residual);

    /// <summary>A user's filter with what it lacks; null if the filter is not this model's. Level 0 says that its pattern is absent.</summary>
    Filter? Complete(Filter given, Residual residual) => null;
}
