using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// Gives long stripes in a large, noisy plane a <see cref="Gabor.BinAlong"/>, and the α that does the same there. Without photon noise the flat
/// pixels can pin the stripes down almost exactly, which means of pixels cannot.
/// </summary>
internal static class AlongBins
{
    // The pixels that are left at least, and the bins in one length.
    private const long FewestPixels = 500_000;
    private const int FewestBins = 16;

    private const int Most = 8;

    // A bin stands for so many pixels' variation, and its kernel has that many times less energy. Less noise makes total variation a little stiffer.
    private const double AlphaPower = 1.75;

    /// <summary>Filters that are solved together stay together, so all of a bin must be Gaussian stripes of one direction.</summary>
    public static Filter[] Of(IReadOnlyList<Filter> filters, Pyramid pyramid)
    {
        ILookup<int, Gabor> passes = filters.OfType<Gabor>().ToLookup(gabor => gabor.Bin);
        Filter Pooled(Gabor gabor)
        {
            Gabor[] pass = [.. passes[gabor.Bin]];
            Shape binned = Binned.ShapeOf(pyramid.PlanesAt(1).Shape with { Depth = 1 }, gabor.Bin);
            double cosine = new Shear(binned, gabor.Angle, 0).Cosine, length = pass.Min(each => each.Length) * cosine / gabor.Bin;
            int pool = (int)Math.Min(Most, Math.Min(binned.Count / FewestPixels, length / FewestBins));

            // A fan's α is for a straightened copy already.
            return pool < 2 || !pyramid.IsNoisy(gabor.Bin) || !pass.All(each => each is { Prior: Prior.L2, Frequency: 0, Alpha: not null } && (each.Angle, each.Fan) == (gabor.Angle, gabor.Fan)) ? gabor
                : gabor with { BinAlong = pool, Alpha = Statistics.Round(gabor.Alpha!.Value * (gabor.Fan == 0 ? cosine : 1) / Math.Pow(pool, AlphaPower), 4) };
        }

        return [.. filters.Select(filter => filter is Gabor gabor ? Pooled(gabor) : filter)];
    }
}
