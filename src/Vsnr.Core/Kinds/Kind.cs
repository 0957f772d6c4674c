using Vsnr.Execution;
using Vsnr.Filling;
using Vsnr.Filters;
using Vsnr.Kinds;
using Vsnr.Memory;
using Vsnr.Pipeline;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;

namespace Vsnr;

/// <summary>
/// One row of <see cref="KindTable"/>: all that depends on which noise a filter removes. The rest of the library asks
/// <see cref="Filter.Kind"/>, and never which kind that is. Each method takes a filter of this kind.
/// </summary>
internal abstract class Kind
{
    // What users see.

    public abstract string Name { get; }

    /// <summary>The type in settings files and the C interface. Several kinds may be spelled as one type, with different values.</summary>
    public virtual string Type => Name;

    public abstract string Title { get; }

    public abstract string Help { get; }

    /// <summary>A filter of this kind with its default values.</summary>
    public abstract Filter Usual { get; }

    /// <summary>Every value that its type takes, in the order of a settings file.</summary>
    public Setting<Filter>[] Settings => field ??= [.. Shaping(), .. Parameter.OfEveryFilter];

    /// <summary>The settings that a form shows: those that a user may set, and that mean something for this kind.</summary>
    public IEnumerable<Setting<Filter>> Parameters => Settings.Where(setting => setting.SetText is not null && setting.Name switch
    {
        "prior" => Priors.Length > 1,
        "fraction" => Usual.IsStationary,
        "alpha" => HasAlpha,
        var name => !Hidden.Contains(name),
    }).Select(setting => setting.Name == "prior" ? setting with { Choices = [.. Priors.Select(prior => setting.Choices[(int)prior])] } : setting);

    /// <summary>The priors that it can be solved under.</summary>
    public virtual Prior[] Priors => [Prior.L2];

    // How it is solved.

    /// <summary>Whether its solver measures the noise in each plane, so that level 1 suits any image.</summary>
    public virtual bool MeasuresItself => false;

    /// <summary>Whether it has no solver, but finds <see cref="HolesIn"/> a plane, which are filled.</summary>
    public virtual bool Fills => false;

    /// <summary>Whether it finds its noise by <see cref="Compare"/>, before any pass. The planes' means may then change.</summary>
    public virtual bool ComparesPlanes => false;

    /// <summary>The α of level 1, if it has a solver of its own; NaN if that has no α.</summary>
    public virtual double UsualAlpha => double.NaN;

    /// <summary>Whether its filters hold the pixels of their pattern. Those cannot be mirrored, and a name alone cannot add them.</summary>
    public virtual bool NeedsPixels => false;

    /// <summary>Whether its pattern is a single pixel.</summary>
    public virtual bool IsWhite => false;

    /// <summary>The names of the settings that forms leave out.</summary>
    protected virtual string[] Hidden => [];

    /// <summary>What messages call it.</summary>
    protected virtual string Noun => Type;

    private bool HasAlpha => !MeasuresItself || !double.IsNaN(UsualAlpha);

    private Type Record => field ??= Usual.GetType();

    /// <summary>Whether a filter is of this kind. Of several rows that hold one, the last counts.</summary>
    public virtual bool Holds(Filter filter) => filter.GetType() == Record;

    /// <summary>What a filter removes, in plain words and without a full stop.</summary>
    public abstract string Sentence(Filter filter);

    /// <summary>The same, and the planes that it is for.</summary>
    public string SentenceWithPlanes(Filter filter) => Sentence(filter) + Phrases.InPlanes(filter);

    /// <summary>The way that its stripes run through a plane, along which they are measured; null if its noise has none.</summary>
    public virtual Course? CourseOf(Filter filter, Shape plane) => null;

    /// <summary>Throws <see cref="ArgumentException"/> if a value is out of range.</summary>
    public void Validate(Filter filter)
    {
        Require.Named("prior", filter.Prior);
        Require.Named("mirror", (filter as StripeFilter)?.Mirror ?? Mirror.None);
        Array.ForEach(Settings, setting => Parameter.Check(setting, filter));
        Require.That(!(filter.ClipHigh <= filter.ClipLow), "clip_high", filter.ClipHigh ?? 0, "above clip_low, or no pixel would count");
        Require.That(!(filter.LastPlane < filter.FirstPlane), "last_plane", filter.LastPlane ?? 0, "first_plane or above, or no plane would be cleaned");
        (string Name, double? Value)[] weights = [("level", filter.Level), ("fraction", filter.Fraction), ("alpha", filter.Alpha)];
        if (weights.Where(weight => weight.Value is not null).Select(weight => weight.Name).ToArray() is { Length: > 1 } given)
        {
            throw new ArgumentException($"{string.Join(" and ", given)} are given together; a filter takes one weight, or none to have it estimated");
        }

        Require.That(filter.Fraction is null || filter.IsStationary, "fraction", filter.Fraction ?? 0, "left out for this filter; give a level instead");
        if (!Priors.Contains(filter.Prior))
        {
            throw new ArgumentException($"prior is {filter.Prior}; for {Noun} it must be {string.Join(" or ", Priors)}".ToLowerInvariant());
        }

        Require.That(filter.Alpha is null || HasAlpha, "alpha", filter.Alpha ?? 0, $"left out for {Noun}; give a level instead, where 1 is the usual amount");
    }

