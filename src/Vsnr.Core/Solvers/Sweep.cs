using System.Numerics;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// One pass through memory that transforms the relaxed noise c back, updates the state and transforms the new right-hand
/// side, a group at a time, so that neither ever exists whole in real space. The padding takes no part. Each thread takes
/// a run of groups. Where two runs meet, the later one's first group is transformed back early and forward late.
/// </summary>
internal sealed unsafe class Sweep
{
    private readonly GridLayout layout;
    private readonly RealFft fft;
    private readonly Spectrum spectrum;
    private readonly RealGrid[] state;
    private readonly RealGrid missing;
    private readonly Run[] runs;
    private readonly bool quadratic;
    private readonly bool threeD;
    private Step step;

    public Sweep(GridLayout layout, Model model, RealFft fft, Spectrum spectrum, int workers, Arena arena)
    {
        this.layout = layout;
        this.fft = fft;
        this.spectrum = spectrum;
        quadratic = model == Model.H1;
        threeD = layout.Dimensions == 3;
        Image = new RealGrid(layout.Image, arena);
        state = [.. Enumerable.Range(0, layout.Dimensions).Select(_ => new RealGrid(layout.Image, arena))];
        missing = new RealGrid(new Shape(layout.Image.Width, 1), arena);
        Tally = new Tally(layout.Image, arena);

        // A run holds five planes of a volume, so short runs would waste memory.
        int groups = fft.GroupsIn(layout.Image), count = Math.Clamp(groups / (threeD ? 4 : 2), 1, workers);
        int Start(long run) => (int)(groups * run / count);
        runs = [.. Enumerable.Range(0, count).Select(run => new Run(Start(run), Start(run + 1), layout.Grid.Width, fft.RowsIn(layout.Image, 0), SliceRows, arena))];
    }

    /// <summary>u0, with NaN at the pixels that are left out, and past the end of each row.</summary>
    public RealGrid Image { get; }

    /// <summary>Memory that is free for other uses between solves.</summary>
    public RealGrid Spare => state[0];

    public Tally Tally { get; }

    /// <summary>The rows in one step along the last axis.</summary>
    private int SliceRows => threeD ? layout.Image.Height : 1;

    /// <summary>That of the runs' buffers, whose rows are as long as the grid's.</summary>
    private int Pitch => runs[0].Head.Pitch;

    public void Apply(Step parameters, Team team)
    {
        step = parameters;
        missing.WholeRow(0).Fill(float.NaN);
        team.For(runs.Length, (run, worker) => Begin(runs[run], worker));
        team.For(runs.Length, (run, worker) => Advance(runs[run], runs[(run + 1) % runs.Length], worker, team));
        team.For(runs.Length, (run, worker) => Finish(runs[run], runs[(run + runs.Length - 1) % runs.Length], worker));
    }

    private static void Add(float* source, float* target, long count)
    {
        for (long i = 0; i < count; i += Lanes.Count)
        {
            (Vector.Load(target + i) + Vector.Load(source + i)).Store(target + i);
        }
    }

    private void Begin(Run run, int worker)
    {
        FetchNoise(run.First, run.Head.Row(0), worker);
        for (int row = 0; row < SliceRows; row++)
        {
            run.Head.WholeRow(row).CopyTo(run.Edge.WholeRow(row));
            run.Carry.WholeRow(row).Clear();
        }
    }

    private void Advance(Run run, Run following, int worker, Team team)
    {
        float* noise = run.Head.Row(0);
        for (int group = run.First; group < run.End; group++)
        {
            team.Poll();
            float* next = (group + 1 == run.End ? following.Edge : run.Buffers[group % 2]).Row(0);
            if (group + 1 < run.End)
            {
                FetchNoise(group + 1, next, worker);
            }

            if (threeD)
            {
                UpdatePlane(run, group, noise, next);
            }
            else
            {
                UpdateBlock(run, group, noise, next);
            }

            if (group > run.First)
            {
                fft.ForwardGroup(noise, layout.Image, spectrum, group, worker);
            }

            noise = next;
        }
    }

    private void Finish(Run run, Run preceding, int worker)
    {
        Add(preceding.Carry.Row(0), run.Head.Row(0), (long)SliceRows * Pitch);
        fft.ForwardGroup(run.Head.Row(0), layout.Image, spectrum, run.First, worker);
    }

