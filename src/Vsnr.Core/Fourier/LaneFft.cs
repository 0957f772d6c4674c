using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// An immutable plan for in-place complex transforms of one length, one line in each SIMD lane. Forward is
/// Σ x[n] exp(-2πi kn/N), and neither direction divides by N. The spectrum is left in the order that suits the
/// plan, <see cref="Position"/>, because a filter does not need it sorted.
/// </summary>
internal abstract unsafe class LaneFft(int[] position)
{
    public int Length => position.Length;

    /// <summary>Where frequency k lies after <see cref="Forward"/>.</summary>
    public ReadOnlySpan<int> Position => position;

    /// <summary>The elements of scratch that a transform needs.</summary>
    public virtual int ScratchLength => 0;

    public static LaneFft Create(int length) => FastLength.Is(length) ? new MixedRadixFft(length) : new BluesteinFft(length);

    public abstract void Forward(ComplexLanes* data, ComplexLanes* scratch);

    public abstract void Inverse(ComplexLanes* data, ComplexLanes* scratch);
}
