using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Pipeline;

public class MirrorTests
{
    private static readonly Shape Size = new(45, 38, 6);
    private static readonly Gabor Slanted = new() { Length = 9, Width = 0.8, Depth = 2, Angle = 70, Frequency = 1, Phase = 40, TiltX = 25, TiltY = 15, Level = 3 };

    [Theory]
    [InlineData(Mirror.X, 110)]
    [InlineData(Mirror.Y, -70)]
    [InlineData(Mirror.XY, 250)]
    public void AMirrorIsTheSolveOfTheMirroredImage(Mirror mirror, double angle)
    {
        double[] image = Striped(Size), mask = Draw(Size, (x, y, _) => x + 2 * y > 20 ? 1 : 0);
        Gabor wide = Slanted with { Bin = 2, Width = 3 };
        Solved expected = Solve(Flip(image, mirror), Size, new() { Filters = [Slanted with { Angle = angle }, wide with { Angle = angle }] }, true, Bytes(Flip(mask, mirror)));

        Solved solved = Solve(image, Size, new() { Filters = [Slanted with { Mirror = mirror }, wide] }, true, Bytes(mask));

        Assert.Equal(Flip(expected.Result, mirror), solved.Result);
        Assert.Equal(expected.Components.Select(part => Flip(part, mirror)), solved.Components);
    }

    [Theory]
    [InlineData(Mirror.X)]
    [InlineData(Mirror.Y)]
    [InlineData(Mirror.XY)]
    public void TheKernelKeepsItsPlaceInTheImage(Mirror mirror)
    {
        // Under periodic borders the H1 model, unlike total variation, is the same in every view.
        double[] image = Striped(Size);
        Options options = new() { Volume = true, Model = Model.H1, Boundary = Boundary.Periodic };
        Gabor small = Slanted with { Length = 3, Depth = 0.5, Level = null, Alpha = 1 };

        AssertClose(Solve(image, Size, options with { Filters = [small] }).Noise, Solve(image, Size, options with { Filters = [small with { Mirror = mirror }] }).Noise, 1e-3);
    }

    [Fact]
    public void IntegersAreReadAndWrittenThroughAMirror()
    {
        double[] image = [.. Striped(Size).Select(value => Math.Round(200 * value))];
        Options options = new() { Filters = [Slanted with { Mirror = Mirror.XY }] };
        ushort[] result = new ushort[image.Length];
        using var denoiser = new Denoiser(options);

        denoiser.Denoise(Image.Of(Bytes(image), Size), Image.Of(result, Size));

        Assert.Equal(Solve(image, Size, options).Result.Select(value => (ushort)Math.Round(value)), result);
    }

    private static byte[] Bytes(double[] values) => [.. values.Select(value => (byte)value)];

    private static double[] Flip(double[] values, Mirror mirror) => Draw(Size, (x, y, z) =>
        values[(z * Size.Height + (mirror == Mirror.X ? y : Size.Height - 1 - y)) * Size.Width + (mirror == Mirror.Y ? x : Size.Width - 1 - x)]);
}
