using Vsnr.Pipeline;
using Vsnr.Signal;

namespace Vsnr.Estimation;

/// <summary>
/// The planes under one noise model, binned by 1, 2, 4 and so on. Photon noise fills the gradient from pixel to pixel, so wide stripes
/// show only after binning. Each level is made and surveyed when it is first asked for.
/// </summary>
internal sealed class Pyramid : IDisposable
{
    // The fewest bins along the shorter side.
    private const int SmallestSide = 48;

    // Binning white noise by 2 halves the typical step, and binning a scene raises it. Below this ratio the noise still prevails.
    private const double NoisyRatio = 0.85;

    // Stripes are resolved by a level in which they are this wide.
    private const double Resolved = 0.7;

    private readonly Recorded planes;
    private readonly Brief brief;
    private readonly Dictionary<int, (Binned Binned, Sample Sample)> levels = [];
    private readonly Dictionary<int, Survey?> surveys = [];

    public Pyramid(Problem planes, NoiseModel model, Brief brief) =>
        (this.planes, Model, this.brief) = (new Recorded(planes with { Domain = model.Domain }, model.Blanks, brief.Team), model, brief);

    private Pyramid(Problem planes, Pyramid whole) => (this.planes, Model, brief) = (new Recorded(planes, default, whole.brief.Team), whole.Model, whole.brief);

    public NoiseModel Model { get; }

    /// <summary>The coarsest bin that leaves enough to judge.</summary>
    public int Coarsest => brief.Plain ? 1 : (int)Math.Min(Limits.Bin, 1L << (int)Math.Log2(Math.Max(1, Math.Min(planes.Problem.Shape.Width, planes.Problem.Shape.Height) / SmallestSide)));

    /// <summary>The ridges that the surveys so far have turned down.</summary>
    public IEnumerable<Sighting> Rejected => surveys.Values.SelectMany(survey => survey?.Rejected ?? []);

    public static bool Resolves(double width) => width >= Resolved;

    /// <summary>What is sought in one level.</summary>
    public Brief BriefAt(int bin) => brief with { Options = brief.Options with { Spacing = brief.Options.Spacing with { Z = brief.Options.Spacing.Z / bin } } };

    public Sample SampleAt(int bin) => Level(bin).Sample;

    /// <summary>Null if nothing varies.</summary>
    public Survey? SurveyAt(int bin) =>
        surveys.TryGetValue(bin, out Survey? known) ? known : surveys[bin] = SampleAt(bin).Tiles.Length == 0 ? null : Survey.Of(SampleAt(bin), BriefAt(bin));

    /// <summary>The coarsest bin, up to a limit, that still lowers the noise.</summary>
    public int Noisy(int limit)
    {
        int bin = 1;
        for (; 2 * bin <= Math.Min(limit, Coarsest) && SampleAt(2 * bin).Grain < NoisyRatio * SampleAt(bin).Grain; bin *= 2)
        {
        }

        return bin;
    }

    /// <summary>
    /// The bin, up to a limit, in which to remove stripes next; null if none shows any. It is the coarsest that resolves some and still
    /// lowers the noise, or else the finest that shows any.
    /// </summary>
    public int? Next(int limit)
    {
        int noisy = Noisy(limit);
        IEnumerable<int> bins = Enumerable.Range(0, int.Log2(Math.Min(limit, Coarsest)) + 1).Select(power => 1 << power);
        return bins.OrderBy(bin => bin <= noisy ? -bin : bin).Select(bin => (int?)bin).FirstOrDefault(bin => StripesAt(bin!.Value).Count > 0);
    }

    /// <summary>The stripes that a level shows, and that are not better left to a finer one.</summary>
    public IReadOnlyList<Sighting> StripesAt(int bin) => [.. (SurveyAt(bin)?.Stripes ?? []).Where(ridge => bin == 1 || Resolves(ridge.Family.Main.Width))];

    /// <summary>The planes less the noise of filters that have one bin above 1. This pyramid must outlive the new one.</summary>
    public Pyramid Without(IEnumerable<Filter> filters)
    {
        using Cleaner cleaner = new(brief.Team);
        Options options = new() { Filters = [.. filters], Volume = brief.Options.Volume, Spacing = brief.Options.Spacing, Model = brief.Options.Model };
        return new Pyramid(cleaner.Without(planes.Problem, options), this);
    }

    public void Dispose()
    {
        levels.Values.ToList().ForEach(level => level.Binned.Dispose());
        planes.Dispose();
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
