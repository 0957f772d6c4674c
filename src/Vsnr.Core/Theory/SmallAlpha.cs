using Vsnr.Pipeline;
using Vsnr.Signal;
using Vsnr.Theory;

namespace Vsnr;

/// <summary>
/// The solution that the paper's problem (periodic borders, Gaussian priors) has once every α is small enough: only
/// the image's mean is left, and the filters share the rest as b̂_i = û0 · (|ψ̂_i|²/α_i) / Σ_j |ψ̂_j|²/α_j.
/// </summary>
public static class SmallAlpha
{
    // A power below this share of a filter's largest is the rounding error of a float transform.
    private const double Vanishing = 1e-12;

    /// <summary>Solves each plane, or all as one volume. Only the ratios of the filters' α matter.</summary>
    /// <param name="input">The image. Every pixel must be finite, and above 0 if the noise is multiplicative.</param>
    /// <param name="options">The filters. Missing ones and missing weights are detected first.</param>
    /// <param name="outputs">Where the results go.</param>
    /// <param name="progress">Takes the share that is done, on the calling thread.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="ArgumentException">The theorem does not apply, as when some frequency is in no filter.</exception>
    public static void Solve(Image input, Options options, Outputs outputs, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(outputs);
        using var call = new Call(options, progress, cancellation);
        outputs.Validate(input);

        // A filter on its own takes everything, whatever its weight.
        options = call.Resolve(input, options with { Filters = options.Filters is [{ } only] ? [Call.Plain(only).WithAlpha(1)] : options.Filters, Strength = 1 });
        int count = options.Filters!.Count;
        Require.That(count > 0, "the number of filters", count, "at least 1 for the closed form");
        outputs.RequireComponents(count);
        if (options.Filters.Any(filter => filter.Prior != Prior.L2))
        {
            throw new ArgumentException("the closed form holds for Gaussian noise only; give every filter the prior l2");
        }

        Shape shape = options.Volume ? input.Shape : input.Shape with { Depth = 1 };
        using var grid = new FourierGrid(shape, 2 * count, Enumerable.Repeat(shape, count), options.MemoryLimit, call.Team);
        FilterNorms[] norms = [.. options.Filters.Select((filter, i) => new FilterNorms(filter, options, grid, count + i))];
        var composer = new Composer(shape.Width, call.Team);
        call.ForEachProblem(input.Shape.Depth, options.Volume, first =>
        {
            Image part = input.Slab(first, shape.Depth);
            var signal = Observation.Load(part, options, grid, grid.Values);
            if (!signal.IsWhole)
            {
                string unfit = options.Multiplicative ? "not above 0, " : "";
                throw new ArgumentException($"the closed form needs every pixel, but some are {unfit}NaN or infinite; fill them in, or crop the image");
            }

            if (signal.Spread > 0)
            {
                Share(grid, norms, [.. norms.Select((norm, i) => norm.Amplitude * norm.Amplitude / norm.Alpha(options.Filters[i], options, signal))]);
            }

            NoiseField noise = signal.Spread > 0 ? new(grid.Extras, false, signal.Spread, options.KeepMean ? new double[count] : null) : NoiseField.None;
            composer.Write(new Problem(part, null, Domain.Of(options)), noise, outputs.Slab(first, shape.Depth), 0);
        });
    }

    // With m filters, spectra 0 to m - 1 are for the components, and the next m hold the kernels' transforms.
    private static void Share(FourierGrid grid, FilterNorms[] norms, double[] weights)
    {
        int count = norms.Length;
        double[] shares = new double[count];
        grid.Forward(0);
        foreach (Frequency at in grid.Frequencies())
        {
            double total = 0;
            for (int i = 0; i < count; i++)
            {
                double power = grid.Power(count + i, at);
                total += shares[i] = power > Vanishing * norms[i].MaxPower ? power * weights[i] : 0;
            }

            if (total == 0 && !at.IsZero)
            {
                throw new ArgumentException(
                    "the closed form needs every frequency to be in some filter, and these filters leave some out; add a Dirac filter");
            }

            System.Numerics.Complex value = grid[0, at] / grid.Shape.Count;
            for (int i = 0; i < count; i++)
            {
                grid[i, at] = at.IsZero ? 0 : value * (shares[i] / total);
            }
        }

        for (int i = 0; i < count; i++)
        {
            grid.Inverse(i, grid.Extras[i]);
        }
    }
}
