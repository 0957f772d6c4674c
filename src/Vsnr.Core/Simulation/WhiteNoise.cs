using MathNet.Numerics.Distributions;

namespace Vsnr.Simulation;

/// <summary>
/// An endless white noise whose value at an index is a hash of the key and that index. Values can so be drawn in any
/// order, on any thread, and no library's generator can change them.
/// </summary>
internal readonly record struct WhiteNoise(NoiseDistribution Distribution, double Gamma, ulong Key)
{
    /// <summary>Gaussian with deviation 1, or uniform from -1 to 1 with probability γ and otherwise 0.</summary>
    public double this[long index]
    {
        get
        {
            double uniform = ((Hash(index) >> 12) + 0.5) / (1L << 52);
            return Distribution == NoiseDistribution.Gaussian ? Normal.InvCDF(0, 1, uniform) : uniform < Gamma ? 2 * uniform / Gamma - 1 : 0;
        }
    }

    /// <summary>One of many noises that are independent of each other.</summary>
    public WhiteNoise Branch(long number) => this with { Key = Hash(number) };

    // The output function of SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong Hash(long index) => Mix(Mix(Key) + ((ulong)index + 1) * 0x9E3779B97F4A7C15);
}
