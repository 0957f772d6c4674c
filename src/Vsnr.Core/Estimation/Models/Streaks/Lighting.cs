using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>The dark level and the pedestal for streaks, which make no ridge that a <see cref="GainTest"/> could follow.</summary>
internal static class Lighting
{
    // Faint light is this share of the range. It is the pedestal, and the field is empty if at least the second share of the image is that faint.
    private const double Faint = 0.03, FieldShare = 0.05;

    // The range is probed in so many rows and columns, by runs of so many pixels.
    private const int Probed = 64, Run = 8;

    /// <summary>Shadows are a gain, above the empty field if there is one. Null if the user, or stripes that the spectrum shows, say otherwise.</summary>
    public static NoiseModel? GainOf(Residual residual)
    {
        (Options options, Pyramid chosen) = (residual.Brief.Options, residual.Pyramid);
        bool seen = chosen.Next(Limits.Bin) is not null, mayBeGain = chosen.Model.Domain.IsGain || (options.AutoMultiplicative && !seen);
        if (!residual.Choice.IsFree || !mayBeGain || NoiseModel.Of(options).Domain.HasDarkLevel)
        {
            return null;
        }

        (double darkest, double? field, double bright) = RangeOf(residual.AsGiven.PlanesAt(1));
        double dark = seen || !options.AutoOffset ? 0 - chosen.Model.Domain.Offset : field ?? Math.Min(0, darkest), pedestal = Faint * (bright - dark);
        return pedestal > 0 ? residual.AsGiven.Model with { Domain = Domain.GainAbove(dark, Statistics.Round(pedestal, 2)) } : null;
    }

    /// <summary>Whether the planes have an even, dark part, which may have been clipped.</summary>
    public static bool HasDarkField(Pyramid planes) => planes.Model.Blanks.ClipLow is not null || planes.Model.Blanks.Padding == 0 || RangeOf(planes.PlanesAt(1)).Field is not null;

    private static (double Darkest, double? Field, double Bright) RangeOf(Problem planes)
    {
        double[] means = LocalMeans(planes);
        (double darkest, double dim, double bright) = (Statistics.Quantile(means, 0.01), Statistics.Quantile(means, FieldShare), Statistics.Quantile(means, 0.99));
        double faint = Faint * (bright - darkest);
        return (darkest, dim - darkest < faint ? Statistics.RoundTo((darkest + dim) / 2, faint / 10) : null, bright);
    }

    /// <summary>The means of short runs of pixels from all over the planes.</summary>
    private static double[] LocalMeans(Problem planes)
    {
        (int width, int height, int depth) = planes.Shape;
        RowReader reader = new(width);
        List<double> means = [];
        for (int row = 0; row < Probed; row++)
        {
            reader.Read(planes, row % depth, (int)((long)row * height / Probed));
            means.AddRange(Enumerable.Range(0, Probed).Select(i => (int)((long)i * (width - Run) / Probed))
                .Where(x => !reader.Counts.AsSpan(x, Run).Contains(0)).Select(x => reader.Pixels[x..(x + Run)].Average()));
        }

        return [.. means];
    }
}
