using Vsnr.Execution;
using Vsnr.Pipeline;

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

    /// <summary>The options with every filter spelled out and weighted, as denoising would have them.</summary>
    public Options Resolve(Image input, Options options)
    {
        using var denoiser = new Denoiser(options) { Progress = _ => Team.Poll() };
        return denoiser.Detect(input, cancellation: Team.Cancellation).Options;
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
