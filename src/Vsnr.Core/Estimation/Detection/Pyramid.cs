using Vsnr.Pipeline;
using Vsnr.Signal;
using static Vsnr.Estimation.Calibration;

namespace Vsnr.Estimation;

/// <summary>
/// The planes under one noise model, binned by 1, 2, 4 and so on. Photon noise fills the gradient from pixel to pixel, so wide stripes
/// show only after binning. Each level is made and surveyed when it is first asked for.
/// </summary>
internal sealed class Pyramid : IDisposable
{
    // The fewest bins along the shorter side.
    private const int SmallestSide = 48;

    private readonly Recorded planes;
    private readonly Brief brief;
    private readonly Dictionary<int, (Binned Binned, Sample Sample)> levels = [];
    private readonly Dictionary<int, Survey?> surveys = [];
    private int? finest;

    public Pyramid(Problem planes, NoiseModel model, Brief brief) =>
        (this.planes, Model, this.brief) = (new Recorded(planes with { Domain = model.Domain }, model.Blanks, brief.Team), model, brief);

    private Pyramid(Problem planes, Pyramid whole, bool later) =>
        (this.planes, Model, brief, finest) = (new Recorded(planes, default, whole.brief.Team), whole.Model, whole.brief with { Later = later }, later ? whole.Base : null);

    public NoiseModel Model { get; }

    /// <summary>The coarsest bin that leaves enough to judge.</summary>
    public int Coarsest => brief.Plain ? 1 : (int)Math.Min(Limits.Bin, 1L << (int)Math.Log2(Math.Max(1, Math.Min(planes.Problem.Shape.Width, planes.Problem.Shape.Height) / SmallestSide)));

    /// <summary>The coarsest bin that loses no detail. An enlarged or finely sampled image is judged there, just as its original would be.</summary>
    public int Base => finest ??= Finest();

    /// <summary>The ridges that the surveys so far have turned down, and their bins.</summary>
    public IEnumerable<(Sighting Ridge, int Bin)> Rejected => surveys.SelectMany(level => (level.Value?.Rejected ?? []).Select(ridge => (ridge, level.Key)));

    public static bool Resolves(double width) => width >= Resolved;

    /// <summary>The levels from the base up to a limit.</summary>
    public IEnumerable<int> Bins(int limit) => Enumerable.Range(0, int.Log2(Math.Min(limit, Coarsest)) + 1).Select(power => 1 << power).Where(bin => bin >= Base);

    /// <summary>What is sought in one level.</summary>
    public Brief BriefAt(int bin) => brief with { Options = brief.Options with { Spacing = brief.Options.Spacing with { Z = brief.Options.Spacing.Z / bin } } };

    public Problem PlanesAt(int bin) => Level(bin).Binned.Problem;

    public Sample SampleAt(int bin) => Level(bin).Sample;

    /// <summary>Null if nothing varies.</summary>
    public Survey? SurveyAt(int bin) =>
        surveys.TryGetValue(bin, out Survey? known) ? known : surveys[bin] = SampleAt(bin).Tiles.Length == 0 ? null : Survey.Of(SampleAt(bin), BriefAt(bin));

    /// <summary>Whether the next coarser level lowers the noise of this one.</summary>
    public bool IsNoisy(int bin) => 2 * bin <= Coarsest && SampleAt(2 * bin).Roughness.Step < NoisyRatio * SampleAt(bin).Roughness.Step;

    /// <summary>The coarsest bin, up to a limit, that still lowers the noise.</summary>
    public int Noisy(int limit)
    {
        int bin = Base;
        for (; 2 * bin <= limit && IsNoisy(bin); bin *= 2)
        {
        }

        return bin > Base ? bin : Math.Min(Base, limit);
    }

    /// <summary>
    /// The bin, up to a limit, in which to remove stripes next; null if none shows any. It is the coarsest that resolves some and still
    /// lowers the noise, or else the finest that shows very wide ones.
    /// </summary>
    public int? Next(int limit)
    {
        int noisy = Noisy(limit);
        return Bins(limit).OrderBy(bin => bin <= noisy ? -bin : bin).Select(bin => (int?)bin).FirstOrDefault(bin => StripesAt(bin!.Value).Count > 0);
    }

    /// <summary>The stripes that a level shows, and that are not better left to a finer one.</summary>
    public IReadOnlyList<Sighting> StripesAt(int bin)
    {
        bool Belongs(Sighting ridge) => bin == Base || (Resolves(ridge.Family.Main.Width) && (bin <= Noisy(bin) || bin * ridge.Family.Main.Width > VeryWide));

        Sighting[] passed = [.. SurveyAt(bin)?.Stripes.Where(Belongs) ?? []];
        return passed.Length > 0 ? passed : [.. SurveyAt(bin)?.Rejected.Where(ridge => Belongs(ridge) && PassesElsewhere(ridge, bin)).Take(1) ?? []];
    }

    /// <summary>The planes less the noise of some filters. This pyramid must outlive the new one.</summary>
    /// <param name="filters">Filters with weights.</param>
    /// <param name="later">Whether they took the coarser part of the stripes that are now sought.</param>
    public Pyramid Without(IEnumerable<Filter> filters, bool later = true)
    {
        using Cleaner cleaner = new(brief.Team);
        Options options = new() { Filters = [.. filters], Volume = brief.Options.Volume, Spacing = brief.Options.Spacing, Model = brief.Options.Model };
        return new Pyramid(cleaner.Without(planes.Problem, options), this, later);
    }

    public void Dispose()
    {
        levels.Values.ToList().ForEach(level => level.Binned.Dispose());
        planes.Dispose();
    }

    /// <summary>Noise, or too few bins, can hide that stripes fill their area. Then another level that sees the same stripes decides.</summary>
    private bool PassesElsewhere(Sighting ridge, int bin) => ridge is { Objection: Objection.Edges, PassesIfAsked: true }
        && Bins(Noisy(Limits.Bin)).Any(other => SurveyAt(other)?.Stripes.Any(seen => !RidgeSearch.IsApart(seen.Family, ridge.Family.Direction)
            && Math.Abs(Math.Log2(other * seen.Family.Main.Width / (bin * ridge.Family.Main.Width))) < 1) ?? false);

    private int Finest()
    {
        static bool IsOversampled(Roughness fine, Roughness coarse) => fine.DetailX < Oversampled * coarse.DetailX && fine.DetailY < Oversampled * coarse.DetailY;

        // Faint stripes can be finer than all of a smooth scene, so what the image itself shows must survive the binning.
        bool KeepsStripes(int bin) => SurveyAt(1) is { Lattice: false } whole && whole.Stripes.All(ridge =>
            ridge.Family.Main.Width > (ridge.Family.Direction.IsAxis ? Math.Sqrt((bin * bin - 1) / 12.0) : bin * Scale.ThinnestOblique) && SurveyAt(bin)?.Stripes.Count > 0);

        int bin = 1;
        for (; 2 * bin <= Coarsest && IsOversampled(SampleAt(bin).Roughness, SampleAt(2 * bin).Roughness) && KeepsStripes(2 * bin); bin *= 2)
        {
        }

        return bin;
    }

    private (Binned Binned, Sample Sample) Level(int bin)
    {
        if (!levels.TryGetValue(bin, out (Binned, Sample) level))
        {
            Binned binned = bin % 2 == 0 ? new(Level(bin / 2).Binned.Problem, 2, brief.Team) : new(planes.Problem, bin, brief.Team);
            levels[bin] = level = (binned, new Sample(binned.Problem));
        }

        return level;
    }
}
