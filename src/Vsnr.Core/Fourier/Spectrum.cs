using Vsnr.Simd;

namespace Vsnr.Fourier;

/// <summary>A half-spectrum in the layout of the <see cref="RealFft"/> that made it.</summary>
internal readonly unsafe struct Spectrum(ComplexLanes* values)
{
    public ComplexLanes* Values { get; } = values;
}
