namespace Vsnr.Signal;

/// <summary>One plane, slab or volume to solve. The mask, if any, has the input's shape.</summary>
/// <param name="Input">The pixels.</param>
/// <param name="Mask">0 at the pixels to leave out.</param>
/// <param name="Domain">How a pixel becomes the signal that the solver sees.</param>
internal readonly record struct Problem(Image Input, Image? Mask, Domain Domain = default)
{
    public Shape Shape => Input.Shape;

    /// <summary>Noise that was found on binned images, and is taken off the signal.</summary>
    public CoarseNoise[] Removed { get; init; } = [];

    /// <summary>Each pixel's <see cref="Mark"/>, if there are any. Those to protect or repair are left out, like those of the mask.</summary>
    public Image? Marks { get; init; }

    /// <summary>Whether protected pixels are let in, as they are once the noise is known.</summary>
    public bool WithProtected { get; init; }

    /// <summary>The stack that its planes are part of, if filters look at their neighbours there.</summary>
    public Surroundings? Around { get; init; }

    /// <summary>Checks the mask's shape, and repeats a mask of one plane for every plane. It may hold <paramref name="marks"/>.</summary>
    public static Problem Of(Image input, Image? mask, bool marks = false)
    {
        ArgumentNullException.ThrowIfNull(input);
        if (mask is not null && mask.Shape != input.Shape && mask.Shape != input.Shape with { Depth = 1 })
        {
            throw new ArgumentException($"the mask is {mask.Shape}; it must be {input.Shape} like the image, or one plane of that size");
        }

        mask = mask?.Shape.Depth == 1 ? mask.Pick(new int[input.Shape.Depth]) : mask;
        return new Problem(input, mask) { Marks = marks ? mask : null };
    }

    /// <summary>
    /// The plane that lies so many steps from plane <paramref name="z"/>, as it was recorded and in this view. Null if there is none, or it is blank.
    /// No filter may look further than its <see cref="Filter.Reach"/>.
    /// </summary>
    public Problem? Neighbour(int step, int z = 0) =>
        Around is { } around && around.Places[z] + step is var place && place >= 0 && place < around.Blank.Length && !around.Blank[place]
            ? around.Planes.Pick([place]) with { Domain = Domain } : null;

    public Problem Slab(int first, int count) => Pick([.. Enumerable.Range(first, count)]);

    public Problem Pick(IReadOnlyList<int> planes) =>
        (this with { Around = null }).View(image => image.Pick(planes)) with
        {
            Removed = [.. Removed.Select(noise => noise.Pick(planes))],
            Around = Around?.Pick(planes),
        };

    public Problem Crop(int x, int y, int width, int height) =>
        View(image => image.Crop(x, y, width, height)) with { Removed = [.. Removed.Select(noise => noise.From(x, y))] };

    /// <summary>The input, the mask, the marks and the neighbours through the same view.</summary>
    public Problem View(Func<Image, Image> view) =>
        new(view(Input), Mask is null ? null : view(Mask), Domain) { Marks = Marks is null ? null : view(Marks), Around = Around?.View(view) };
}
