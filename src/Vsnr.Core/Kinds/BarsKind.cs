using Vsnr.Simulation;

namespace Vsnr.Kinds;

/// <summary><see cref="Lines"/> whose errors repeat.</summary>
internal sealed class BarsKind : LinesKind
{
    public override string Name => "bars";

    public override string Title => "Bars";

    public override string Help => "Bars of any shape that repeat at a fixed distance, such as those of mains hum or of a camera's amplifiers.";

    public override Filter Usual => new Lines { Period = 10 };

    protected override string[] Hidden => ["width", "drift"];

    public override bool Holds(Filter filter) => filter is Lines { Period: > 0 };

    public override string Sentence(Filter filter)
    {
        var bars = (Lines)filter;
        return $"Bars that run {Phrases.Running(bars.Angle)}{Phrases.Fanned(bars)}, and repeat every {Phrases.Pixels(bars.Period, 4)}";
    }

    protected override float[] Errors(Lines lines, WhiteNoise white, int count) => LineErrors.Bars(lines.Period, white, count);
}
