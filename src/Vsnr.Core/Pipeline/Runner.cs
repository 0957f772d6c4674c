using Vsnr.Comparing;
using Vsnr.Execution;
using Vsnr.Signal;
using Vsnr.Solvers;

namespace Vsnr.Pipeline;

/// <summary>
/// Takes one problem after another through five steps: read the pixels, change variables (mirror, blanks, gain, bins, warp), solve,
/// change back and write. It keeps only what the filters' shapes decide; all else comes with each problem.
/// </summary>
internal sealed class Runner(Plan plan, Team team) : IDisposable
{
    private readonly PassSolver[] solvers = [.. Enumerable.Range(0, plan.Passes).Select(pass => new PassSolver(plan, pass, team))];
    private readonly WarpedSolver[] warped = [.. Enumerable.Range(0, plan.Passes).Select(pass => new WarpedSolver(plan, pass, team))];
    private readonly Composer composer = new(plan.Shape.Width, team);

    /// <summary>The workspace of a pass.</summary>
    public Workspace Work(int pass) => solvers[pass].Work;

    /// <summary>Solves a problem, and writes its planes from <paramref name="first"/> on to the outputs.</summary>
    public Outcome Run(Problem problem, Options options, Outputs outputs, int first, Action<double> progress)
    {
        var model = NoiseModel.Of(options);
        using Holes holes = new(problem.View(image => image.Mirrored(model.Mirror)) with { Domain = model.Domain }, options, team);
        using Recorded recorded = new(holes.Problem, model.Blanks, team);
        (NoiseField noise, Outcome outcome) = Solve(recorded.Problem, options, progress);
        composer.Write(recorded.Problem, noise, outputs.View(image => image.Mirrored(model.Mirror)), first, holes, Rim.Of(problem.Marks?.Mirrored(model.Mirror)));
        return outcome;
    }

    /// <summary>The noise in a problem's signal: all of it as <see cref="NoiseField.Coarse"/>, if <paramref name="asRows"/> is set.</summary>
    public (NoiseField Noise, Outcome Outcome) Solve(Problem problem, Options options, Action<double> progress, bool asRows = false)
    {
        Pass[] passes = Pass.Of(options, problem.Shape);
        double[] alphas = [.. options.Filters!.Select(filter => filter.Kind.Fills || filter.Kind.ComparesPlanes ? double.NaN : 0)];
        double done = 0, all = passes.Sum(pass => 1.0 / pass.Bin);
        CoarseNoise[] compared = Compare(problem, options);
        List<CoarseNoise> coarse = [];
        List<Outcome> outcomes = [];
        NoiseField fine = NoiseField.None;
        foreach ((Pass pass, PassSolver solver, WarpedSolver straightening) in passes.Zip(solvers, warped))
        {
            Problem left = problem with { Removed = [.. problem.Removed, .. compared, .. coarse] };
            using Binned binned = new(pass.IsSpectral && pass.Options.Filters![0].Coupling > 0 ? PlaneSteps.Without(left, team) : left, pass.Bin, team);
            void Tell(double share) => progress((done + share / pass.Bin) / all);
            (NoiseField noise, Outcome outcome) = pass.Warp is null ? solver.Solve(binned.Problem, pass, Tell) : straightening.Solve(binned.Problem, pass, solver, Tell);
            done += 1.0 / pass.Bin;
            outcomes.Add(outcome);
            for (int i = 0; i < outcome.Alphas.Count; i++)
            {
                alphas[pass.Indices[i]] = outcome.Alphas[i] / pass.AlphaScales[i];
            }

            if (pass.Bin == 1 && !asRows && ReferenceEquals(pass, passes[^1]))
            {
                fine = noise with { Owners = pass.Indices[..noise.Parts.Length] };
            }
            else
            {
                coarse.AddRange(Enlarge(noise, pass, binned.Problem.Shape));
            }
        }

        Outcome whole = passes.Length == 0 ? Outcome.OneStep with { Alphas = alphas } : Outcome.Merge(outcomes);
        return (fine with { Coarse = [.. coarse, .. compared], Uncentred = compared.Length, KeepsMean = options.KeepMean }, whole.Alphas.Count == 0 ? whole : whole with { Alphas = alphas });
    }

    public void Dispose() => Array.ForEach<IDisposable>([.. solvers, .. warped], solver => solver.Dispose());

    /// <summary>The noise of the filters that compare each plane with its neighbours.</summary>
    private CoarseNoise[] Compare(Problem problem, Options options) => [.. options.Filters!.Index().Where(each => each.Item.Kind.ComparesPlanes).Select(each =>
    {
        (Filter filter, var noise) = (each.Item, CoarseNoise.Zero(each.Index, problem.Shape));
        for (int z = 0; z < problem.Shape.Depth && filter.Level > 0; z++)
        {
            filter.Kind.Compare(filter, problem, z, options.Strength * filter.Level.Value, noise.Planes[z], team);
        }

        return noise;
    })];

    private IEnumerable<CoarseNoise> Enlarge(NoiseField noise, Pass pass, Shape binned) => noise.Parts.Select((grid, part) =>
    {
        double[][][] planes = [.. Enumerable.Range(0, binned.Depth).Select(_ => new double[binned.Height][])];
        Bands.For(binned, team, (band, _) =>
        {
            (float[] rows, double[] row) = (new float[Bands.Rows * Bands.Pitch(binned.Width)], new double[binned.Width]);
            Bands.Fetch(grid, noise.Transposed, band, binned.Width, rows);
            for (int i = 0; i < band.Count; i++)
            {
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = rows[i * Bands.Pitch(binned.Width) + x] * noise.Unit - (noise.Means?[part] ?? 0);
                }

                planes[band.Z][band.First + i] = CoarseNoise.Widen(row, pass.Bin, plan.Shape.Width);
            }
        });
        return new CoarseNoise(pass.Indices[part], pass.Bin, planes);
    });
}
