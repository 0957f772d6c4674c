using Vsnr.Execution;
using Vsnr.Memory;
using Vsnr.Signal;

namespace Vsnr.Pipeline;

/// <summary>The memory of a pass that is solved on a straightened image.</summary>
internal sealed class WarpedRoom
{
    public WarpedRoom(Pass pass, bool withComponents, int workers, Arena arena)
    {
        Warp warp = pass.Warp!;
        Grids = new Straightened(warp, arena);
        Parts = [Grids.Image, .. pass.Indices.Skip(1).Where(_ => withComponents).Select(_ => new RealGrid(warp.Loaded, arena))];
        Pixels = pass.IsSpectral ? arena.TakeImage(PixelType.Float64, warp.Straight) : null;
        Filter first = pass.Options.Filters![0];
        Solver = pass.IsSpectral ? null : first.Kind.Solver(first, warp.Straight with { Depth = 1 }, workers, arena);
        Neighbours = !pass.IsSpectral && ThroughPlanes.Applies(first) ? new ThroughPlanes(warp.Straight, first, arena) : null;
        WithProtected = pass.Options.Marks && first.Kind.ScalesPixels(first) ? new Straightened(warp, arena) : null;
    }

    public Straightened Grids { get; }

    /// <summary>The signal with its protected pixels, if their noise depends on their values.</summary>
    public Straightened? WithProtected { get; }

    /// <summary>The noise, or each filter's part of it.</summary>
    public RealGrid[] Parts { get; }

    /// <summary>Makes the straight signal's pixels for the paper's solver.</summary>
    public Func<Image>? Pixels { get; }

    /// <summary>The kind's own solver, if it has one.</summary>
    public PlaneSolver? Solver { get; }

    /// <summary>What lets that solver use the neighbouring planes, in a volume.</summary>
    public ThroughPlanes? Neighbours { get; }
}

/// <summary>Solves a pass that has a warp: straightens the signal, finds the noise there, and resamples only the noise back.</summary>
internal sealed class WarpedSolver(Plan plan, int index, Team team) : IDisposable
{
    private Arena? arena;
    private WarpedRoom? room;

    /// <summary>The noise, which lasts until the next solve.</summary>
    public (NoiseField Noise, Outcome Outcome) Solve(Problem problem, Pass pass, PassSolver spectral, Action<double> progress)
    {
        Filter first = pass.Options.Filters![0];
        if (!pass.IsSpectral && first.Level == 0)
        {
            return (NoiseField.None, Outcome.Untouched with { Alphas = [first.Kind.UsualAlpha / 0] });
        }

        if (PixelScale.Probe(problem, false, new RowReader(problem.Shape.Width), team.Poll) is not { } scale)
        {
            return (NoiseField.None, Outcome.Untouched);
        }

        if (room is null)
        {
            arena = plan.AllocateWarped(index, out room);
        }

        (Warp warp, RealGrid values) = (pass.Warp!, room.Grids.Values);
        room.Grids.Load(problem, scale, team);
        if (room.Solver is { } solve)
        {
            int depth = problem.Shape.Depth;
            room.WithProtected?.Load(problem with { WithProtected = true }, scale, team);
            double level = Math.Clamp(pass.Options.Strength * (first.Level ?? first.Kind.UsualAlpha / first.Alpha!.Value), 1e-12, 1e12);
            Outcome Planes(RealGrid grid, double factor) => Outcome.Merge([.. Enumerable.Range(0, depth).Select(z =>
                solve(new StraightPlane(grid, room.WithProtected?.Values ?? grid, z, pass, factor * level, scale, problem.Domain, team, share => progress((z + share) / depth))))]);
            Outcome own = room.Neighbours?.Solve(values, Planes, team) ?? Planes(values, 1);
            warp.Restore(values, room.Parts[0], team);
            return (new NoiseField(room.Parts, warp.Transposed, scale.Unit, null), own with { Alphas = [first.Kind.UsualAlpha / level] });
        }

        (NoiseField noise, Outcome outcome) = spectral.Solve(room.Grids.ToProblem(room.Pixels!(), scale, team), pass, progress);
        foreach ((RealGrid part, RealGrid restored) in noise.Parts.Zip(room.Parts))
        {
            Bands.Copy(part, noise.Transposed, values, team);
            warp.Restore(values, restored, team);
        }

        return (new NoiseField(room.Parts[..Math.Min(noise.Parts.Length, room.Parts.Length)], warp.Transposed, noise.Unit, null), outcome);
    }

    public void Dispose() => arena?.Dispose();
}
