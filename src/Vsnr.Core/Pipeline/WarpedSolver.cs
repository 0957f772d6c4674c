using Vsnr.Execution;
using Vsnr.LineSolvers;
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

        // The solver's step size holds for a blur whose three deviations fit the grid.
        Shadows = pass.Options.Filters![0] is Shadow { Sharp: false } shadow
            ? new ShadowSolver(warp.Straight with { Depth = 1 }, shadow.Length, Math.Min(shadow.Width, warp.Straight.Width / 3.0), workers, arena) : null;
    }

    public Straightened Grids { get; }

    /// <summary>The noise, or each filter's part of it.</summary>
    public RealGrid[] Parts { get; }

    /// <summary>Makes the straight signal's pixels for the paper's solver.</summary>
    public Func<Image>? Pixels { get; }

    public ShadowSolver? Shadows { get; }
}

/// <summary>Solves a pass that has a warp: straightens the signal, finds the noise there, and resamples only the noise back.</summary>
internal sealed class WarpedSolver(Plan plan, int index, Team team) : IDisposable
{
    private Arena? arena;
    private WarpedRoom? room;

    /// <summary>The noise, which lasts until the next solve.</summary>
    public (NoiseField Noise, Outcome Outcome) Solve(Problem problem, Pass pass, PassSolver spectral, Action<double> progress)
    {
        if (!pass.IsSpectral && pass.Options.Filters![0].Level == 0)
        {
            return (NoiseField.None, Outcome.Untouched with { Alphas = [pass.Options.Filters[0] is Shadow ? double.PositiveInfinity : double.NaN] });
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
        if (!pass.IsSpectral)
        {
            int depth = problem.Shape.Depth;
            Outcome own = Outcome.Merge([.. Enumerable.Range(0, depth).Select(z => SolvePlane(z, pass, share => progress((z + share) / depth)))]);
            warp.Restore(values, room.Parts[0], team);
            return (new NoiseField(room.Parts, warp.Transposed, scale.Unit, null), own);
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

    private Outcome SolvePlane(int z, Pass pass, Action<double> progress)
    {
        (Filter filter, Options options, RealGrid values) = (pass.Options.Filters![0], pass.Options, room!.Grids.Values);
        double level = Math.Clamp(options.Strength * (filter.Level ?? ShadowSolver.UsualAlpha / filter.Alpha!.Value), 1e-12, 1e12), alpha = ShadowSolver.UsualAlpha / level;
        switch (filter)
        {
            case Lines lines:
                LinesSolver.Solve(values, z, lines, level, team);
                return new Outcome(true, [0], [double.NaN]);
            case Pickup pickup:
                PickupSolver.Solve(values, z, pickup.Period, level, team);
                return new Outcome(true, [0], [double.NaN]);
            case Shadow { Sharp: true }:
                ScarSolver.Solve(values, z, level, team);
                return new Outcome(true, [0], [alpha]);
            default:
                List<double> changes = room.Shadows!.Solve(values, z, column => alpha / pass.Warp!.Spacing(column), options, team, progress);
                return new Outcome(changes[^1] < options.Tolerance, changes, [alpha]);
        }
    }
}
