using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vsnr.Images;

/// <summary>
/// The vectorised part of <see cref="PixelCodec"/>, for tightly packed pixels of the types that a float holds
/// exactly. Each method does what it can from the start of the row, and returns how many pixels that was.
/// </summary>
internal static unsafe class PackedPixels<T>
    where T : unmanaged
{
    private static bool IsFloat => typeof(T) == typeof(float);

    private static bool IsSupported => IsFloat || sizeof(T) <= 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Read(T* pixels, Span<double> values)
    {
        int x = 0;
        for (; IsSupported && x + Vector<T>.Count <= values.Length; x += Vector<float>.Count)
        {
            Vector<T> packed = Vector.Load(pixels + x);
            Vector<float> floats = IsFloat ? packed.As<T, float>() : Vector.ConvertToSingle(FirstIntegers(packed));
            Vector.WidenLower(floats).StoreUnsafe(ref values[x]);
            Vector.WidenUpper(floats).StoreUnsafe(ref values[x + Vector<double>.Count]);
        }

        return x;
    }

    /// <summary>A narrow type is stored a whole vector at a time, and the surplus is overwritten by the next pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(ReadOnlySpan<double> values, T* pixels, double lowest, double highest)
    {
        Vector<double> low = new(lowest), high = new(highest);
        int x = 0;
        for (; IsSupported && x + Vector<T>.Count <= values.Length; x += Vector<float>.Count)
        {
            Vector<float> floats = Vector.Narrow(
                Fit(Vector.LoadUnsafe(in values[x]), low, high), Fit(Vector.LoadUnsafe(in values[x + Vector<double>.Count]), low, high));
            (IsFloat ? floats.As<float, T>() : Narrow(Vector.ConvertToInt32Native(floats))).Store(pixels + x);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fit(Vector<double> value, Vector<double> low, Vector<double> high)
    {
        Vector<double> clamped = Vector.MinNative(Vector.MaxNative(value, low), high);
        return IsFloat
            ? Vector.ConditionalSelect(Vector.LessThanOrEqual<double>(Vector.Abs(value), new(double.MaxValue)), clamped, value)
            : Vector.Round(clamped) & Vector.Equals<double>(value, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> FirstIntegers(Vector<T> packed) =>
        typeof(T) == typeof(byte) ? Vector.WidenLower(Vector.WidenLower(packed.As<T, byte>())).As<uint, int>()
        : typeof(T) == typeof(sbyte) ? Vector.WidenLower(Vector.WidenLower(packed.As<T, sbyte>()))
        : typeof(T) == typeof(ushort) ? Vector.WidenLower(packed.As<T, ushort>()).As<uint, int>()
        : Vector.WidenLower(packed.As<T, short>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Narrow(Vector<int> integers)
    {
        Vector<short> shorts = Vector.Narrow(integers, integers);
        return sizeof(T) == 2 ? shorts.As<short, T>() : Vector.Narrow(shorts, shorts).As<sbyte, T>();
    }
}
