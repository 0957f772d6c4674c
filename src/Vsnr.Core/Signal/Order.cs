using System.Numerics;
using System.Runtime.CompilerServices;

namespace Vsnr.Signal;

/// <summary>Selection and sorting without branches on the data. Pixels are noise to a branch predictor, so the library's take several times as long.</summary>
internal static class Order
{
    private const int Digits = 256;

    /// <summary>The value of a rank, and that of the next if there is one. It reorders the values, and NaN ranks last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T Value, T Next) Select<T>(Span<T> values, int rank)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T next = T.NaN;
        while (values.Length > 1)
        {
            (T a, T b, T c) = (values[values.Length / 4], values[values.Length / 2], values[^(1 + values.Length / 4)]);
            T pivot = T.MaxNative(T.MinNative(a, b), T.MinNative(T.MaxNative(a, b), c));
            pivot = T.IsNaN(a) | T.IsNaN(b) | T.IsNaN(c) ? T.PositiveInfinity : pivot;
            int below = Partition(values, pivot, orEqual: false), upTo = below > 0 ? below : Partition(values, pivot, orEqual: true);
            if (upTo == 0)
            {
                break;
            }

            if (rank >= upTo)
            {
                values = values[upTo..];
                rank -= upTo;
                continue;
            }

            // The pivot is the least value above those that are below it.
            if (below == 0)
            {
                return (pivot, rank + 1 < upTo ? pivot : Least(values[upTo..], next));
            }

            next = T.IsFinite(pivot) ? pivot : Least(values[below..], next);
            values = values[..below];
        }

        return (values[0], next);
    }

    /// <summary>Sorts numbers that are not NaN, byte by byte. A byte that all share costs no pass, as most do in whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<double> values)
    {
        static ulong Key(double value) => BitConverter.DoubleToInt64Bits(value) is var bits ? (ulong)(bits ^ ((bits >> 63) | long.MinValue)) : 0;

        ulong varying = 0;
        foreach (double value in values)
        {
            varying |= Key(value) ^ Key(values[0]);
        }

        Span<double> source = values, target = new double[values.Length];
        Span<int> starts = stackalloc int[Digits + 1];
        for (int shift = 0; shift < 64; shift += 8)
        {
            if ((byte)(varying >> shift) == 0)
            {
                continue;
            }

            starts.Clear();
            foreach (double value in source)
            {
                starts[(byte)(Key(value) >> shift) + 1]++;
            }

            for (int digit = 1; digit < Digits; digit++)
            {
                starts[digit] += starts[digit - 1];
            }

            foreach (double value in source)
            {
                target[starts[(byte)(Key(value) >> shift)]++] = value;
            }

            Span<double> sorted = target;
            target = source;
            source = sorted;
        }

        source.CopyTo(values);
    }

    private static T Least<T>(Span<T> values, T least)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        foreach (T value in values)
        {
            least = value < least || T.IsNaN(least) ? value : least;
        }

        return least;
    }

    /// <summary>Moves the values below a pivot to the front, and counts them (Lomuto's scheme).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partition<T>(Span<T> values, T pivot, bool orEqual)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            T value = values[i];
            (values[i], values[count]) = (values[count], value);
            count += Unsafe.BitCast<bool, byte>(orEqual ? pivot >= value : pivot > value);
        }

        return count;
    }
}
