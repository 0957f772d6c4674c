using Vsnr.Filters;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Dirac"/>. The paper's solver removes it.</summary>
internal sealed class DiracKind : Kind
{
    public override string Name => "dirac";

    public override string Title => "White noise";

    public override string Help => "Noise that is new at every pixel.";

    public override Filter Usual => new Dirac();

    public override Prior[] Priors => Enum.GetValues<Prior>();

    public override bool IsWhite => true;

    public override string Sentence(Filter filter) => filter.Prior == Prior.L1 ? "Specks of single pixels" : "White noise";

    public override double Margin(Filter filter, double towards) => 0;

    public override Pattern PatternOf(Filter filter, bool volume, bool transposed) =>
        new GaborPattern(new Gabor { Length = GaborPattern.Point, Width = GaborPattern.Point, Depth = GaborPattern.Point }, volume, transposed);
}
