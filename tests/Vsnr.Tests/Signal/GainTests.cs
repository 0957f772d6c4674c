using Vsnr.Tests.Support;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Signal;

public class GainTests
{
    private static readonly Shape Size = new(64, 57);
    private static readonly Gabor Stripes = new() { Length = 20, Width = 0.5, Alpha = 30 };

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void AGainIsTheAddedNoiseOfTheLogarithmAboveTheDarkLevel(double pedestal)
    {
        double[] light = Striped(Size), image = [.. light.Select(value => value + 100)];
        Options options = new() { KeepMean = false, Tolerance = 1e-4 };
        double[] logGain = Solve([.. light.Select(value => Math.Log(value + pedestal))], Size, options with { Filters = [Stripes] }).Noise;

        Solved solved = Solve(image, Size, options with { Filters = [Stripes with { Dark = 100, Pedestal = pedestal }] });

        AssertClose([.. light.Zip(logGain, (value, noise) => value * (1 - Math.Exp(-noise)))], solved.Noise, 1e-3);
    }

    [Fact]
    public void PixelsAtOrBelowTheDarkLevelStayAndTheOthersStayAboveIt()
    {
        double[] image = Striped(Size), result = Solve(image, Size, new() { Filters = [Stripes with { Dark = 0.4, Pedestal = 0.02 }] }).Result;

        Assert.InRange(image.Count(value => value <= 0.4), 100, image.Length / 2);
        Assert.All(image.Zip(result), pixel => Assert.True(pixel.First <= 0.4 ? pixel.Second == pixel.First : pixel.Second > 0.4 && pixel.Second != pixel.First));
    }

    [Fact]
    public void APositiveIntegerIsNotRoundedToZero()
    {
        // Every eighth column is five times too bright, and holds one pixel of 1.
        ushort[] image = [.. Draw(Size, (x, y, _) => x % 8 != 3 ? 100 : y == 20 ? 1 : 500).Select(value => (ushort)value)], rounded = new ushort[image.Length];
        float[] exact = new float[image.Length];
        using var denoiser = new Denoiser(new() { Filters = [Stripes with { Length = double.PositiveInfinity, Width = 0.1, Alpha = 1, Dark = 0 }] });

        denoiser.Denoise(Image.Of(image, Size), Image.Of(exact, Size));
        denoiser.Denoise(Image.Of(image, Size), Image.Of(rounded, Size));

        Assert.InRange(exact.Min(), 0.01, 0.49);
        Assert.Equal(1, rounded.Min());
    }

    [Fact]
    public void AGivenOffsetTakesThePlaceOfTheDarkLevel()
    {
        double[] image = Striped(Size);

        Assert.Equal(
            Solve(image, Size, new() { Filters = [Stripes with { Dark = 0.1 }] }).Result,
            Solve(image, Size, new() { Filters = [Stripes with { Dark = -3 }], Offset = -0.1 }).Result);
    }

    [Fact]
    public void StripesThatAreSaidToBeAddedLoseTheirGain()
    {
        double[] image = Striped(Size);
        Gabor levelled = Stripes with { Alpha = null, Level = 2 };
        double[] Added(Gabor filter) => Solve(image, Size, new() { Filters = [filter], Multiplicative = false }).Result;

        Assert.Equal(Added(levelled), Added(levelled with { Dark = 0.1, Pedestal = 1, Empty = 0.4 }));
        Assert.Equal(Added(Stripes with { Alpha = null }), Added(Stripes with { Dark = 0.1 }));
    }

    [Fact]
    public void OneCleanerTakesEachCallsOwnModel()
    {
        double[] image = Striped(Size), result = new double[image.Length];
        using Execution.Team team = new(1);
        using Vsnr.Pipeline.Cleaner cleaner = new(team);
        Options plain = new() { Filters = [Stripes] };
        Options[] models = [plain, plain with { Multiplicative = true }, plain with { Multiplicative = true, Offset = 2 }, new() { Filters = [Stripes with { Dark = 0.1, ClipHigh = 0.8 }] }, plain];
        foreach (Options options in models)
        {
            cleaner.Clean(Vsnr.Signal.Problem.Of(Image.Of(image, Size), null), options, new Outputs { Result = Image.Of(result, Size) }, new Vsnr.Pipeline.ProgressMeter(null));

            Assert.Equal(Solve(image, Size, options).Result, result);
        }
    }
}
