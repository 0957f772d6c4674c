using System.Numerics;
using Vsnr.Execution;
using Vsnr.Filters;
using Vsnr.Fourier;
using Vsnr.Memory;
using Vsnr.Simd;

namespace Vsnr.Solvers;

/// <summary>
/// One pass through memory that transforms the noise back, updates the state and transforms the new right-hand side,
/// a group at a time, so that neither ever exists whole in real space. Each thread takes a run of groups. Where two
/// runs meet, the later one's first group is transformed back early and forward late.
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
    private readonly int firstFreeSlice;
    private Step step;

    public Sweep(GridLayout layout, Model model, RealFft fft, Spectrum spectrum, int workers, Arena arena)
    {
        this.layout = layout;
        this.fft = fft;
        this.spectrum = spectrum;
        quadratic = model == Model.H1;
        firstFreeSlice = FreeGap.Suits(layout) ? layout.Image[layout.Dimensions - 1] - 1 : int.MaxValue;
        threeD = layout.Dimensions == 3;
        Image = new RealGrid(layout.Grid, arena);
        state = [.. Enumerable.Range(0, layout.Dimensions).Select(_ => new RealGrid(layout.Grid, arena))];
        missing = new RealGrid(new Shape(layout.Grid.Width, 1), arena);
        Tally = new Tally(layout.Grid, arena);

        // A run holds five planes of a volume, so short runs would waste memory.
        int count = Math.Clamp(fft.Groups / (threeD ? 4 : 2), 1, workers);
        int Start(long run) => (int)(fft.Groups * run / count);
        runs = [.. Enumerable.Range(0, count).Select(run => new Run(Start(run), Start(run + 1), fft, arena))];
    }

    /// <summary>u0, with NaN at the pixels that are left out, in the padding and past the end of each row.</summary>
    public RealGrid Image { get; }

    /// <summary>Memory that is free for other uses between solves.</summary>
    public RealGrid Spare => state[0];

    public Tally Tally { get; }

    /// <summary>The rows in one step along the last axis.</summary>
    private int SliceRows => threeD ? layout.Grid.Height : 1;

    private int Pitch => Image.Pitch;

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
                fft.ForwardGroup(noise, spectrum, group, worker);
            }

            noise = next;
        }
    }

    private void Finish(Run run, Run preceding, int worker)
    {
        Add(preceding.Carry.Row(0), run.Head.Row(0), (long)SliceRows * Pitch);
        fft.ForwardGroup(run.Head.Row(0), spectrum, run.First, worker);
    }

    private void FetchNoise(int group, float* noise, int worker)
    {
        if (!step.First)
        {
            fft.InverseGroup(spectrum, group, noise, worker);
            return;
        }

        // A constant has no gradient, so it starts the solve as 0 would, and it shows the tally what a mean looks like.
        for (long row = 0; row < fft.RowsIn(group); row++)
        {
            new Span<float>(noise + row * Pitch, Pitch).Fill(1);
        }
    }

    private void UpdateBlock(Run run, int group, float* noise, float* next)
    {
        for (int i = 0, count = fft.RowsIn(group); i < count; i++, noise += Pitch)
        {
            GradientRow row = RowAt(0, group * fft.GroupRows + i);
            row.B = noise;
            row.BBelow = i + 1 < count ? noise + Pitch : next;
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
        for (int y = 0, height = layout.Grid.Height; y < height; y++)
        {
            GradientRow row = RowAt(z, y);
            row.B = noise + (long)y * Pitch;
            row.BBelow = y + 1 < height ? row.B + Pitch : firstRow;
            row.BBehind = next + (long)y * Pitch;
            row.CarryY = carryY;
            row.CarryZ = run.Carry.Row(y);
            row.Update(step, threeD: true);
        }

        Add(carryY, noise, Pitch);
        Add(heldCarry, noise, Pitch);
    }

    private GradientRow RowAt(int z, int y)
    {
        (int width, int height, int depth) = layout.Grid;
        long index = (long)z * height + y;
        for (int axis = 0; step.First && axis < state.Length; axis++)
        {
            state[axis].WholeRow(index).Clear();
        }

        float lastAxis = (threeD ? z : y) < firstFreeSlice ? 1 : MathF.Sqrt(FreeGap.Remainder);
        return new GradientRow
        {
            Width = width,
            WeightX = layout.DifferenceWeights[0],
            WeightY = layout.DifferenceWeights[1] * (threeD ? 1 : lastAxis),
            WeightZ = layout.DifferenceWeights[2] * lastAxis,
            Quadratic = quadratic,
            U = Image.Row(index),
            UBelow = y + 1 < height ? Image.Row(z, y + 1) : layout.Periodic ? Image.Row(z, 0) : missing.Row(0),
            UBehind = z + 1 < depth ? Image.Row(z + 1, y) : layout.Periodic ? Image.Row(0, y) : missing.Row(0),
            EX = state[0].Row(index),
            EY = state[1].Row(index),
            EZ = state[^1].Row(index),
            Signs = Tally.Signs(index),
            Tallies = Tally.Row(index),
        };
    }

    /// <summary>One thread's groups, from <see cref="First"/> up to <see cref="End"/>, and its buffers.</summary>
    private sealed class Run(int first, int end, RealFft fft, Arena arena)
    {
        public int First => first;

        public int End => end;

        /// <summary>The first group, kept until the preceding run's carry arrives.</summary>
        public RealGrid Head { get; } = Take(fft.GroupRows, fft, arena);

        public RealGrid[] Buffers { get; } = [Take(fft.GroupRows, fft, arena), Take(fft.GroupRows, fft, arena)];

        /// <summary>The noise on the first slice, for the preceding run's last differences.</summary>
        public RealGrid Edge { get; } = Take(fft.LinesPerTile, fft, arena);

        /// <summary>The last axis's part of p on the slice before.</summary>
        public RealGrid Carry { get; } = Take(fft.LinesPerTile, fft, arena);

        public RealGrid Rows { get; } = Take(3, fft, arena);

        private static RealGrid Take(int rows, RealFft fft, Arena arena) => new(new Shape(fft.Grid.Width, rows), arena);
    }
}