    /// <summary>The warp that a filter needs of the mirrored and binned image, and the filter after all three. That may be of another kind.</summary>
    public virtual (Warp? Warp, Filter Filter) Straighten(Filter filter, Shape image, Mirror mirror) => (null, filter);

    /// <summary>A filter that was found in a view of this size, for the image.</summary>
    public virtual Filter InImage(Filter filter, Orientation orientation, Shape view) => filter;

    /// <summary>Whether its noise is the same in every plane, so that the planes of a stack are solved together.</summary>
    public virtual bool SharesPlanes(Filter filter) => false;

    /// <summary>The planes over which its noise is alike in a volume, as a standard deviation.</summary>
    public virtual double PlanesReached(Filter filter) => filter.IsStationary ? PatternOf(filter, volume: true, transposed: false).Reach(2) : 0;

    /// <summary>The pixels beyond a part of the image that matter to it, towards a direction in degrees. Infinite if it needs the whole plane.</summary>
    public virtual double Margin(Filter filter, double towards) => double.PositiveInfinity;

    /// <summary>The straight filter for a problem of several frames, of a volume, or of one plane.</summary>
    public virtual Filter ThroughPlanes(Filter straight, bool frames, bool volume) => straight;

    /// <summary>The tolerance that its solver gets, to meet the one that was asked for.</summary>
    public virtual double Tolerance(Filter filter, double asked) => asked;

    /// <summary>The kernel of a stationary filter, for the paper's solver.</summary>
    public virtual Pattern PatternOf(Filter filter, bool volume, bool transposed) =>
        throw new InvalidOperationException($"a {Type} filter has no kernel on the image's grid; straighten it first");

    /// <summary>The solver of a straight filter that is not stationary. It takes its memory from the arena, which may only be counting.</summary>
    public virtual PlaneSolver Solver(Filter straight, Shape plane, int workers, Arena arena) =>
        throw new InvalidOperationException($"a {Type} filter has no solver of its own");

    /// <summary>Whether its own solver makes a pixel's noise from that pixel's value, and so needs the protected pixels.</summary>
    public virtual bool ScalesPixels(Filter filter) => false;

    /// <summary>The pixels of a plane that it fills. The filter's angle is the image's own, and the planes may be mirrored.</summary>
    public virtual IEnumerable<Hole> HolesIn(Filter filter, Problem planes, int z, double level, Blanks blanks) => [];

    /// <summary>Finds the noise of a plane from its neighbours, and writes it to rows that are 0.</summary>
    public virtual void Compare(Filter filter, Problem planes, int z, double level, double[][] noise, Team team) =>
        throw new InvalidOperationException($"a {Type} filter does not compare planes");

    /// <summary>The filter as the paper's theory knows it.</summary>
    /// <exception cref="ArgumentException">The theory does not know it.</exception>
    public virtual Filter Plain(Filter filter) => filter.IsStationary ? filter : throw NotStationary($"a {Type} filter");

    // How it is simulated.

    /// <summary>The noise of a straight filter, on any scale.</summary>
    public virtual RealGrid Draw(Filter straight, WhiteNoise white, WarpedNoise canvas) => canvas.Convolved(straight, white);

    /// <summary>Makes the drawn noise, which is back on the image's grid, depend on the clean image.</summary>
    public virtual void Modulate(Filter straight, Problem clean, RealGrid noise, Team team)
    {
    }

    /// <summary>For a kind that fills: what is recorded in place of a noisy pixel of a plane, whose own noise this is.</summary>
    public virtual double Spoil(Filter filter, WhiteNoise white, int x, int y, double pixel) => pixel;

    /// <summary>Null unless it is stationary, but no periodic grid holds its noise.</summary>
    public virtual WholeLines? WholeLinesOf(Filter filter, Shape image, Options options) => null;

    protected static ArgumentException NotStationary(string filter) =>
        new($"the paper's theory needs one kernel that is the same everywhere, and {filter} has none; give a dirac, a kernel, or a gabor with fan 0");

    /// <summary>The settings that its type has besides those of every filter.</summary>
    protected virtual Setting<Filter>[] Shaping() => [];
}
