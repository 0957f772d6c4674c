namespace Vsnr.Signal;

/// <summary>One plane, slab or volume to solve. The mask, if any, has the input's shape.</summary>
internal readonly record struct Problem(Image Input, Image? Mask)
{
    public Shape Shape => Input.Shape;

    /// <summary>Checks the mask's shape, and repeats a mask of one plane for every plane.</summary>
    public static Problem Of(Image input, Image? mask)
    {
        ArgumentNullException.ThrowIfNull(input);
        if (mask is not null && mask.Shape != input.Shape && mask.Shape != input.Shape with { Depth = 1 })
        {
            throw new ArgumentException($"the mask is {mask.Shape}; it must be {input.Shape} like the image, or one plane of that size");
        }

        return new Problem(input, mask?.Shape.Depth == 1 ? mask.Pick(new int[input.Shape.Depth]) : mask);
    }

    public Problem Slab(int first, int count) => new(Input.Slab(first, count), Mask?.Slab(first, count));

    public Problem Pick(IReadOnlyList<int> planes) => new(Input.Pick(planes), Mask?.Pick(planes));
}
