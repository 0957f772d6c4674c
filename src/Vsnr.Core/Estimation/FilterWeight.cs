using Vsnr.Filters;

namespace Vsnr.Estimation;

/// <summary>A filter and how hard to use it, in terms that depend neither on the image's size nor on its unit.</summary>
/// <param name="Filter">The pattern and the prior.</param>
/// <param name="Variance">The variance of the noise that it stands for, in the sample's unit.</param>
/// <param name="Factor">The solver's spectrum S over that noise's density.</param>
internal sealed record FilterWeight(Filter Filter, double Variance, double Factor)
{
    /// <summary>A scene has less power the finer the scale, so the best filter is a little narrower than the stripes.</summary>
    public const double Narrowing = 0.85;

    /// <summary>A filter whose pattern is not in the image.</summary>
    public static FilterWeight Absent(Filter filter) => new(filter, 1e-12, 1);

    /// <summary>The Gabor filter for stripes of one scale, in round numbers.</summary>
    public static FilterWeight Of(Direction direction, Scale scale, double factor) => new(
        new Gabor
        {
            Length = double.IsInfinity(scale.Length) ? scale.Length : Statistics.Round(scale.Length, 2),
            Width = scale.Width * Narrowing < 1.1 * Scale.Thinnest ? Scale.OnePixel : Statistics.Round(direction.IsAxis ? scale.Width * Narrowing : Math.Max(Scale.ThinnestOblique, scale.Width * Narrowing), 2),
            Angle = direction.Degrees,
        },
        scale.Variance, factor);

    /// <summary>The weight for the solver's own differences, which spacing scales and a volume adds to.</summary>
    public FilterWeight InVolume(Direction stripes, Options options)
    {
        (double x, double y, double z) = options.Spacing;
        double smallest = Math.Min(Math.Min(x, y), options.Volume ? z : x), across = double.Hypot(stripes.Sin * smallest / x, stripes.Cos * smallest / y);
        return this with { Factor = Factor / (options.Model == Model.TV ? across : across * across) };
    }

    /// <summary>The filter with its α, for an image of this size whose values are <paramref name="unit"/> times the sample's.</summary>
    public Filter ToFilter(Shape image, double unit, Options options)
    {
        // The noise is ψ * λ. The other priors get the α at which they hold λ's usual size as firmly as the Gaussian one does.
        double energy = Energy(image, options.Volume), gaussian = energy / (Factor * Variance), deviation = Math.Sqrt(Variance / energy);
        double alpha = (Filter.Prior, options.Model) switch
        {
            (Prior.L2, Model.TV) => gaussian / unit,
            (Prior.L2, _) => gaussian,
            (Prior.L1, Model.TV) => Tune.Get("l1", 1) * gaussian * deviation,
            (Prior.L1, _) => Tune.Get("l1", 1) * gaussian * deviation * unit,
            _ => Tune.Get("li", 1) * deviation * unit,
        };
        return Filter.WithAlpha(Statistics.Round(double.IsNaN(alpha) ? 1 : Math.Clamp(alpha, 1e-305, 1e305), 4));
    }

    private static double SumOfSquares(int pixels, Func<int, double> value) => Enumerable.Range(-(pixels / 2), pixels).Sum(offset => value(offset) * value(offset));

    /// <summary>Σψ² of the kernel cut to the image: the variance that it gives to white noise of variance 1.</summary>
    private double Energy(Shape image, bool volume)
    {
        if (Filter is Kernel kernel)
        {
            return Statistics.Dot(kernel.Values, kernel.Values);
        }

        Pattern pattern = Pattern.Of(Filter, volume: false);
        int Extent(int axis) => (int)Math.Min(image[axis], 2 * GaborPattern.Negligible * pattern.Reach(axis) + 3);
        double through = volume && Filter is Gabor gabor ? SumOfSquares(image.Depth, z => Math.Exp(-Math.Pow(z / gabor.Depth, 2) / 2)) : 1;
        if (pattern.IsSeparable)
        {
            return through * SumOfSquares(Extent(0), x => pattern.Factor(0, x)) * SumOfSquares(Extent(1), y => pattern.Factor(1, y));
        }

        // Every few rows stand for all, where the kernel changes little from one to the next.
        float[] row = new float[Extent(0)];
        int rows = Extent(1), step = 1 + 2 * (rows / 512);
        double sum = 0;
        for (int y = -(rows / 2 / step) * step; y < rows - rows / 2; y += step)
        {
            pattern.SampleRow(y, 0, row);
            foreach (float value in row)
            {
                sum += value * value;
            }
        }

        return through * step * sum;
    }
}
