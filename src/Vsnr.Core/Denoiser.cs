using System.Runtime.CompilerServices;
using Vsnr.Estimation;
using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr;

/// <summary>
/// Finds and removes stationary noise. It keeps its threads, plans and memory from call to call, so dispose of it.
/// It serves one call at a time; separate denoisers may run at once.
/// </summary>
/// <remarks>
/// A mask has the input's shape, or one plane of it, and is 0 at the pixels to leave out. Those, and NaN and infinite
/// pixels, come back unchanged. Bad arguments throw <see cref="ArgumentException"/>, and a lack of memory
/// <see cref="InsufficientMemoryException"/>, with messages that are fit to show to users.
/// </remarks>
public sealed class Denoiser : IDisposable
{
    private readonly Team team;
    private readonly Cleaner cleaner;
    private State state;

    /// <summary>Checks and keeps the options. With none, it finds the stripes itself.</summary>
    public Denoiser(Options? options = null)
    {
        Options = options is null ? new Options() : options with { Filters = options.Filters is null ? null : [.. options.Filters] };
        Options.Validate();
        team = new Team(Options.Threads);
        cleaner = new Cleaner(team);
    }

    /// <summary>Ends the threads of a denoiser that nobody disposed of.</summary>
    ~Denoiser() => team?.Dispose();

    private enum State
    {
        Idle,
        Busy,
        Disposed,
    }

    /// <summary>The options of every call.</summary>
    public Options Options { get; }

    /// <summary>Takes the share of a call that is done, from 0 to 1, on the calling thread. If it throws, so does the call.</summary>
    public Action<double>? Progress { get; set; }

    /// <summary>Whether cleaning also measures <see cref="Report.Planes"/>, which takes a few milliseconds a plane.</summary>
    public bool Figures { get; set; }

    /// <summary>
    /// Where the input of the next calls lies in its stack, for a caller that cleans a few planes at a time; null if it is the whole stack.
    /// The input is then solved as one slab. If the filters join planes, it should be one of those of <see cref="PlanSlabs"/>.
    /// </summary>
    public Place? Place { get; set; }

    /// <summary>Cleans each plane of <paramref name="input"/>, or all as one volume, into <paramref name="result"/>.</summary>
    public Report Denoise(Image input, Image result, Image? mask = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Decompose(input, new Outputs { Result = result }, mask, cancellation);
    }

    /// <summary>Splits <paramref name="input"/> into the clean image, the noise and each filter's component.</summary>
    public Report Decompose(Image input, Outputs outputs, Image? mask = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(outputs);
        var stack = Problem.Of(input, mask, Options.Marks);
        outputs.Validate(input, mask);
        outputs = outputs with { Changes = [.. Enumerable.Range(0, input.Shape.Depth).Select(_ => new StrongBox<Changes>())], WithFigures = Figures };
        return Call(
            meter =>
            {
                Report found = Resolve(stack);
                outputs.RequireComponents(found.Options.Filters!.Count);
                Outcome outcome = cleaner.Clean(stack, found.Options, outputs, meter, Place);
                Finding[] unsettled = outcome.Converged || Options.Tolerance == 0 ? [] : [Unsettled(Options)];
                return found with
                {
                    Iterations = outcome.Errors.Count,
                    Converged = outcome.Converged,
                    Convergence = outcome.Errors,
                    Alphas = outcome.Alphas,
                    Findings = [.. found.Findings, .. unsettled, .. Audit.Findings(stack, Asked, outputs), .. Audit.OnFilling(found.Options.Filters, outputs)],
                    Planes = Figures ? Audit.OfPlanes(stack, found.Options.Filters, outputs, team) : [],
                    Thumbnails = Figures && outputs.Result is { } result ? Thumbnailer.Of(stack, result, input.Shape.Depth / 2) : null,
                };
            },
            cancellation);
    }

    /// <summary>Finds the filters and weights that <see cref="Denoise"/> would use. A clean image gives no filter.</summary>
    public Report Detect(Image input, Image? mask = null, CancellationToken cancellation = default)
    {
        var stack = Problem.Of(input, mask, Options.Marks);
        return Call(_ => Resolve(stack), cancellation);
    }

    /// <summary>Up to six ways to clean <paramref name="input"/>, best first. There is always one, whether or not stripes are found.</summary>
    public IReadOnlyList<Suggestion> Suggest(Image input, Image? mask = null, CancellationToken cancellation = default)
    {
        var stack = Problem.Of(input, mask, Options.Marks);
        return Call(_ => DetectorFor(stack).Suggest(Asked), cancellation);
    }

    /// <summary>A cheap look at each plane, as some numbers for each. Those of all planes, joined in order, are a stack's survey.</summary>
    public double[] Survey(Image input, Image? mask = null, CancellationToken cancellation = default)
    {
        var stack = Problem.Of(input, mask, Options.Marks);
        return Call(_ => StackSurvey.Measure(stack, team), cancellation);
    }

    /// <summary>The planes that detection reads in full in a stack with this survey, in order.</summary>
    public IReadOnlyList<int> SampleStack(ReadOnlySpan<double> survey) => new StackSample(new StackSurvey(survey.ToArray()), Asked).Planes;

