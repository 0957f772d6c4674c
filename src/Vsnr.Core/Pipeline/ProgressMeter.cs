using System.Diagnostics;

namespace Vsnr.Pipeline;

/// <summary>Gathers the progress of problems on any thread, and tells the listener on the caller's alone.</summary>
internal sealed class ProgressMeter(Action<double>? listener)
{
    private const int Steps = 1000;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    private int[] problems = [0];
    private long done;
    private double told;
    private long toldAt = Stopwatch.GetTimestamp();

    /// <summary>How often the problems are solved, each time after <see cref="Expect"/>.</summary>
    public int Rounds { get; set; } = 1;

    public void Expect(int count) => problems = new int[count];

    /// <summary>Notes the share of one problem that is done. It never goes back.</summary>
    public void Set(int problem, double share)
    {
        int gained = (int)(Steps * Math.Clamp(share, 0, 1)) - problems[problem];
        if (gained > 0)
        {
            problems[problem] += gained;
            Interlocked.Add(ref done, gained);
        }
    }

    /// <summary>Tells the listener if there is news, or if it has had no chance to cancel for a while.</summary>
    public void Beat()
    {
        double share = (double)Interlocked.Read(ref done) / Steps / problems.Length / Rounds;
        if (listener is not null && (share >= told + 0.01 || Stopwatch.GetElapsedTime(toldAt) > Patience))
        {
            Tell(share);
        }
    }

    public void Tell(double share)
    {
        listener?.Invoke(share);
        (told, toldAt) = (share, Stopwatch.GetTimestamp());
    }
}
