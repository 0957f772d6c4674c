namespace Vsnr.Kinds;

/// <summary>A <see cref="Gabor"/> that oscillates along its length.</summary>
internal sealed class RippleKind : GaborKind
{
    public override string Name => "ripple";

    public override string Title => "Ripple";

    public override string Help => "A wave of one period and direction. The angle is the direction from crest to crest.";

    public override Filter Usual => new Gabor { Length = 60, Width = 60, Frequency = 40 };

    protected override string[] Hidden => [];

    public override bool Holds(Filter filter) => filter is Gabor { Frequency: not 0 };

    public override string Sentence(Filter filter)
    {
        var wave = (Gabor)filter;
        string period = double.IsInfinity(wave.Length) ? "" : $", {Phrases.Pixels(Math.Tau * wave.Length / Math.Abs(wave.Frequency))} apart";
        return $"A ripple whose crests run {Phrases.Running(wave.Angle + 90)}{period}";
    }
}
