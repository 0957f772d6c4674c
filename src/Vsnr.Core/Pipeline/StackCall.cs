using Vsnr.Execution;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>
/// One call's way through its planes. Each slab is cut by the <see cref="Schedule"/>, and the problems that have the same filters go to
/// the <see cref="Cleaner"/> together. A slab gives the same pixels whether or not the rest of the stack is at hand.
/// </summary>
/// <param name="cleaner">Solves.</param>
/// <param name="planes">The planes that are at hand.</param>
/// <param name="held">Their place in the stack.</param>
/// <param name="plan">The slabs, and the options for each.</param>
/// <param name="schedule">Each plane's filters.</param>
/// <param name="outputs">For the planes at hand.</param>
/// <param name="meter">Counts planes.</param>
internal sealed class StackCall(Cleaner cleaner, Problem planes, Slab held, SlabPlan plan, Schedule schedule, Outputs outputs, ProgressMeter meter)
{
    private readonly bool[] blank = new bool[planes.Shape.Depth];

    public Outcome Run(Team team)
    {
        team.For(schedule.Blank is null ? 0 : blank.Length, (z, _) => blank[z] = PlaneLevel.Of(planes, z).Contrast <= schedule.Blank);
        Solve(new Part(held.Start, held.Stop, []), Enumerable.Range(0, blank.Length).Where(z => blank[z] || !held.Keeps(held.Start + z)).Select(z => new Batch(planes.Slab(z, 1), 0, [z], z)));
        return Outcome.Merge([.. schedule.Parts.SelectMany(part => Solve(part, plan.Slabs.SelectMany(slab => Batches(slab, part)))).DefaultIfEmpty(Outcome.Untouched)]);
    }

    private Options OptionsOf(Part part, double plane) => plan.Options with { Filters = [.. part.Filters.Select(i => schedule.At(i, plane))] };

    /// <summary>The problems that a slab has in a part: each plane that it keeps, or all its planes together.</summary>
    private IEnumerable<Batch> Batches(Slab slab, Part part)
    {
        (int start, int stop) = (Math.Max(slab.Start, part.Start), Math.Min(slab.Stop, part.Stop));
        int[] solved = [.. Enumerable.Range(start, Math.Max(0, stop - start)).Where(z => !blank[z - held.Start])], kept = [.. solved.Where(slab.Keeps)];
        if (kept.Length == 0)
        {
            return [];
        }

        Problem seen = planes.Slab(slab.Start - held.Start, slab.Stop - slab.Start);
        seen = plan.Options.Reach > 0 ? Surroundings.Of(seen, blank[(slab.Start - held.Start)..(slab.Stop - held.Start)]) : seen;
        Batch Of(int[] together, int[] wanted, double middle) =>
            new(seen.Pick([.. together.Select(z => z - slab.Start)]), Array.IndexOf(together, wanted[0]), [.. wanted.Select(z => z - held.Start)], middle);

        return OptionsOf(part, start).SolvesTogether ? [Of(solved, kept, (part.Start + part.Stop - 1) / 2.0)] : kept.Select(z => Of([z], [z], z));
    }

    private List<Outcome> Solve(Part part, IEnumerable<Batch> batches)
    {
        List<Outcome> outcomes = [];
        foreach (Batch[] alike in batches.GroupBy(batch => batch.Problem.Shape).Select(group => group.ToArray()))
        {
            Work[] works = [.. alike.Select(batch => new Work(batch.Problem, OptionsOf(part, batch.Plane), batch.Skipped, outputs.Pick(batch.Kept).OnlyOf(part.Filters)))];
            outcomes.AddRange(cleaner.Clean(works, (i, share) => Tell(alike[i], share)).Select(outcome => AmongAll(outcome, part.Filters)));
            Array.ForEach(alike, batch => Tell(batch, 1));
        }

        return outcomes;
    }

    private void Tell(Batch batch, double share) => Array.ForEach(batch.Kept, z => meter.Set(z, share));

    /// <summary>An outcome of some filters, with NaN for the α of the others.</summary>
    private Outcome AmongAll(Outcome outcome, int[] filters) => outcome.Alphas.Count == 0 ? outcome
        : outcome with { Alphas = [.. plan.Options.Filters!.Select((_, i) => filters.Contains(i) ? outcome.Alphas[Array.IndexOf(filters, i)] : double.NaN)] };

    /// <summary>Planes that are solved together.</summary>
    /// <param name="Problem">The planes.</param>
    /// <param name="Skipped">How many of them come before those that are kept.</param>
    /// <param name="Kept">The places of those among the planes at hand.</param>
    /// <param name="Plane">The place in the stack whose strength they get.</param>
    private sealed record Batch(Problem Problem, int Skipped, int[] Kept, double Plane);
}
