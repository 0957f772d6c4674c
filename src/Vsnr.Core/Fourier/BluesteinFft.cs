using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>
/// Any length, as a convolution of a fast length. With the chirp c[n] = exp(-πi n²/N),
/// X[k] = c[k] Σ (x[n] c[n]) conj(c[k - n]).
/// </summary>
internal sealed unsafe class BluesteinFft : LaneFft
{
    private readonly MixedRadixFft inner;
    private readonly (float Re, float Im)[] chirp;
    private readonly (float Re, float Im)[] response;

    public BluesteinFft(int length)
        : base([.. Enumerable.Range(0, length)])
    {
        inner = new MixedRadixFft(FastLength.AtLeast(2 * length - 1));
        chirp = new (float, float)[length];
        var kernel = new ComplexLanes[inner.Length];
        for (int n = 0; n < length; n++)
        {
            (double sin, double cos) = double.SinCosPi(-(double)((long)n * n % (2L * length)) / length);
            chirp[n] = ((float)cos, (float)sin);
            kernel[n] = kernel[(inner.Length - n) % inner.Length] = ComplexLanes.All((float)(cos / inner.Length), (float)(-sin / inner.Length));
        }

        fixed (ComplexLanes* values = kernel)
        {
            inner.Forward(values, null);
        }

        response = [.. kernel.Select(value => (value.Re[0], value.Im[0]))];
    }

    public override int ScratchLength => inner.Length;

    public override void Forward(ComplexLanes* data, ComplexLanes* scratch) => Transform<ForwardFlow>(data, scratch);

    public override void Inverse(ComplexLanes* data, ComplexLanes* scratch) => Transform<InverseFlow>(data, scratch);

    private void Transform<TFlow>(ComplexLanes* data, ComplexLanes* scratch)
        where TFlow : struct, IFlow
    {
        for (int n = 0; n < chirp.Length; n++)
        {
            scratch[n] = TFlow.Read(data + n, null, 0) * ComplexLanes.All(chirp[n].Re, chirp[n].Im);
        }

        new Span<ComplexLanes>(scratch + Length, inner.Length - Length).Clear();
        inner.Forward(scratch, null);
        for (int k = 0; k < response.Length; k++)
        {
            scratch[k] *= ComplexLanes.All(response[k].Re, response[k].Im);
        }

        inner.Inverse(scratch, null);
        for (int k = 0; k < chirp.Length; k++)
        {
            TFlow.Write(data + k, null, 0, scratch[k] * ComplexLanes.All(chirp[k].Re, chirp[k].Im));
        }
    }
}
