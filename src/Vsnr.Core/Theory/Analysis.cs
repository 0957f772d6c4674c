using Vsnr.Memory;
using Vsnr.Theory;
using static System.FormattableString;

namespace Vsnr;

/// <summary>
/// What the paper says of one filter on one plane or volume, for its own problem: that filter alone, total variation,
/// a Gaussian prior and periodic borders. In multiplicative mode, the image u0 and the noise b are logarithms.
/// </summary>
public sealed record Analysis
{
    private const int MostPoints = 1000;

    // The curves reach this far past the filter's α, and past the α at which the upper bound is the whole image.
    private const double CurveMargin = 30;

    private const double LooksGaussian = 0.4;

    /// <summary>The filter's α: as given, or from its level or fraction by the paper's formula. Infinite if nothing is to be removed.</summary>
    public double Alpha { get; init; }

    /// <summary>‖u0‖, over the pixels that count.</summary>
    public double ImageNorm { get; init; }

    /// <summary>√n max(|ψ̂|² √L) / α, which ‖b‖ never exceeds. The bound that the paper prints is up to √d smaller, and can fail.</summary>
    public double UpperBound { get; init; }

    /// <summary>The paper's coarse lower bound on ‖b‖. NaN unless α is large enough, ψ̂ is nowhere zero and every pixel counts.</summary>
    public double LowerBound { get; init; }

    /// <summary>The Berry-Esseen bound, at most 1, on the distance between Bernoulli-uniform noise of this pattern and a Gaussian.</summary>
    public double BerryEsseen { get; init; }

    /// <summary>Which prior suits such noise, and what to know about the other numbers.</summary>
    public string Advice { get; init; } = "";

    /// <summary>The α of each point of the curves, rising by a constant ratio.</summary>
    public IReadOnlyList<double> Alphas { get; init; } = [];

    /// <summary>‖b‖ from a solve at each of <see cref="Alphas"/>.</summary>
    public IReadOnlyList<double> Norms { get; init; } = [];

    /// <summary><see cref="UpperBound"/> at each of <see cref="Alphas"/>.</summary>
    public IReadOnlyList<double> UpperBounds { get; init; } = [];

    /// <summary><see cref="LowerBound"/> at each of <see cref="Alphas"/>.</summary>
    public IReadOnlyList<double> LowerBounds { get; init; } = [];

    /// <summary>Analyses a filter. Missing filters and weights are detected first.</summary>
    /// <param name="input">One plane, or a volume if the options say so.</param>
    /// <param name="options">The filters and the options of the solves.</param>
    /// <param name="filter">The filter's index.</param>
    /// <param name="gamma">The share of nonzero values in the white noise, for <see cref="BerryEsseen"/>.</param>
    /// <param name="points">The solves for the curves: 0 for none, and 1 for the filter's own α.</param>
    /// <param name="progress">Takes the share that is done, on the calling thread.</param>
    /// <param name="cancellation">Stops the call.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or there is no such filter.</exception>
    public static Analysis Of(
        Image input, Options options, int filter = 0, double gamma = 1, int points = 0, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        using var call = new Call(options, progress, cancellation);
        Require.That(options.Volume || input.Shape.Depth == 1, "the number of planes", input.Shape.Depth, "1; pass one plane, or set volume");
        Require.That(points is >= 0 and <= MostPoints, "points", points, $"from 0 to {MostPoints} (the solves for the curves)");
        Require.Gamma(gamma);
        List<string> notes = [];
        Filter chosen = Choose(input, options, filter, call, notes);

        using var grid = new FourierGrid(input.Shape, 2, [input.Shape], options.MemoryLimit, call.Team);
        var signal = Observation.Load(input, options, grid, grid.Extras[0]);
        var norms = new FilterNorms(chosen, options, grid, 0);
        Theory.LowerBound? lower = Theory.LowerBound.Of(norms, signal, grid.Extras[0], grid, new Differences(input.Shape, options));
        notes.Add(lower is { } bound
            ? Invariant($"Below alpha {bound.Threshold:G4}, all but the image's mean is removed; the lower bound holds from there up.")
            : "There is no lower bound: it needs a filter whose spectrum is nowhere near zero, and an image that varies and has no pixel left out.");

        double alpha = norms.Alpha(chosen, options, signal), constant = norms.Amplitude * norms.Amplitude * norms.Corrected;
        double Upper(double at) => Math.Sqrt(signal.Magnitude.Count) * constant / at;
        double Lower(double at) => lower?.At(at) ?? double.NaN;
        double[] alphas = Spread(alpha, constant / signal.Spread, points);
        double[] removed = Solve(alphas, options with { Filters = [chosen] }, signal, grid, call, notes);

        // 0.56 ρ/σ³ ‖ψ‖₃³/‖ψ‖₂³, where Bernoulli-uniform noise has σ² = γ/3 and ρ = γ/4.
        double distance = Math.Min(1, 0.56 * Math.Sqrt(27 / gamma) / 4 * norms.Concentration);
        call.Meter.Tell(1);
        return new Analysis
        {
            Alpha = alpha,
            ImageNorm = signal.Magnitude.Norm,
            UpperBound = Upper(alpha),
            LowerBound = Lower(alpha),
            BerryEsseen = distance,
            Advice = string.Join(' ', notes.Prepend(AdviseOnPrior(distance))),
            Alphas = alphas,
            Norms = removed,
            UpperBounds = [.. alphas.Select(Upper)],
            LowerBounds = [.. alphas.Select(Lower)],
        };
    }

