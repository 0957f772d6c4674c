using Vsnr.Images;

namespace Vsnr.Native;

/// <summary>
/// Views the images of one call, refusing layouts that cannot be meant: pixels that lie on each other, or
/// outputs that would overwrite an input or each other.
/// </summary>
internal sealed unsafe class CallImages
{
    // No address space is larger, and sums of three such lengths cannot overflow.
    private const long LongestReach = 1L << 57;

    private readonly List<Extent> extents = [];

    public Image Input(NativeImage* image, string name = "input") => View(image, name, written: false);

    public Image? Mask(NativeImage* image) => image is null ? null : Input(image, "mask");

    /// <summary>Views an image that will be written. The inputs must have been viewed before.</summary>
    public Image Output(NativeImage* image, string name)
    {
        Image view = View(image, name, written: true);
        RefuseOverlaps();
        return view;
    }

    public Outputs Outputs(NativeImage* result, NativeImage* noise, NativeImage* components, int componentCount)
    {
        Require.That(componentCount is >= 0 and <= Limits.Filters, "component_count", componentCount, "the number of filters, or 0");
        var parts = new Image[components is null ? 0 : componentCount];
        for (int index = 0; index < parts.Length; index++)
        {
            parts[index] = View(components + index, $"components[{index}]", written: true);
        }

        var outputs = new Outputs
        {
            Result = result is null ? null : View(result, "result", written: true),
            Noise = noise is null ? null : View(noise, "noise", written: true),
            Components = parts,
        };
        RefuseOverlaps();
        return outputs;
    }

    private Image View(NativeImage* image, string name, bool written)
    {
        Pointers.NotNull(image, name);
        Require.That(image->StructSize == sizeof(NativeImage), $"{name}.struct_size", image->StructSize,
            $"{sizeof(NativeImage)}, the size of vsnr_image in this library; start from vsnr_image_of");
        Require.That(Enum.IsDefined(image->Type), $"{name}.type", (int)image->Type, "one of VSNR_UINT8 (1) to VSNR_FLOAT64 (8)");
        var shape = Shape.Checked(image->Width, image->Height, image->Depth);
        int pixelBytes = PixelCodec.Of(image->Type).Size;

        var x = Axis.Of($"{name}.x_stride", shape.Width, image->XStride, pixelBytes);
        var y = Axis.Of($"{name}.y_stride", shape.Height, image->YStride, x.Count * x.Step);
        var z = image->Planes is null ? Axis.Of($"{name}.z_stride", shape.Depth, image->ZStride, y.Count * y.Step) : new Axis("", 1, 0);
        RefuseOverlappingPixels([x, y, z], pixelBytes);

        var planes = new nint[shape.Depth];
        for (int plane = 0; plane < planes.Length; plane++)
        {
            planes[plane] = image->Planes is null ? image->Data + (nint)(plane * z.Stride) : image->Planes[plane];
            if (planes[plane] == 0)
            {
                throw new ArgumentException($"{name}.{(image->Planes is null ? "data" : $"planes[{plane}]")} is a null pointer");
            }
        }

        // Planes with gaps may interleave without sharing a byte, as colour channels do; only their first pixel is certain.
        long bytes = x.Reach + y.Reach + pixelBytes;
        bool solid = bytes == (long)shape.Width * shape.Height * pixelBytes;
        long before = solid ? (x.Stride < 0 ? x.Reach : 0) + (y.Stride < 0 ? y.Reach : 0) : 0;
        extents.AddRange(planes.Select(first => new Extent(first - before, solid ? bytes : pixelBytes, name, written)));
        return Image.Wrap(planes, image->Type, shape, x.Stride, y.Stride);
    }

    /// <summary>Each axis must step over all the finer ones. This catches strides that were given in pixels.</summary>
    private static void RefuseOverlappingPixels(Axis[] axes, long covered)
    {
        foreach (Axis axis in axes.Where(axis => axis.Count > 1).OrderBy(axis => axis.Step))
        {
            Require.That(axis.Step >= covered, axis.Name, axis.Stride, $"at least {covered} bytes either way, or pixels would overlap");
            covered += axis.Reach;
        }
    }

    private void RefuseOverlaps()
    {
        extents.Sort((first, second) => first.Start.CompareTo(second.Start));
        Extent? furthest = null, furthestWritten = null;
        foreach (Extent extent in extents)
        {
            if ((extent.Written ? furthest : furthestWritten) is { } other && extent.Start < other.End)
            {
                throw new ArgumentException(other.Name == extent.Name
                    ? $"two planes of {extent.Name} share memory; each needs its own"
                    : $"{other.Name} and {extent.Name} share memory; each output needs its own");
            }

            furthest = furthest?.End > extent.End ? furthest : extent;
            furthestWritten = extent.Written ? extent : furthestWritten;
        }
    }

    private sealed record Extent(long Start, long Bytes, string Name, bool Written)
    {
        public long End => Start + Bytes;
    }

    private sealed record Axis(string Name, int Count, long Stride)
    {
        public long Step => Math.Abs(Stride);

        /// <summary>Bytes from the first pixel to the last.</summary>
        public long Reach => Step * (Count - 1);

        public static Axis Of(string name, int count, long given, long packed)
        {
            long stride = given == 0 ? packed : given;
            Require.That(Math.Abs((double)stride) * count <= LongestReach, name, stride, "a number of bytes that stays within memory");
            return new Axis(name, count, stride);
        }
    }
}