    private void FetchNoise(int group, float* noise, int worker)
    {
        if (!step.First)
        {
            fft.InverseGroup(spectrum, layout.Image, group, noise, worker);
            return;
        }

        // A constant has no gradient, so it starts the solve as 0 would, and it shows the tally what a mean looks like.
        for (long row = 0; row < fft.RowsIn(layout.Image, group); row++)
        {
            new Span<float>(noise + row * Pitch, Pitch).Fill(1);
        }
    }

    private void UpdateBlock(Run run, int group, float* noise, float* next)
    {
        for (int i = 0, count = fft.RowsIn(layout.Image, group); i < count; i++, noise += Pitch)
        {
            GradientRow row = RowAt(0, group * fft.GroupRows + i);
            row.C = noise;
            row.CBelow = i + 1 < count ? noise + Pitch : IsOpenEnd(group) ? noise : next;
            row.CarryY = run.Carry.Row(0);
            row.Update(step, threeD: false);
        }
    }

    private void UpdatePlane(Run run, int z, float* noise, float* next)
    {
        // The first row is overwritten before the last needs it, and its carry along z has to wait for the last's along y.
        RealGrid rows = run.Rows;
        float* firstRow = rows.Row(0), carryY = rows.Row(1), heldCarry = rows.Row(2);
        new Span<float>(noise, Pitch).CopyTo(rows.WholeRow(0));
        rows.WholeRow(1).Clear();
        run.Carry.WholeRow(0).CopyTo(rows.WholeRow(2));
        run.Carry.WholeRow(0).Clear();
        for (int y = 0, height = layout.Image.Height; y < height; y++)
        {
            GradientRow row = RowAt(z, y);
            row.C = noise + (long)y * Pitch;
            row.CBelow = y + 1 < height ? row.C + Pitch : layout.Periodic ? firstRow : row.C;
            row.CBehind = IsOpenEnd(z) ? row.C : next + (long)y * Pitch;
            row.CarryY = carryY;
            row.CarryZ = run.Carry.Row(y);
            row.Update(step, threeD: true);
        }

        Add(carryY, noise, Pitch);
        Add(heldCarry, noise, Pitch);
    }

    private bool IsOpenEnd(int group) => !layout.Periodic && group + 1 == runs[^1].End;

    private GradientRow RowAt(int z, int y)
    {
        (int width, int height, int depth) = layout.Image;
        long index = (long)z * height + y;
        for (int axis = 0; step.First && axis < state.Length; axis++)
        {
            state[axis].WholeRow(index).Clear();
        }

        return new GradientRow
        {
            Width = width,
            GridWidth = layout.Grid.Width,
            Periodic = layout.Periodic,
            WeightX = layout.DifferenceWeights[0],
            WeightY = layout.DifferenceWeights[1],
            WeightZ = layout.DifferenceWeights[2],
            Quadratic = quadratic,
            U = Image.Row(index),
            UBelow = y + 1 < height ? Image.Row(z, y + 1) : layout.Periodic ? Image.Row(z, 0) : missing.Row(0),
            UBehind = z + 1 < depth ? Image.Row(z + 1, y) : layout.Periodic ? Image.Row(0, y) : missing.Row(0),
            FX = state[0].Row(index),
            FY = state[1].Row(index),
            FZ = state[^1].Row(index),
            Signs = Tally.Signs(index),
            Tallies = Tally.Row(index),
        };
    }

    /// <summary>One thread's groups, from <see cref="First"/> up to <see cref="End"/>, and its buffers.</summary>
    private sealed class Run(int first, int end, int width, int groupRows, int sliceRows, Arena arena)
    {
        public int First => first;

        public int End => end;

        /// <summary>The first group, kept until the preceding run's carry arrives.</summary>
        public RealGrid Head { get; } = Take(width, groupRows, arena);

        public RealGrid[] Buffers { get; } = [Take(width, groupRows, arena), Take(width, groupRows, arena)];

        /// <summary>The noise on the first slice, for the preceding run's last differences.</summary>
        public RealGrid Edge { get; } = Take(width, sliceRows, arena);

        /// <summary>The last axis's part of p on the slice before.</summary>
        public RealGrid Carry { get; } = Take(width, sliceRows, arena);

        public RealGrid Rows { get; } = Take(width, 3, arena);

        private static RealGrid Take(int width, int rows, Arena arena) => new(new Shape(width, rows), arena);
    }
}
