namespace Vsnr;

/// <summary>A pattern given by its pixels. Its centre is the pixel at half its size, rounded down.</summary>
public sealed record Kernel : Filter
{
    private readonly double[] values;

    /// <summary>Copies the pattern from <paramref name="image"/>.</summary>
    /// <exception cref="ArgumentException">A pixel is not finite, or all are zero.</exception>
    public Kernel(Image image)
        : this(image, new Dirac())
    {
    }

    /// <summary>A kernel with the prior, the weight and the noise model of another filter.</summary>
    internal Kernel(Image image, Filter like)
        : base(like)
    {
        ArgumentNullException.ThrowIfNull(image);
        Shape = image.Shape;
        Require.That(Shape.Count <= Array.MaxLength, "the kernel's pixel count", Shape.Count, $"at most {Array.MaxLength}");
        values = new double[Shape.Count];
        for (int row = 0; row < Shape.Rows; row++)
        {
            image.ReadRow(row / Shape.Height, row % Shape.Height, values.AsSpan(row * Shape.Width, Shape.Width));
        }

        if (!values.All(double.IsFinite))
        {
            throw new ArgumentException("the kernel has NaN or infinite values; all must be finite");
        }

        if (values.All(value => value == 0))
        {
            throw new ArgumentException("the kernel is all zeros; it must show the pattern of the noise");
        }
    }

    /// <summary>The size of the pattern.</summary>
    public Shape Shape { get; }

    /// <summary>The pixels, row after row and plane after plane.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>Kernels are equal when their pixels and weights are.</summary>
    public bool Equals(Kernel? other) => base.Equals(other) && Shape == other.Shape && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), Shape);
}
