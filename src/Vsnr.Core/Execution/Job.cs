using System.Runtime.ExceptionServices;

namespace Vsnr.Execution;

/// <summary>The tasks of one parallel loop: which is next, how many are unfinished, and the first failure.</summary>
internal sealed class Job(int count, int workers, Action<int, int> body)
{
    private readonly object gate = new();
    private int taken;
    private int finished;
    private ExceptionDispatchInfo? failure;

    public Action<int, int> Body => body;

    /// <summary>Only workers with an index below this take part.</summary>
    public int Workers => workers;

    public bool HasTasks => Volatile.Read(ref taken) < count;

    public bool IsDone => Volatile.Read(ref finished) == count;

    public ExceptionDispatchInfo? Failure => Volatile.Read(ref failure);

    public bool TryTake(out int task)
    {
        task = Interlocked.Increment(ref taken) - 1;
        return task < count;
    }

    public void Fail(Exception exception) => Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);

    public void Finish()
    {
        if (Interlocked.Increment(ref finished) == count)
        {
            lock (gate)
            {
                Monitor.Pulse(gate);
            }
        }
    }

    /// <summary>Waits a while for the last task, and says whether it is done.</summary>
    public bool Wait(int milliseconds)
    {
        if (!IsDone)
        {
            lock (gate)
            {
                _ = IsDone || Monitor.Wait(gate, milliseconds);
            }
        }

        return IsDone;
    }
}
