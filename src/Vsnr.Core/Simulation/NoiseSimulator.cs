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
            Add(maker.Make(white.Branch(first), Sigma, clean), clean, outputs.Slab(first, shape.Depth), call.Team);
        });
    }

    // To add b is to remove -b.
    private static void Add(NoiseField noise, Problem clean, Outputs outputs, Team team)
    {
        var scratch = new NoiseRows?[team.Size];
        double[] centres = new double[noise.Parts.Length];
        Bands.For(clean.Shape, team, (band, worker) =>
        {
            NoiseRows rows = scratch[worker] ??= new NoiseRows(new RowReader(clean.Shape.Width));
            rows.Fetch(noise with { Unit = -noise.Unit }, band);
            for (int i = 0; i < band.Count; i++)
            {
                void WriteDifference(Image? output, double[]? from, double[] removed)
                {
                    for (int x = 0; output is not null && x < removed.Length; x++)
                    {
                        rows.Work[x] = (from?[x] ?? 0) - removed[x];
                    }

                    output?.WriteRow(band.Z, band.First + i, rows.Work);
                }

                rows.Read(clean, band, i, centres);
                rows.Compose(clean.Domain.IsGain);
                WriteDifference(outputs.Result, rows.Reader.Pixels, rows.Noise);
                WriteDifference(outputs.Noise, null, rows.Noise);
                for (int part = 0; part < outputs.Components.Count; part++)
                {
                    WriteDifference(outputs.Components[part], null, rows.Parts[part]);
                }
            }
        });
    }
}
