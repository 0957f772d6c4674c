namespace Vsnr.Native;

/// <summary>vsnr_denoiser: a denoiser, its progress callback, and the one call that may be using it.</summary>
internal sealed unsafe class DenoiserHandle(Options? options) : IHandle, IDisposable
{
    private readonly Denoiser denoiser = new(options);
    private readonly Lock gate = new();
    private CancellationTokenSource? running;
    private bool freed;
    private delegate* unmanaged<double, void*, int> progress;
    private void* context;

    public static string Kind => "denoiser";

    /// <summary>Takes the denoiser for one call. A second caller is refused, not queued: it may be the callback.</summary>
    public static Call Enter(nint handle)
    {
        DenoiserHandle owner = HandleTable.Get<DenoiserHandle>(handle);
        lock (owner.gate)
        {
            owner.RequireIdle();
            owner.running = new CancellationTokenSource();
            return new Call(owner, owner.running.Token);
        }
    }

    public void SetProgress(delegate* unmanaged<double, void*, int> callback, void* callbackContext)
    {
        lock (gate)
        {
            RequireIdle();
            denoiser.Progress = callback is null ? null : ReportProgress;
            progress = callback;
            context = callbackContext;
        }
    }

    public void Cancel()
    {
        lock (gate)
        {
            running?.Cancel();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            RequireIdle();
            freed = true;
        }

        denoiser.Dispose();
    }

    private void RequireIdle()
    {
        if (freed || running is not null)
        {
            throw new InvalidHandleException(freed
                ? "the denoiser handle is not valid: it was freed"
                : "the denoiser is busy with another call; give each thread its own");
        }
    }

    private void ReportProgress(double done)
    {
        if (running is { IsCancellationRequested: false } && progress(done, context) != 0)
        {
            Cancel();
        }
    }

    /// <summary>One call's hold on the denoiser.</summary>
    internal readonly struct Call(DenoiserHandle owner, CancellationToken cancellation) : IDisposable
    {
        public Denoiser Denoiser => owner.denoiser;

        public CancellationToken Cancellation => cancellation;

        /// <summary>Ends a call that did its work. A request to cancel counts even if it came at the last moment.</summary>
        public Status Finish()
        {
            cancellation.ThrowIfCancellationRequested();
            return Status.Ok;
        }

        /// <summary>Ends the call, and hands over its report unless <paramref name="destination"/> is null.</summary>
        public Status Finish(ReportHandle report, nint* destination)
        {
            Status status = Finish();
            if (destination is not null)
            {
                *destination = HandleTable.Add(report);
            }

            return status;
        }

        public void Dispose()
        {
            lock (owner.gate)
            {
                owner.running?.Dispose();
                owner.running = null;
            }
        }
    }
}
