using Vsnr.Execution;
using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Theory;

/// <summary>The threads, the progress and the cancellation of one call that has no <see cref="Denoiser"/> to keep them.</summary>
internal sealed class Call : IDisposable
{
    public Call(Options options, Action<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        Meter = new ProgressMeter(progress);
        Meter.Tell(0);
        cancellation.ThrowIfCancellationRequested();
        Team = new Team(options.Threads);
        Team.Begin(Meter.Beat, cancellation);
    }

    public Team Team { get; }

    public ProgressMeter Meter { get; }

    /// <summary>A filter as the paper knows it. An α that was set for a gain of its own or for binned pixels is dropped.</summary>
    /// <exception cref="ArgumentException">The paper does not know it.</exception>
    public static Filter Plain(Filter filter) => NoiseModel.Strip(filter.Kind.Plain(filter).WithoutGain());

    /// <summary>The options with every filter spelled out and weighted, for the paper's model.</summary>
    public Options Resolve(Image input, Options options)
    {
        options = options with { Filters = options.Filters?.Select(Plain).ToArray() };
        return options.Filters?.All(filter => filter.HasWeight) ?? false ? options
            : Estimation.Detector.Resolve(Problem.Of(input, null).Pick(Estimation.Detector.SamplePlanes(input.Shape.Depth, options.Volume)), options, Team, plain: true).Options;
    }

    /// <summary>Runs body(first plane) for each plane, or once for a volume, and then reports the end.</summary>
    public void ForEachProblem(int depth, bool volume, Action<int> body)
    {
        int count = volume ? 1 : depth;
        for (int first = 0; first < count; first++)
        {
            body(first);
            Meter.Set(0, (first + 1.0) / count);
        }

        Meter.Tell(1);
    }

    public void Dispose() => Team.Dispose();
}
