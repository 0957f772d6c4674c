using Vsnr.Filling;
using Vsnr.Signal;
using Vsnr.Simulation;

namespace Vsnr.Kinds;

/// <summary><see cref="Dropouts"/> of the pixels that stripes have clipped.</summary>
internal sealed class SpecksKind : DropoutsKind
{
    public override string Name => "clipped_specks";

    public override string Title => "Clipped specks";

    public override string Help => "Pixels that the stripes pushed to the clipping values, and that would stay as specks. They are filled from across the stripes.";

    public override Filter Usual => new Dropouts { Angle = 90, Clipped = true };

    public override bool Holds(Filter filter) => filter is Dropouts { Clipped: true };

    public override string Sentence(Filter filter) => $"Clipped specks in the {Phrases.LinesAt(((Dropouts)filter).Angle)}, which are filled in";

    public override IEnumerable<Hole> HolesIn(Filter filter, Problem planes, int z, double level, Blanks blanks) =>
        (blanks.ClipLow ?? blanks.ClipHigh) is null ? [] : new Specks(planes, z, blanks).Holes(RunsDown(filter));

    public override double Spoil(Filter filter, WhiteNoise white, int x, int y, double pixel) =>
        Math.Clamp(pixel, filter.ClipLow ?? double.NegativeInfinity, filter.ClipHigh ?? double.PositiveInfinity);
}
