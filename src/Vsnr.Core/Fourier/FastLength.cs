namespace Vsnr.Fourier;

/// <summary>The lengths that the butterflies cover: those with no prime factor above 7.</summary>
internal static class FastLength
{
    public static bool Is(int length) => Factor(length) is not null;

    /// <summary>The radices whose product is <paramref name="length"/>, or null if there are none.</summary>
    public static List<int>? Factor(int length)
    {
        List<int> radices = [];
        foreach (int radix in Butterflies.Radices)
        {
            for (; length % radix == 0; length /= radix)
            {
                radices.Add(radix);
            }
        }

        // Two passes of 4 do less arithmetic than one of 8 and one of 2.
        if (radices is [8, .., 2])
        {
            radices = [.. radices[1..^1], 4, 4];
        }

        return length == 1 ? radices : null;
    }

    /// <summary>The length from <paramref name="length"/> up at which a solver's iteration is quickest.</summary>
    public static int AtLeast(int length)
    {
        int first = length;
        while (!Is(first))
        {
            first++;
        }

        return Enumerable.Range(first, 1 + Math.Min(first / 16, 4096)).Where(Is).MinBy(Cost);
    }

    /// <summary>
    /// A pass costs a trip through the cache and a little arithmetic; the rest of an iteration about ten passes. Seven legs
    /// do not fit sixteen registers.
    /// </summary>
    private static double Cost(int length) => length * (10 + Factor(length)!.Sum(radix => radix switch { 7 => 2.6, 5 => 1.2, _ => 1 }));
}
