namespace Vsnr;

/// <summary>How a call to a <see cref="Denoiser"/> went.</summary>
public sealed record Report
{
    private readonly string? message;

    /// <summary>The options with every filter spelled out and weighted. Passing them back gives the same result.</summary>
    public required Options Options { get; init; }

    /// <summary>The most iterations that a plane, slab or volume took.</summary>
    public int Iterations { get; init; }

    /// <summary>Whether every plane, slab or volume met the tolerance.</summary>
    public bool Converged { get; init; } = true;

    /// <summary>The estimated relative error of the noise after each iteration, where the most were needed.</summary>
    public IReadOnlyList<double> Convergence { get; init; } = [];

    /// <summary>Each filter's α, strength included, where the most iterations were needed.</summary>
    public IReadOnlyList<double> Alphas { get; init; } = [];

    /// <summary>The figures of each plane, if <see cref="Denoiser.Figures"/> asked for them.</summary>
    public IReadOnlyList<PlaneFigures> Planes { get; init; } = [];

    /// <summary>Pictures of the middle plane, if there are figures and a result.</summary>
    internal Thumbnails? Thumbnails { get; init; }

    /// <summary>Whether detection ran and the stripes scale with the image's brightness.</summary>
    public bool LooksMultiplicative { get; init; }

    /// <summary>What the user should be told, such as that no stripes were found; often empty.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The texts of the <see cref="Findings"/>, joined, unless another text was set.</summary>
    public string Message { get => message ?? string.Join(' ', Findings.Select(finding => finding.Text)); init => message = value; }
}
