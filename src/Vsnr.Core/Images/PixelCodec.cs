using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vsnr.Images;

/// <summary>Converts rows of one pixel type to and from double, which holds every type exactly.</summary>
internal abstract unsafe class PixelCodec(PixelType type, int size)
{
    public const long Nowhere = long.MinValue;

    private static readonly PixelCodec[] All =
    [
        new Typed<byte>(PixelType.UInt8), new Typed<sbyte>(PixelType.Int8),
        new Typed<ushort>(PixelType.UInt16), new Typed<short>(PixelType.Int16),
        new Typed<uint>(PixelType.UInt32), new Typed<int>(PixelType.Int32),
        new Typed<float>(PixelType.Float32), new Typed<double>(PixelType.Float64),
    ];

    public PixelType Type => type;

    /// <summary>Bytes in a pixel.</summary>
    public int Size => size;

    public static PixelCodec Of(PixelType type)
    {
        Require.Named("the pixel type", type);
        return All.First(codec => codec.Type == type);
    }

    public static PixelCodec Of<T>()
        where T : unmanaged =>
        All.FirstOrDefault(codec => codec.Element == typeof(T))
        ?? throw new ArgumentException($"pixels of type {typeof(T).Name} are not supported; use 8, 16 or 32-bit integers, float or double");

    protected abstract Type Element { get; }

    /// <summary>The least and the greatest finite pixel.</summary>
    public abstract (double Lowest, double Highest) Range { get; }

    public abstract void Read(byte* pixels, long stride, Span<double> values);

    /// <summary>Reads the pixels that lie so many bytes from a plane's first; NaN for <see cref="Nowhere"/>.</summary>
    public abstract void Gather(byte* plane, ReadOnlySpan<long> offsets, Span<double> values);

    /// <summary>Integers are rounded to the nearest and clamped, with NaN as 0. A finite value stays finite.</summary>
    public abstract void Write(ReadOnlySpan<double> values, byte* pixels, long stride);

    /// <summary>Copies pixels to tightly packed ones.</summary>
    public abstract void Pack(byte* pixels, long stride, byte* packed, int count);

    private sealed class Typed<T>(PixelType type) : PixelCodec(type, sizeof(T))
        where T : unmanaged, INumber<T>, IMinMaxValue<T>
    {
        protected override Type Element => typeof(T);

        public override (double Lowest, double Highest) Range => (double.CreateTruncating(T.MinValue), double.CreateTruncating(T.MaxValue));

        public override void Gather(byte* plane, ReadOnlySpan<long> offsets, Span<double> values)
        {
            for (int i = 0; i < offsets.Length; i++)
            {
                values[i] = offsets[i] == Nowhere ? double.NaN : double.CreateTruncating(Unsafe.ReadUnaligned<T>(plane + offsets[i]));
            }
        }

        public override void Read(byte* pixels, long stride, Span<double> values)
        {
            if (stride == -sizeof(T))
            {
                Read(pixels + (values.Length - 1) * stride, -stride, values);
                values.Reverse();
                return;
            }

            for (int x = stride == sizeof(T) ? PackedPixels<T>.Read((T*)pixels, values) : 0; x < values.Length; x++)
            {
                values[x] = double.CreateTruncating(Unsafe.ReadUnaligned<T>(pixels + x * stride));
            }
        }

        public override void Pack(byte* pixels, long stride, byte* packed, int count)
        {
            for (T* target = (T*)packed, end = target + count; target < end; target++, pixels += stride)
            {
                *target = Unsafe.ReadUnaligned<T>(pixels);
            }
        }

        public override void Write(ReadOnlySpan<double> values, byte* pixels, long stride)
        {
            if (stride == -sizeof(T))
            {
                byte* first = pixels + (values.Length - 1) * stride;
                Write(values, first, -stride);
                new Span<T>(first, values.Length).Reverse();
                return;
            }

            (double lowest, double highest) = Range;
            bool isFloat = typeof(T) == typeof(float) || typeof(T) == typeof(double);
            for (int x = stride == sizeof(T) ? PackedPixels<T>.Write(values, (T*)pixels, lowest, highest) : 0; x < values.Length; x++)
            {
                double value = values[x];
                if (!(value >= lowest && value <= highest))
                {
                    value = isFloat && !double.IsFinite(value) ? value : value < lowest ? lowest : value > highest ? highest : 0;
                }

                T pixel = isFloat ? T.CreateTruncating(value) : T.CreateTruncating(double.ConvertToIntegerNative<long>(Math.Round(value)));
                Unsafe.WriteUnaligned(pixels + x * stride, pixel);
            }
        }
    }
}
