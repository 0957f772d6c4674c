using Vsnr.Memory;

namespace Vsnr.Fourier;

/// <summary>A plan for the whole transform of one plane, with room for its values and its spectrum.</summary>
internal sealed class PlaneTransform
{
    public PlaneTransform(Shape grid, int workers, Arena arena)
    {
        Fft = new RealFft(grid, RealFft.FullBand(grid), workers, arena);
        Values = new RealGrid(grid, arena);
        Spectrum = Fft.NewSpectrum(arena);
    }

    public RealFft Fft { get; }

    public RealGrid Values { get; }

    public Spectrum Spectrum { get; }
}
