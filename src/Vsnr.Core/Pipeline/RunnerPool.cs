using Vsnr.Execution;

namespace Vsnr.Pipeline;

/// <summary>
/// The runners of the last call, kept for the next. One runner with all the threads takes large problems in turn.
/// Small ones go to a runner for each thread, which then works within its own cache and waits for no other.
/// </summary>
internal sealed class RunnerPool(Team team) : IDisposable
{
    private const long SmallProblem = 1 << 20;
    private const long TinyProblem = 1 << 14;

    private Runner[] runners = [];
    private Plan? plan;
    private int wantedRunners;

    /// <summary>The threads that one problem gets when it runs alone.</summary>
    public int WorkersFor(Shape shape) => (int)Math.Clamp(shape.Count / TinyProblem, 1, team.Size);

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

    private void Build(int wanted, Shape shape, Options options, bool withComponents)
    {
        Plan? solo = wanted > 1 || WorkersFor(shape) == 1 ? new Plan(shape, options, withComponents, 1) : null;
        if (solo is not null && solo.Affordable(wanted) == wanted)
        {
            runners = [.. Enumerable.Range(0, wanted).Select(_ => new Runner(solo, options, team.Solo()))];
            (plan, wantedRunners) = (solo, wanted);
            return;
        }

        var shared = new Plan(shape, options, withComponents, team.Size);
        shared.Affordable(1);
        runners = [new Runner(shared, options, team)];
        (plan, wantedRunners) = (shared, wanted);
    }
}
