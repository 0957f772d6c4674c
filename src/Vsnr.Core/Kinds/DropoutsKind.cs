using Vsnr.Filling;
using Vsnr.Settings;
using Vsnr.Signal;
using Vsnr.Simulation;
using static Vsnr.Kinds.Parameter;

namespace Vsnr.Kinds;

/// <summary><see cref="Dropouts"/> of whole lines. It has no solver: its pixels are filled.</summary>
internal class DropoutsKind : StripeKind
{
    // The share of the lines that a simulation loses, unless it is given.
    private const double UsualShare = 0.02;

    public override string Name => "dropouts";

    public sealed override string Type => "dropouts";

    public override string Title => "Lost lines";

    public override string Help => "Rows or columns that recorded nothing, and are black, white or saturated. They are filled from their surroundings and the next frames.";

    public override Filter Usual => new Dropouts();

    public override bool MeasuresItself => true;

    public override bool Fills => true;

    protected override string[] Hidden => ["clipped", "fan", "bin"];

    public override string Sentence(Filter filter) => $"Lost {Phrases.LinesAt(((Dropouts)filter).Angle)}, which are filled in";

    public override IEnumerable<Hole> HolesIn(Filter filter, Problem planes, int z, double level, Blanks blanks)
    {
        bool columns = RunsDown(filter);
        IEnumerable<LostLines> frames = Enumerable.Range(-filter.Reach, 2 * filter.Reach + 1).Where(step => step != 0)
            .Select(step => planes.Neighbour(step, z)).OfType<Problem>().Select(frame => new LostLines(frame, 0, columns, level));
        return new LostLines(planes, z, columns, level).Holes(frames);
    }

    /// <summary>A lost line is 0, or saturated at the filter's clip_high. Bernoulli noise loses its share γ of the lines.</summary>
    public override double Spoil(Filter filter, WhiteNoise white, int x, int y, double pixel)
    {
        WhiteNoise losses = white.Distribution == NoiseDistribution.Bernoulli ? white : white with { Distribution = NoiseDistribution.Bernoulli, Gamma = UsualShare };
        return losses[RunsDown(filter) ? x : y] == 0 ? pixel : filter.ClipHigh ?? 0;
    }

    protected static bool RunsDown(Filter filter) => ((Dropouts)filter).Angle % 180 != 0;

    protected override Setting<Filter>[] Shaping() =>
    [
        Angle.About("Degrees: 0 for rows, 90 for columns.", "degrees") with { Rule = new(angle => angle % 90 == 0, "a multiple of 90") },
        Switch<Dropouts>("clipped", d => d.Clipped, (d, v) => d with { Clipped = v })
            .About("Fills the pixels that the stripes pushed to the clipping values, in place of whole lines."),
        .. OnSingleLines("dropouts"),
    ];
}
