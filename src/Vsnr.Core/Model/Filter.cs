namespace Vsnr;

/// <summary>What is assumed of the white noise λ that a filter shapes into the noise ψ * λ.</summary>
public enum Prior
{
    /// <summary>Gaussian noise: α/2 ‖λ‖².</summary>
    L2 = 0,

    /// <summary>Sparse noise: α ‖λ‖₁.</summary>
    L1 = 1,

    /// <summary>Uniform noise: |λ| ≤ α.</summary>
    LInf = 2,
}

/// <summary>
/// One pattern of noise, ψ, and how hard to remove it. Give at most one of <see cref="Level"/>,
/// <see cref="Fraction"/> and <see cref="Alpha"/>; with none, the weight is estimated from the image.
/// </summary>
public abstract record Filter
{
    private protected Filter()
    {
    }

    /// <summary>The paper's η, the "noise level" of other VSNR tools: a loose bound on ‖noise‖ / ‖image‖.</summary>
    public double? Level { get; init; }

    /// <summary>The norm that this filter's component shall have, as a share of the image's norm.</summary>
    public double? Fraction { get; init; }

    /// <summary>The weight α of the prior, for pixel values as they are (their logarithm, if multiplicative).</summary>
    public double? Alpha { get; init; }

    /// <summary>The kind of white noise behind the pattern.</summary>
    public Prior Prior { get; init; }

    /// <summary>
    /// If set, the noise is a gain on what the pixels hold above this dark level, and α refers to the logarithm of that. Pixels
    /// at or below it stay as they are. Like the five properties after it, it holds for all filters of a call.
    /// </summary>
    public double? Dark { get; init; }

    /// <summary>With <see cref="Dark"/>, the gain is found on log(pixel - dark + pedestal), so that the darkest pixels' noise does not drown it.</summary>
    public double? Pedestal { get; init; }

    /// <summary>Where the mean of 5 x 5 pixels is at or below this, the field is empty. It does not count, and stays as it is.</summary>
    public double? Empty { get; init; }

    /// <summary>Pixels of this value that reach the border along their row or column do not count, and stay as they are.</summary>
    public double? Padding { get; init; }

    /// <summary>Pixels at or below this are clipped. They do not count, and stay as they are.</summary>
    public double? ClipLow { get; init; }

    /// <summary>Pixels at or above this are clipped. They do not count, and stay as they are.</summary>
    public double? ClipHigh { get; init; }

    /// <summary>
    /// The first plane of a stack that the filter is for, counted from 0. A plane is cleaned by its own filters alone, and the gain and the
    /// blank pixels are those that they carry. A plane that has none stays as it is.
    /// </summary>
    public int? FirstPlane { get; init; }

    /// <summary>The last plane that it is for.</summary>
    public int? LastPlane { get; init; }

    /// <summary>
    /// Its strength in its last plane over that in its first, where its weight applies; between them it changes by an equal factor in each
    /// plane. Planes that are solved together all get the strength of their middle.
    /// </summary>
    public double? Growth { get; init; }

    /// <summary>
    /// The depth of the stack that its planes and <see cref="BlankPlane"/> refer to. In a stack of another depth, the filters that are
    /// for the most planes clean all of them.
    /// </summary>
    public int? OfPlanes { get; init; }

    /// <summary>Planes with no more contrast than this recorded nothing. They stay as they are, and no other plane looks at them.</summary>
    public double? BlankPlane { get; init; }

    /// <summary>
    /// In a volume, how much the neighbouring planes say about the specimen, from 0 to 1. The differences along z count no more than
    /// this. A filter that has a solver of its own solves again, on each plane less what its neighbours predict.
    /// </summary>
    public double? Coupling { get; init; }

    /// <summary>In a volume, the share of a plane's noise that is taken from its neighbours, from 0 to 1. A Gabor has a depth instead.</summary>
    public double? Pooling { get; init; }

    /// <summary>The planes on each side that it looks at, through <see cref="Signal.Problem.Neighbour"/>.</summary>
    internal virtual int Reach => 0;

    /// <summary>Its row in the table of kinds, which says all that depends on what it removes.</summary>
    internal Kind Kind => KindTable.Of(this);

    internal bool HasWeight => (Level ?? Fraction ?? Alpha) is not null;

    /// <summary>Whether nothing about it is left to be found.</summary>
    internal virtual bool IsResolved => HasWeight;

    /// <summary>Whether it is one kernel that is the same everywhere, as in the paper.</summary>
    internal virtual bool IsStationary => true;

    /// <summary>This filter with <paramref name="alpha"/> as its only weight.</summary>
    internal Filter WithAlpha(double alpha) => this with { Alpha = alpha, Level = null, Fraction = null };

    /// <summary>This filter at so many times its strength.</summary>
    internal Filter Times(double factor) => factor == 1 ? this : this with
    {
        Alpha = Alpha is { } alpha ? Math.Clamp(Prior == Prior.LInf ? alpha * factor : alpha / factor, 1e-305, 1e305) : null,
        Level = Level * factor,
        Fraction = Fraction * factor,
    };

    internal Filter ForAllPlanes() => this with { FirstPlane = null, LastPlane = null, Growth = null, OfPlanes = null, BlankPlane = null };

    internal Filter ForPlanesOf(Filter other) =>
        this with { FirstPlane = other.FirstPlane, LastPlane = other.LastPlane, Growth = other.Growth, OfPlanes = other.OfPlanes, BlankPlane = other.BlankPlane };

    internal bool IsFor(int plane) => !(plane < FirstPlane || plane > LastPlane);

    /// <summary>This filter as an added noise. A weight that was set for a gain is dropped.</summary>
    internal Filter WithoutGain() => Dark is null ? this : this with { Dark = null, Pedestal = null, Empty = null, Alpha = null };

    /// <summary>Throws <see cref="ArgumentException"/> if a parameter is out of range.</summary>
    public virtual void Validate() => Kind.Validate(this);
}
