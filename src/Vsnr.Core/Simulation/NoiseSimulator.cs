using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;
using Vsnr.Simulation;
using Vsnr.Theory;

namespace Vsnr;

/// <summary>The kind of white noise that a simulation shapes with its filters.</summary>
public enum NoiseDistribution
{
    /// <summary>Gaussian at every pixel.</summary>
    Gaussian = 0,

    /// <summary>Uniform at a share of the pixels, and 0 at the others.</summary>
    Bernoulli = 1,
}

/// <summary>
/// Adds the noise of filters to images. A seed gives the same noise on any number of threads, and on any processor to
/// the rounding of a float.
/// </summary>
/// <remarks>
/// The white noise gives a <see cref="Shadow"/> its sources, and <see cref="Lines"/> one error for each line. Their gains act on a pixel's
/// distance from the plane's mean. <see cref="Rings"/> without a centre lie around the image's middle, and under the l1 prior they are
/// arcs that fade clockwise for half a turn. <see cref="Pickup"/> and lines with a period do not depend on the distribution.
/// <see cref="Dropouts"/> set lines to 0, or to their <see cref="Filter.ClipHigh"/>, whatever <see cref="Sigma"/> is: a share
/// <see cref="Gamma"/> of them under Bernoulli noise, and otherwise 2 %.
/// </remarks>
public sealed record NoiseSimulator
{
    /// <summary>The kind of white noise.</summary>
    public NoiseDistribution Distribution { get; init; }

    /// <summary>
    /// The standard deviation about 0 that the noise has in each plane or volume; if multiplicative, that of the gain's
    /// logarithm. A plane that no source of a sparse noise reaches stays as it is.
    /// </summary>
    public double Sigma { get; init; } = 1;

    /// <summary>The share of the pixels at which Bernoulli noise is not 0.</summary>
    public double Gamma { get; init; } = 1;

    /// <summary>Picks the noise. Each plane and each filter gets its own from it.</summary>
    public ulong Seed { get; init; }

    /// <summary>Adds noise to each plane of <paramref name="input"/>, or to all as one volume. NaN and infinite pixels stay.</summary>
    /// <param name="input">The clean image.</param>
    /// <param name="options">
    /// The filters, which contribute equally whatever their weights. Volume, Boundary, Multiplicative and
    /// Offset apply too; with open borders the noise does not wrap around.
    /// </param>
    /// <param name="outputs">The noisy image; the noise, which is that minus the input; and each filter's part of it.</param>
    /// <param name="progress">Takes the share that is done, on the calling thread.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="ArgumentException">A value is out of range, or there is no filter.</exception>
    public void Apply(Image input, Options options, Outputs outputs, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(outputs);
        using var call = new Call(options, progress, cancellation);
        outputs.Validate(input);
        int count = options.Filters?.Count ?? 0;
        Require.That(count > 0, "the number of filters", count, "at least 1 (the pattern of the noise to add)");
        outputs.RequireComponents(count);
        Require.Named("distribution", Distribution);
        Require.That(double.IsFinite(Sigma) && Sigma >= 0, "sigma", Sigma, "a finite number, 0 or above (the noise's standard deviation)");
        Require.That(!options.Multiplicative || Sigma <= 10, "sigma", Sigma, "at most 10 for multiplicative noise, where 0.1 varies the gain by about 10 %");
        Require.Gamma(Gamma);

        Shape shape = options.Volume ? input.Shape : input.Shape with { Depth = 1 };
        using var maker = new NoiseMaker(shape, options, call.Team);
        var white = new WhiteNoise(Distribution, Gamma, Seed);
        call.ForEachProblem(input.Shape.Depth, options.Volume, first =>
        {
            Problem clean = new(input.Slab(first, shape.Depth), null, Domain.Of(options));
            Add(maker.Make(white.Branch(first), Sigma, clean), clean, options.Filters!, white.Branch(first), outputs.Slab(first, shape.Depth), call.Team);
        });
    }

    // To add b is to remove -b.
    private static void Add(NoiseField noise, Problem clean, IReadOnlyList<Filter> filters, WhiteNoise white, Outputs outputs, Team team)
    {
        var scratch = new NoiseRows?[team.Size];
        double[] centres = new double[noise.Parts.Length];
        Bands.For(clean.Shape, team, (band, worker) =>
        {
            NoiseRows rows = scratch[worker] ??= new NoiseRows(new RowReader(clean.Shape.Width));
            rows.Fetch(noise with { Unit = -noise.Unit }, band);
            for (int i = 0; i < band.Count; i++)
            {
                (int z, int y) = (band.Z, band.First + i);
                void WriteAdded(Image? output, double[] removed) => output?.WriteRow(z, y, Array.ConvertAll(removed, value => 0 - value));

                rows.Read(clean, band, i, centres);
                rows.Compose(clean.Domain.IsGain);
                for (int x = 0; x < clean.Shape.Width; x++)
                {
                    rows.Work[x] = rows.Reader.Pixels[x] - rows.Noise[x];
                }

                for (int part = 0; part < filters.Count; part++)
                {
                    Spoil(filters[part], white.Branch(part).Branch(z), y, rows, rows.Parts[part]);
                    WriteAdded(outputs.Components.ElementAtOrDefault(part), rows.Parts[part]);
                }

                outputs.Result?.WriteRow(z, y, rows.Work);
                WriteAdded(outputs.Noise, rows.Noise);
            }
        });
    }

    /// <summary>Puts what a filter that fills has recorded into the noisy row, and counts the loss in the noise and in that filter's part.</summary>
    private static void Spoil(Filter filter, WhiteNoise white, int y, NoiseRows rows, double[] part)
    {
        Kind kind = filter.Kind;
        for (int x = 0; kind.Fills && x < rows.Reader.Width; x++)
        {
            if (double.IsFinite(rows.Work[x]))
            {
                double recorded = kind.Spoil(filter, white, x, y, rows.Work[x]);
                (part[x], rows.Work[x]) = (rows.Work[x] - recorded, recorded);
                rows.Noise[x] += part[x];
            }
        }
    }
}
