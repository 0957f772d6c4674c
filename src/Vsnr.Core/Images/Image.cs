using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Vsnr.Images;

namespace Vsnr;

/// <summary>A view of pixels that the caller owns, in the caller's type and layout. Nothing is copied.</summary>
public sealed unsafe class Image
{
    private readonly PixelCodec codec;

    // Each plane starts this many bytes into the array; with no array, at this address.
    private readonly Array? array;
    private readonly nint[] planes;
    private readonly long pixelStride;
    private readonly long rowStride;

    private Image(PixelCodec codec, Shape shape, Array? array, nint[] planes, long pixelStride, long rowStride)
    {
        this.codec = codec;
        this.array = array;
        this.planes = planes;
        this.pixelStride = pixelStride;
        this.rowStride = rowStride;
        Shape = shape;
    }

    /// <summary>The size.</summary>
    public Shape Shape { get; }

    /// <summary>How a pixel is stored.</summary>
    public PixelType Type => codec.Type;

    /// <summary>The least and the greatest finite value that a pixel can hold.</summary>
    internal (double Lowest, double Highest) Range => codec.Range;

    /// <summary>Whether the pixels of a row lie further apart than those of a column, which makes rows slow to read.</summary>
    internal bool IsByColumns => Math.Abs(pixelStride) > Math.Abs(rowStride);