    /// <summary>What <see cref="Detect"/> finds in a stack, from its survey and the planes that <see cref="SampleStack"/> names.</summary>
    public Report DetectStack(ReadOnlySpan<double> survey, Image sample, Image? mask = null, CancellationToken cancellation = default)
    {
        StackDetector detector = DetectorFor(survey, sample, mask);
        return Call(_ => Options.NeedsDetection ? detector.Resolve(Asked) : new Report { Options = Asked }, cancellation);
    }

    /// <summary>What <see cref="Suggest"/> offers for a stack, from the same.</summary>
    public IReadOnlyList<Suggestion> SuggestStack(ReadOnlySpan<double> survey, Image sample, Image? mask = null, CancellationToken cancellation = default)
    {
        StackDetector detector = DetectorFor(survey, sample, mask);
        return Call(_ => detector.Suggest(Asked), cancellation);
    }

    /// <summary>The planes that stand for a stack of this depth, without a survey. On just these, detection finds the same if the stripes never change.</summary>
    public IReadOnlyList<int> SamplePlanes(int depth)
    {
        Require.That(depth >= 1, "the number of planes", depth, "at least 1");
        return Detector.SamplePlanes(depth, Options.Volume);
    }

    /// <summary>Two numbers for each plane, for <see cref="PlanSlabs"/>: the norm and the count of its valid pixels.</summary>
    public double[] Measure(Image input, Image? mask = null, CancellationToken cancellation = default)
    {
        var stack = Problem.Of(input, mask, Options.Marks);
        return Call(_ => cleaner.Measure(stack, Asked).SelectMany(plane => new[] { plane.Norm, plane.Count }).ToArray(), cancellation);
    }

    /// <summary>The slabs in which <see cref="Denoise"/> would solve a volume, or a stack with shared stripes, for a caller that holds only some planes at a time.</summary>
    /// <param name="shape">The whole volume's.</param>
    /// <param name="sums">What <see cref="Measure"/> gives for all its planes.</param>
    public SlabPlan PlanSlabs(Shape shape, ReadOnlySpan<double> sums)
    {
        Shape.Checked(shape.Width, shape.Height, shape.Depth);
        Require.That(sums.Length == 2 * shape.Depth, "the number of sums", sums.Length, $"{2 * shape.Depth}, two for each plane");
        if (!Options.JoinsPlanes || Options.NeedsDetection)
        {
            throw new ArgumentException("slabs are planned for a volume, or for shared stripes, once all filters have weights; set volume, and detect first");
        }

        Magnitude signal = Magnitude.Sum(sums.ToArray().Chunk(2).Select(plane => new Magnitude(plane[0], plane[1])));
        return Call(_ => cleaner.PlanSlabs(shape, Asked, withComponents: false, () => signal), default);
    }

    /// <summary>Frees the memory and ends the threads.</summary>
    /// <exception cref="InvalidOperationException">A call is running.</exception>
    public void Dispose()
    {
        if (Enter(State.Disposed))
        {
            team.Dispose();
            cleaner.Dispose();
        }

        GC.SuppressFinalize(this);
    }

    private Options Asked => Options.AsAsked();

    private static Finding Unsettled(Options used) =>
        new Finding(FindingCode.NotConverged, FormattableString.Invariant($"The noise did not settle to a tolerance of {used.Tolerance} in {used.MaxIterations} iterations."))
            .With("tolerance", used.Tolerance)
            .With("max_iterations", used.MaxIterations)
            .Offering("Allow more iterations", used with { MaxIterations = int.CreateSaturating(Math.Max(1000, 10L * used.MaxIterations)) });

    private Report Resolve(Problem stack) => Options.NeedsDetection ? DetectorFor(stack).Resolve(Asked)
        : new Report { Options = Asked, Findings = StackMessages.OnBorrowed(Asked, Place?.Depth ?? stack.Shape.Depth) };

    private StackDetector DetectorFor(Problem stack)
    {
        // A lone plane is judged whatever its survey would say.
        StackSample sample = new(new StackSurvey(stack.Shape.Depth == 1 ? new double[StackSurvey.Size] : StackSurvey.Measure(stack, team)), Asked);
        return new StackDetector(sample, stack.Pick(sample.Planes), team);
    }

    private StackDetector DetectorFor(ReadOnlySpan<double> survey, Image planes, Image? mask)
    {
        (var read, StackSample sample) = (Problem.Of(planes, mask, Options.Marks), new(new StackSurvey(survey.ToArray()), Asked));
        Require.That(read.Shape.Depth == sample.Planes.Length, "the number of planes", read.Shape.Depth, $"{sample.Planes.Length}, those that are sampled with this survey");
        return new StackDetector(sample, read, team);
    }

    /// <summary>Leaves the idle state, and returns false if the denoiser is disposed.</summary>
    private bool Enter(State next) => Interlocked.CompareExchange(ref state, next, State.Idle) switch
    {
        State.Busy => throw new InvalidOperationException("this denoiser is in the middle of a call; use one denoiser for each thread"),
        var before => before == State.Idle,
    };

    private T Call<T>(Func<ProgressMeter, T> work, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(!Enter(State.Busy), this);
        try
        {
            var meter = new ProgressMeter(Progress);
            team.Begin(meter.Beat, cancellation);
            meter.Tell(0);
            cancellation.ThrowIfCancellationRequested();
            T result = work(meter);
            meter.Tell(1);
            return result;
        }
        finally
        {
            team.Begin(null, default);
            Interlocked.Exchange(ref state, State.Idle);
        }
    }
}
