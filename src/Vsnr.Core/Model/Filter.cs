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

    /// <summary>Its row in the table of kinds, which says all that depends on what it removes.</summary>
    internal Kind Kind => KindTable.Of(this);

    internal bool HasWeight => (Level ?? Fraction ?? Alpha) is not null;

    /// <summary>Whether nothing about it is left to be found.</summary>
    internal virtual bool IsResolved => HasWeight;

    /// <summary>Whether it is one kernel that is the same everywhere, as in the paper.</summary>
    internal virtual bool IsStationary => true;

    /// <summary>This filter with <paramref name="alpha"/> as its only weight.</summary>
    internal Filter WithAlpha(double alpha) => this with { Alpha = alpha, Level = null, Fraction = null };

    /// <summary>This filter as an added noise. A weight that was set for a gain is dropped.</summary>
    internal Filter WithoutGain() => Dark is null ? this : this with { Dark = null, Pedestal = null, Empty = null, Alpha = null };

    /// <summary>Throws <see cref="ArgumentException"/> if a parameter is out of range.</summary>
    public virtual void Validate() => Kind.Validate(this);
}
