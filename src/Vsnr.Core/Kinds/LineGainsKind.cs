namespace Vsnr.Kinds;

/// <summary><see cref="Lines"/> that each have their own gain.</summary>
internal sealed class LineGainsKind : LinesKind
{
    public override string Name => "line_gains";

    public override string Title => "Line gains";

    public override string Help => "Whole rows or columns that each have their own contrast, as the columns of a camera may.";

    public override Filter Usual => new Lines { Gain = true };

    public override bool Holds(Filter filter) => filter is Lines { Gain: true };

    public override string Sentence(Filter filter) => $"Whole {Phrases.LinesAt(((Lines)filter).Angle)}{Phrases.Fanned((Lines)filter)} that each have their own gain";
}