    /// <summary>Views an array that holds row after row and plane after plane.</summary>
    /// <typeparam name="T">An 8, 16 or 32-bit integer type, float or double.</typeparam>
    public static Image Of<T>(T[] pixels, Shape shape)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(pixels);
        Shape.Checked(shape.Width, shape.Height, shape.Depth);
        Require.That(pixels.Length == shape.Count, "the array's length", pixels.Length, $"{shape.Count} for an image of {shape}");
        long row = (long)shape.Width * sizeof(T);
        nint[] starts = [.. Enumerable.Range(0, shape.Depth).Select(z => (nint)(z * row * shape.Height))];
        return new Image(PixelCodec.Of<T>(), shape, pixels, starts, sizeof(T), row);
    }

    /// <summary>Views memory that the garbage collector does not move. It must outlive the view.</summary>
    /// <param name="planes">The address of each plane's first pixel.</param>
    /// <param name="type">How a pixel is stored.</param>
    /// <param name="shape">The size.</param>
    /// <param name="pixelStride">Bytes from one pixel to the next in its row; it may be negative.</param>
    /// <param name="rowStride">Bytes from one row to the next; it may be negative.</param>
    public static Image Wrap(ReadOnlySpan<nint> planes, PixelType type, Shape shape, long pixelStride, long rowStride)
    {
        Shape.Checked(shape.Width, shape.Height, shape.Depth);
        Require.That(planes.Length == shape.Depth, "the number of plane addresses", planes.Length, $"{shape.Depth}, one a plane");
        if (planes.Contains(0))
        {
            throw new ArgumentException($"the pixels of plane {planes.IndexOf(0)} are a null pointer");
        }

        return new Image(PixelCodec.Of(type), shape, null, planes.ToArray(), pixelStride, rowStride);
    }

    /// <summary>A view of <paramref name="count"/> planes, from plane <paramref name="first"/> on.</summary>
    public Image Slab(int first, int count)
    {
        Require.That(first >= 0 && first < Shape.Depth, "the first plane", first, $"from 0 to {Shape.Depth - 1}");
        Require.That(count >= 1 && count <= Shape.Depth - first, "the number of planes", count, $"from 1 to {Shape.Depth - first}");
        return Pick(Enumerable.Range(first, count));
    }

    /// <summary>A view of the given planes, which may repeat.</summary>
    internal Image Pick(IEnumerable<int> indices)
    {
        nint[] picked = [.. indices.Select(z => planes[z])];
        return new Image(codec, Shape with { Depth = picked.Length }, array, picked, pixelStride, rowStride);
    }

    /// <summary>A view of the same rectangle in every plane.</summary>
    internal Image Crop(int x, int y, int width, int height)
    {
        nint[] moved = [.. planes.Select(start => start + (nint)(x * pixelStride + y * rowStride))];
        return new Image(codec, new Shape(width, height, Shape.Depth), array, moved, pixelStride, rowStride);
    }

    /// <summary>A view with x, y, both or neither reversed.</summary>
    internal Image Reversed(bool x, bool y)
    {
        Image corner = Crop(x ? Shape.Width - 1 : 0, y ? Shape.Height - 1 : 0, 1, 1);
        return new Image(codec, Shape, array, corner.planes, x ? -pixelStride : pixelStride, y ? -rowStride : rowStride);
    }

    /// <summary>A view with x and y exchanged.</summary>
    internal Image Transposed() => new(codec, new Shape(Shape.Height, Shape.Width, Shape.Depth), array, planes, rowStride, pixelStride);

    /// <summary>A row of an image whose pixels are tightly packed in native memory.</summary>
    internal Span<T> Row<T>(int z, int y)
        where T : unmanaged => new((byte*)planes[z] + y * rowStride, Shape.Width);

    /// <summary>Whether a plane of this image starts where one of <paramref name="other"/> does.</summary>
    internal bool SharesPixelsWith(Image other) => ReferenceEquals(array, other.array) && planes.Intersect(other.planes).Any();

    internal void ReadRow(int z, int y, Span<double> values)
    {
        fixed (byte* origin = &Origin)
        {
            codec.Read(origin + planes[z] + y * rowStride, pixelStride, values[..Shape.Width]);
        }
    }

    /// <summary>Reads the pixels nearest to a few evenly spaced points, from (x, y) on; NaN outside the plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void ReadLine(int z, double x, double y, double stepX, double stepY, Span<double> values)
    {
        (int width, int height, _) = Shape;
        bool Holds(double column, double row) => column >= 0 && column < width && row >= 0 && row < height;
        long Offset(double column, double row) => double.ConvertToIntegerNative<long>(column) * pixelStride + double.ConvertToIntegerNative<long>(row) * rowStride;

        (x, y) = (x + 0.5, y + 0.5);
        fixed (byte* origin = &Origin)
        {
            if (double.IsInteger(stepX) && double.IsInteger(stepY) && Holds(x, y) && Holds(x + (values.Length - 1) * stepX, y + (values.Length - 1) * stepY))
            {
                codec.Read(origin + planes[z] + Offset(x, y), Offset(stepX, stepY), values);
                return;
            }

            Span<long> offsets = stackalloc long[values.Length];
            for (int i = 0; i < offsets.Length; i++, x += stepX, y += stepY)
            {
                offsets[i] = Holds(x, y) ? Offset(x, y) : PixelCodec.Nowhere;
            }

            codec.Gather(origin + planes[z], offsets, values);
        }
    }

    internal void WriteRow(int z, int y, ReadOnlySpan<double> values)
    {
        fixed (byte* origin = &Origin)
        {
            codec.Write(values[..Shape.Width], origin + planes[z] + y * rowStride, pixelStride);
        }
    }

    /// <summary>Copies a rectangle of a plane to its place in an image of this type whose pixels are tightly packed in native memory.</summary>
    internal void CopyTo(Image packed, int z, int left, int top, int width, int height)
    {
        fixed (byte* origin = &Origin)
        {
            for (long y = top; y < top + height; y++)
            {
                codec.Pack(origin + planes[z] + y * rowStride + left * pixelStride, pixelStride, (byte*)packed.planes[z] + y * packed.rowStride + left * packed.pixelStride, width);
            }
        }
    }

    private ref byte Origin => ref array is null ? ref Unsafe.NullRef<byte>() : ref MemoryMarshal.GetArrayDataReference(array);
}
