using System.Diagnostics;

namespace Vsnr.Execution;

/// <summary>Lasting worker threads, the caller among them, and the means to cancel what they do.</summary>
internal sealed class Team : IDisposable
{
    // Sweeps follow each other within microseconds, and waking a sleeping thread takes tens of them.
    private static readonly long SpinTicks = Stopwatch.Frequency / 5000;

    private readonly Team? parent;
    private readonly object gate = new();
    private readonly List<Thread> workers = [];
    private volatile Job? current;
    private volatile bool stopping;
    private Action? heartbeat;
    private int callerThread;

    /// <summary>A team of <paramref name="size"/> threads; 0 means one for each processor.</summary>
    public Team(int size) => Size = size > 0 ? size : Environment.ProcessorCount;

    private Team(Team parent, int size)
    {
        this.parent = parent;
        Size = size;
    }

    public int Size { get; }

    public CancellationToken Cancellation { get; private set; }

    /// <summary>Some of this team's threads, cancelled with it. A part of one can work inside this team's tasks.</summary>
    public Team Part(int size) => new(parent ?? this, Math.Min(size, Size));

    /// <summary>Starts a call. <paramref name="beat"/> runs at every <see cref="Poll"/> on this thread, and may throw.</summary>
    public void Begin(Action? beat, CancellationToken cancellation)
    {
        heartbeat = beat;
        Cancellation = cancellation;
        callerThread = Environment.CurrentManagedThreadId;
    }

    /// <summary>Throws if the call is cancelled or another task has failed. Long tasks call it often.</summary>
    public void Poll()
    {
        if (parent is not null)
        {
            parent.Poll();
            return;
        }

        if (Environment.CurrentManagedThreadId == callerThread)
        {
            heartbeat?.Invoke();
        }

        Cancellation.ThrowIfCancellationRequested();
        if (current?.Failure is not null)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Runs body(task, worker) for every task, and returns or throws only when no thread is still in one.</summary>
    public void For(int count, Action<int, int> body)
    {
        if (Size == 1 || count <= 1)
        {
            for (int task = 0; task < count; task++)
            {
                Poll();
                body(task, 0);
            }

            return;
        }

        (parent ?? this).Run(new Job(count, Math.Min(Size, count), body));
    }

    /// <summary>
    /// <see cref="For"/>, with the tasks that run at once far apart. Neighbours would share cache lines, and wait for
    /// each other when both are the first to touch a large page.
    /// </summary>
    public void ForApart(int count, Action<int, int> body)
    {
        int ways = Math.Clamp(count, 1, Size), stretch = (count + ways - 1) / ways;
        For(stretch * ways, (turn, worker) =>
        {
            if (turn % ways * stretch + turn / ways is var task && task < count)
            {
                body(task, worker);
            }
        });
    }

    public void Dispose()
    {
        lock (gate)
        {
            stopping = true;
            Monitor.PulseAll(gate);
        }

        workers.ForEach(worker => worker.Join());
        workers.Clear();
    }

    private static bool Spin(long since)
    {
        Thread.SpinWait(8);
        return Stopwatch.GetTimestamp() - since < SpinTicks;
    }

    private void Run(Job job)
    {
        Hire(job.Workers - 1);
        lock (gate)
        {
            current = job;
            Monitor.PulseAll(gate);
        }

        Work(job, 0);
        Await(job);
        current = null;
        job.Failure?.Throw();
    }

    private Job? JobFor(int worker) => current is { HasTasks: true } job && worker < job.Workers ? job : null;

    private void Hire(int count)
    {
        while (workers.Count < count)
        {
            int index = workers.Count + 1;
            var worker = new Thread(() => Serve(index), maxStackSize: 1 << 20) { IsBackground = true, Name = "vsnr" };
            worker.Start();
            workers.Add(worker);
        }
    }

    private void Serve(int worker)
    {
        while (!stopping)
        {
            long since = Stopwatch.GetTimestamp();
            while (JobFor(worker) is null && !stopping && Spin(since))
            {
            }

            if (JobFor(worker) is { } job)
            {
                Work(job, worker);
                continue;
            }

            lock (gate)
            {
                if (JobFor(worker) is null && !stopping)
                {
                    Monitor.Wait(gate);
                }
            }
        }
    }

    private void Work(Job job, int worker)
    {
        while (job.TryTake(out int task))
        {
            try
            {
                if (job.Failure is null)
                {
                    Poll();
                    job.Body(task, worker);
                }
            }
            catch (Exception failure)
            {
                job.Fail(failure);
            }

            job.Finish();
        }
    }

    private void Await(Job job)
    {
        long since = Stopwatch.GetTimestamp();
        while (!job.IsDone && Spin(since))
        {
        }

        while (!job.Wait(milliseconds: 20))
        {
            try
            {
                Poll();
            }
            catch (Exception failure)
            {
                job.Fail(failure);
            }
        }
    }
}
