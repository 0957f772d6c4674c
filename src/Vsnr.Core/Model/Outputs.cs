using System.Runtime.CompilerServices;

namespace Vsnr;

/// <summary>
/// Where results go. Each image has the input's shape and any pixel type; leave out what is not wanted.
/// Integers are rounded and clamped, never rescaled.
/// </summary>
public sealed record Outputs
{
    /// <summary>The cleaned image.</summary>
    public Image? Result { get; init; }

    /// <summary>The input minus the cleaned image, before rounding; 0 at pixels that were left out.</summary>
    public Image? Noise { get; init; }

    /// <summary>One image for each filter, or none. They sum to the noise.</summary>
    public IReadOnlyList<Image> Components { get; init; } = [];

    /// <summary>Takes what writing does to each plane, unless it is empty.</summary>
    internal IReadOnlyList<StrongBox<Changes>> Changes { get; init; } = [];

    /// <summary>Whether all of <see cref="Changes"/> is wanted, or only what rounding does.</summary>
    internal bool WithFigures { get; init; }

    internal IEnumerable<Image> All => new[] { Result, Noise }.OfType<Image>().Concat(Components);

    /// <summary>Throws unless each output has the input's shape and pixels of its own.</summary>
    internal void Validate(Image input, Image? mask = null)
    {
        if (Components is null || Components.Contains(null))
        {
            throw new ArgumentException("a component is null; give one image for each filter, or none");
        }

        List<Image> taken = mask is null ? [input] : [input, mask];
        foreach (Image output in All)
        {
            if (output.Shape != input.Shape)
            {
                throw new ArgumentException($"an output is {output.Shape}; it must be {input.Shape} like the input");
            }

            if (taken.Any(output.SharesPixelsWith))
            {
                throw new ArgumentException("an output shares its pixels with the input, the mask or another output; give it memory of its own");
            }

            taken.Add(output);
        }
    }

    /// <summary>Throws unless there is one component for each filter, or none.</summary>
    internal void RequireComponents(int filters) =>
        Require.That(Components.Count == 0 || Components.Count == filters, "the number of components", Components.Count, $"{filters}, one for each filter");

    internal Outputs Slab(int first, int count) => Pick([.. Enumerable.Range(first, count)]);

    internal Outputs Pick(int[] planes) => View(image => image.Pick(planes)) with { Changes = Changes.Count == 0 ? [] : [.. planes.Select(z => Changes[z])] };

    /// <summary>These outputs with only some filters' components, after those of the others are set to 0.</summary>
    internal Outputs OnlyOf(int[] filters)
    {
        foreach (Image unused in Components.Where((_, filter) => !filters.Contains(filter)))
        {
            double[] zeros = new double[unused.Shape.Width];
            for (long row = 0; row < unused.Shape.Rows; row++)
            {
                unused.WriteRow((int)(row / unused.Shape.Height), (int)(row % unused.Shape.Height), zeros);
            }
        }

        return this with { Components = [.. Components.Where((_, filter) => filters.Contains(filter))] };
    }

    /// <summary>Every output through the same view.</summary>
    internal Outputs View(Func<Image, Image> view) => this with
    {
        Result = Result is null ? null : view(Result),
        Noise = Noise is null ? null : view(Noise),
        Components = [.. Components.Select(view)],
    };
}
