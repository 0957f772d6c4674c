using System.Collections.ObjectModel;

namespace Vsnr;

/// <summary>What a <see cref="Finding"/> is about. Names and numbers never change; outside C# the names are in snake case.</summary>
public enum FindingCode
{
    /// <summary>No noise was found, so the image is unchanged.</summary>
    NoStripes = 1,

    /// <summary>Lines were seen, but not taken for noise. The value "angle" is theirs.</summary>
    LinesRejected = 2,

    /// <summary>The noise was taken for a gain above the level "dark".</summary>
    TakenForGain = 3,

    /// <summary>The noise was treated as added, but grows with the brightness.</summary>
    LooksMultiplicative = 4,

    /// <summary>The dark level of a gain was estimated as "dark".</summary>
    DarkLevel = 5,

    /// <summary>Something that was removed, or left in, may be the specimen.</summary>
    MayBeSpecimen = 6,

    /// <summary>The pattern of a given filter was not found. The value "filter" is its index, from 0.</summary>
    PatternAbsent = 7,

    /// <summary>The solver stopped at "max_iterations" before it met "tolerance".</summary>
    NotConverged = 8,

    /// <summary>Lines still stand out in the result.</summary>
    StripesLeft = 9,

    /// <summary>Rounding to the result's pixel type undid much of the cleaning.</summary>
    LostToRounding = 10,

    /// <summary>Pixels that recorded nothing were filled in from their neighbours. The value "pixels" is their number.</summary>
    PixelsFilled = 11,

    /// <summary>The options have no filter, although the image has lines as strong as "stripes", at "angle" unless they are rings.</summary>
    NoFilters = 12,

    /// <summary>The stripes change through the stack, so the filters are for some planes each. The value "runs" counts the runs that have any.</summary>
    RunsOfPlanes = 20,

    /// <summary>The filters name planes of a stack of another depth, "of_planes", so those for the most planes were used on all.</summary>
    OtherStack = 21,
}

/// <summary>One thing that the user should know about a call.</summary>
/// <param name="Code">What it is about, for programs.</param>
/// <param name="Text">Whole sentences for people, in no host's syntax. The wording may change.</param>
public sealed record Finding(FindingCode Code, string Text)
{
    /// <summary>The numbers behind the text, by name.</summary>
    public IReadOnlyDictionary<string, double> Values { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Complete options to run with instead, or null if there is nothing to offer.</summary>
    public Options? Remedy { get; init; }

    /// <summary>What <see cref="Remedy"/> does, as a short action such as "Remove those lines"; empty without one.</summary>
    public string RemedyText { get; init; } = "";

    internal Finding With(string name, double value) => this with { Values = new Dictionary<string, double>(Values) { [name] = value } };

    internal Finding Offering(string action, Options remedy) => this with { RemedyText = action, Remedy = remedy };
}