    private static string AdviseOnPrior(double distance) => distance < LooksGaussian
        ? Invariant($"The Berry-Esseen distance is {distance:G2}, below {LooksGaussian}: such noise looks Gaussian, and the l2 prior serves.")
        : Invariant($"The Berry-Esseen distance is {distance:G2}, not below {LooksGaussian}: such noise may be far from Gaussian, so try the l1 prior if it is sparse.");

    private static Filter Choose(Image input, Options options, int index, Call call, List<string> notes)
    {
        Options paper = options with { Model = Model.TV };
        IReadOnlyList<Filter> filters = options.Filters ?? call.Resolve(input, paper).Filters!;
        if (filters.Count == 0)
        {
            throw new ArgumentException($"{(options.Filters is null ? "no stripes were found" : "there is no filter")}; give a filter to analyse");
        }

        Filter filter = Call.Plain(Settings.OptionTable.FilterAt(paper with { Filters = filters }, index));
        if (filter.Prior != Prior.L2 || options.Model != Model.TV)
        {
            // An α of another prior or model has another unit. Detection above was already for total variation.
            filter = options.Filters is null && filter.Prior == Prior.L2 ? filter : filter with { Prior = Prior.L2, Alpha = null };
            notes.Add("Alpha and the norms are for total variation with the l2 prior, the only case that the paper analyses.");
        }

        return filter.HasWeight ? filter : call.Resolve(input, paper with { Filters = [filter] }).Filters![0];
    }

    private static double[] Spread(double alpha, double saturating, int points)
    {
        double[] landmarks = [.. new[] { alpha, saturating }.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1)];
        double first = Math.Log(landmarks.Min() / CurveMargin), last = Math.Log(landmarks.Max() * CurveMargin);
        return points == 1 ? [landmarks[0]] : [.. Enumerable.Range(0, points).Select(i => Math.Exp(first + (last - first) * i / (points - 1)))];
    }

    // Dividing the image by its spread multiplies α by it.
    private static double[] Solve(double[] alphas, Options options, Observation signal, FourierGrid grid, Call call, List<string> notes)
    {
        Options plain = options with { Boundary = Boundary.Periodic, Model = Model.TV, Multiplicative = false, Offset = 0, Strength = 1, KeepMean = true };
        double[] norms = new double[alphas.Length];
        int unfinished = 0;
        for (int i = 0; i < alphas.Length && signal.Spread > 0; i++)
        {
            using var denoiser = new Denoiser(plain with { Filters = [options.Filters![0].WithAlpha(alphas[i] * signal.Spread)] });
            denoiser.Progress = done =>
            {
                call.Meter.Set(0, (i + done) / alphas.Length);
                call.Team.Poll();
            };
            Report report = denoiser.Decompose(View(grid.Extras[0]), new Outputs { Noise = View(grid.Values) }, cancellation: call.Team.Cancellation);
            unfinished += report.Converged || options.Tolerance == 0 ? 0 : 1;
            norms[i] = signal.Spread * Math.Sqrt(grid.Energy(grid.Values, grid.Shape));
        }

        if (unfinished > 0)
        {
            notes.Add($"{unfinished} of the {alphas.Length} solves stopped at max_iterations, so their norms are less exact.");
        }

        return norms;
    }

    private static unsafe Image View(RealGrid grid) => Image.Wrap(
        [.. Enumerable.Range(0, grid.Shape.Depth).Select(z => (nint)grid.Row(z, 0))], PixelType.Float32, grid.Shape, sizeof(float), (long)grid.Pitch * sizeof(float));
}
