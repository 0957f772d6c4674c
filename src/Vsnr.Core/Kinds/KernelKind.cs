using Vsnr.Filters;
using Vsnr.Settings;

namespace Vsnr.Kinds;

/// <summary>A <see cref="Kernel"/>. The paper's solver removes it, and <see cref="KernelText"/> reads and writes its pixels.</summary>
internal sealed class KernelKind : Kind
{
    public override string Name => "kernel";

    public override string Title => "Pattern from an image";

    public override string Help => "Noise that is made of copies of a pattern, which you give as an image.";

    public override Filter Usual => new Kernel(Image.Of([1.0], new Shape(1, 1)));

    public override Prior[] Priors => Enum.GetValues<Prior>();

    public override bool NeedsPixels => true;

    public override string Sentence(Filter filter) => $"Copies of a given pattern of {((Kernel)filter).Shape} pixels";

    public override Filter ThroughPlanes(Filter straight, bool frames, bool volume)
    {
        KernelPattern.RequireDepth((Kernel)straight, volume);
        return straight;
    }

    public override Pattern PatternOf(Filter filter, bool volume, bool transposed) => new KernelPattern((Kernel)filter, volume, transposed);

    protected override Setting<Filter>[] Shaping() =>
    [
        Setting.ReadOnly<Filter>("kernel_width", f => ((Kernel)f).Shape.Width),
        Setting.ReadOnly<Filter>("kernel_height", f => ((Kernel)f).Shape.Height),
        Setting.ReadOnly<Filter>("kernel_depth", f => ((Kernel)f).Shape.Depth),
    ];
}
