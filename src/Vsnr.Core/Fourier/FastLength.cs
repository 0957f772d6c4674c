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

        return length == 1 ? radices : null;
    }

    public static int AtLeast(int length)
    {
        while (!Is(length))
        {
            length++;
        }

        return length;
    }
}
