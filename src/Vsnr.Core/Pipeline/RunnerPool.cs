using Vsnr.Execution;

namespace Vsnr.Pipeline;

/// <summary>
/// The runners of the last call, kept for the next. One runner with all the threads takes large problems in turn.
/// Small ones go to a runner for each thread, which then works within its own cache and waits for no other.
/// </summary>
internal sealed class RunnerPool(Team team) : IDisposable
{
    private const long SmallProblem = 1 << 20;
    private const long PixelsPerWorker = 1 << 14;

    private Runner[] runners = [];
    private Plan? plan;
    private int wantedRunners;

    /// <summary>Runs body(problem, runner) for <paramref name="count"/> problems of one shape.</summary>
    public void For(int count, Shape shape, Options options, bool withComponents, Action<int, Runner> body)
    {
        bool apart = shape.Count <= SmallProblem && (count >= 2 * team.Size || count % team.Size == 0 || WorkersFor(shape) == 1);
        int wanted = apart && count > 1 ? team.Size : 1;
        if (plan is null || wanted != wantedRunners || !plan.Serves(shape, options.Filters!, withComponents))
        {
            Dispose();
            Build(wanted, shape, options, withComponents);
        }

        if (runners.Length > 1)
        {
            team.For(count, (problem, worker) => body(problem, runners[worker]));
            return;
        }

        for (int problem = 0; problem < count; problem++)
        {
            body(problem, runners[0]);
        }
    }

    public void Dispose()
    {
        Array.ForEach(runners, runner => runner.Dispose());
        (runners, plan) = ([], null);
    }

    /// <summary>The threads that are worth giving to one problem.</summary>
    private int WorkersFor(Shape shape) => (int)Math.Clamp(shape.Count / PixelsPerWorker, 1, team.Size);

    private void Build(int wanted, Shape shape, Options options, bool withComponents)
    {
        var chosen = new Plan(shape, options, withComponents, wanted > 1 ? 1 : WorkersFor(shape));
        long room = chosen.Room(wanted);
        int count = chosen.Bytes * wanted <= room ? wanted : 1;

        // Each thread has buffers of its own, so where memory is short, fewer of them may still fit.
        for (int workers = WorkersFor(shape); count == 1 && workers > 0; workers /= 2)
        {
            chosen = workers == chosen.Workers ? chosen : new Plan(shape, options, withComponents, workers);
            if (chosen.Bytes <= room)
            {
                break;
            }
        }

        chosen.Require(room);
        runners = [.. Enumerable.Range(0, count).Select(_ => new Runner(chosen, team.Part(chosen.Workers)))];
        (plan, wantedRunners) = (chosen, wanted);
    }
}
