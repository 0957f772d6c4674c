using Vsnr.Filters;
using Vsnr.Pipeline;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>A filter and how hard to use it, in terms that depend neither on the image's size nor on its unit.</summary>
/// <param name="Filter">The pattern and the prior.</param>
/// <param name="Variance">The variance of the noise that it stands for, in the sample's unit.</param>
/// <param name="Factor">The solver's spectrum S over that noise's density.</param>
/// <param name="Recovered">The share of the white noise λ, by variance, that a solve recovers.</param>
internal sealed record FilterWeight(Filter Filter, double Variance, double Factor, double Recovered = 1)
{
    /// <summary>A filter whose pattern is not in the image.</summary>
    public static FilterWeight Absent(Filter filter) => new(filter, 1e-12, 1);

    /// <summary>The size of the filter for stripes of a scale, in an image of this size.</summary>
    public static Scale Trimmed(Direction direction, Scale scale, Shape image) => scale with
    {
        Length = Math.Min(Shortening * scale.Length, direction.IsAxis ? double.PositiveInfinity : LongestOblique * direction.Chord(image.Width, image.Height)),
        Width = Narrowing * scale.Width,
    };

    /// <summary>The Gabor filter for stripes of one scale, in round numbers.</summary>
    public static FilterWeight Of(Direction direction, Scale scale, Shape image, double factor, double depth = 1, bool shared = false)
    {
        (double length, double width, _) = Trimmed(direction, scale, image);
        width = Math.Max(width, direction.IsAxis ? 0 : Scale.ThinnestOblique);
        Gabor filter = new()
        {
            Length = double.IsInfinity(length) ? length : Statistics.Round(length, 2),
            Width = width < 1.2 * Scale.Thinnest ? Scale.OnePixel : Statistics.Round(width, 2),
            Depth = depth,
            Shared = shared,
            Angle = Math.Round(direction.Degrees - (direction.Degrees > 179 ? 180 : 0), 3),
        };
        return new FilterWeight(filter, scale.Variance, factor);
    }

    /// <summary>The filter with its α, for the image that a sample is of. A volume may be deeper than its sample, which is all that is known here.</summary>
    public Filter ToFilter(Sample sample, Options options) =>
        Filter is Gabor { Shared: true } && options.Volume
            ? (this with { Factor = Factor * Pass.SharedAlpha(Prior.L2, sample.Shape.Depth) }).ToFilter(sample.Shape, sample.Unit, options)
            : ToFilter(sample.Shape.Depth < Sample.VolumePlanes ? sample.Shape : sample.Shape with { Depth = 2 * Sample.VolumePlanes }, sample.Unit, options);

    /// <summary>The filter with its α, for an image of this size whose values are <paramref name="unit"/> times the sample's.</summary>
    public Filter ToFilter(Shape image, double unit, Options options)
    {
        // The noise is ψ * λ. The other priors get the α at which they hold a λ of the usual size as firmly as the Gaussian one does.
        double energy = KernelSums.Energy(Filter, image, options.Volume), gaussian = energy / (Factor * Variance),
            deviation = Math.Sqrt(Recovered * Variance / energy);
        double alpha = (Filter.Prior, options.Model) switch
        {
            (Prior.L2, Model.TV) => gaussian / unit,
            (Prior.L2, _) => gaussian,
            (Prior.L1, Model.TV) => Math.Min(gaussian * deviation, Sparse * KernelSums.Variation(Filter, image, options.Volume)),
            (Prior.L1, _) => gaussian * deviation * unit,
            _ => deviation * unit,
        };
        return Filter.WithAlpha(Statistics.Round(double.IsNaN(alpha) ? 1 : Math.Clamp(alpha, 1e-305, 1e305), 4));
    }
}
