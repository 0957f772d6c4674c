using CsCheck;

namespace Vsnr.Tests.Support;

/// <summary>Property tests that meet the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Property
{
    public static void Holds<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var seeds = new PCG(1, 20140613);
        for (int i = 0; i < count; i++)
        {
            cases.Sample(assert, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
        }
    }
}
