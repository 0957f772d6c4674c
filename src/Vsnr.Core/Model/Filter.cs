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

    internal bool HasWeight => (Level ?? Fraction ?? Alpha) is not null;

    /// <summary>This filter with <paramref name="alpha"/> as its only weight.</summary>
    internal Filter WithAlpha(double alpha) => this with { Alpha = alpha, Level = null, Fraction = null };

    /// <summary>Throws <see cref="ArgumentException"/> if a parameter is out of range.</summary>
    public virtual void Validate()
    {
        Require.Named("prior", Prior);
        (string Name, double? Value)[] weights = [("level", Level), ("fraction", Fraction), ("alpha", Alpha)];
        string[] given = [.. weights.Where(weight => weight.Value is not null).Select(weight => weight.Name)];
        if (given.Length > 1)
        {
            throw new ArgumentException($"{string.Join(" and ", given)} are given together; a filter takes one weight, or none to have it estimated");
        }

        if (Level is { } level)
        {
            Require.That(double.IsFinite(level) && level >= 0, "level", level, "a finite number, 0 or above (higher removes more)");
        }

        if (Fraction is { } fraction)
        {
            Require.That(fraction is > 0 and <= 1, "fraction", fraction, "above 0 and at most 1 (the noise's norm over the image's)");
        }

        if (Alpha is { } alpha)
        {
            Require.Positive("alpha", alpha, "the weight of the prior");
        }
    }
}
