using Vsnr.Tests.Support;
using static Vsnr.Tests.Instruments.Cases;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Instruments;

public class MosaicTests
{
    private static readonly Shape Size = new(330, 270);
    private static readonly double[] Clean = Scene(Size, 3);

    [Fact]
    public void ShadingOfFractionalPeriodsIsFoundAndDividedOut()
    {
        (double gained, Tiles tiles) = Cleaned((x, y) => 1 / (1 + 0.2 * Math.Pow(Rim(x + 9, 61.4) + Rim(y, 47.7), 2)));
        Assert.InRange(gained, 12, 60);
        Assert.Equal(61.4, (tiles.Angle == 90 ? tiles.Period : tiles.PeriodAlong)!.Value, 0.3);
        Assert.Equal(47.7, (tiles.Angle == 90 ? tiles.PeriodAlong : tiles.Period)!.Value, 0.3);
        Assert.NotNull(tiles.Dark);
    }

    [Fact]
    public void StripsAlongTheRowsAreFoundAsStrips()
    {
        (double gained, Tiles tiles) = Cleaned((_, y) => 1 - 0.3 * Rim(y + 20, 70.3));
        Assert.InRange(gained, 15, 60);
        Assert.Equal((0, double.PositiveInfinity), (tiles.Angle, tiles.PeriodAlong!.Value));
    }

    [Fact]
    public void ASlopeInEachTileIsNoStaircase() => Assert.InRange(Cleaned((x, _) => 1 + 0.3 * ((x + 30) % 82 / 82.0)).Gained, 15, 60);

    [Fact]
    public void UnequalLanesAreLevelledOnlyWhenTheInstrumentIsNamed()
    {
        double[] noisy = Under((x, _) => x < 70 ? 1.1 : x < 190 ? 0.9 : x < 261 ? 1.05 : 0.8);
        Assert.InRange(Gained(noisy, Solve(noisy, Size, new Options { Instrument = Instrument.Mosaic })), 15, 60);
        Assert.DoesNotContain(Solve(noisy, Size, new Options()).Report.Options.Filters!, filter => filter is Tiles);
    }

    [Fact]
    public void SingleTilesAreLevelled() => Assert.InRange(Cleaned((x, y) => 1 + 0.15 * Math.Sin(5 * (x / 110) + 2 * (y / 90 + 1) * (x / 110 + 1))).Gained, 15, 60);

    [Fact]
    public void ALoneBlendedStepIsSpreadOutAndTheFarSidesStay()
    {
        Random random = new(1);
        double[] noisy = Under((x, _) => (0.8 + 0.4 * random.NextDouble()) * (1 + 0.4 * Math.Clamp((x - 155) / 20.0, 0, 1)));
        double[] result = Solve(noisy, Size, new Options { Instrument = Instrument.Mosaic }).Result;
        double Ratio(double[] image, int away) => Enumerable.Range(0, Size.Height).Select(y => y * Size.Width + 165)
            .Average(i => image[i + away] / Clean[i + away] / (image[i - away] / Clean[i - away]));
        Assert.InRange(Ratio(result, 12), 0.95, 1.2);
        Assert.InRange(Ratio(result, 140), 1.3, 1.5);
    }

    [Fact]
    public void AGivenFilterGetsItsGeometryAndAGain()
    {
        double[] noisy = Under((x, y) => 1 / (1 + 0.2 * (Rim(x, 55) + Rim(y, 66))));
        Solved solved = Solve(noisy, Size, Only(new Tiles { Period = 55 }));
        var tiles = (Tiles)solved.Report.Options.Filters![0];
        Assert.Equal(55, tiles.Period);
        Assert.Equal(66, tiles.PeriodAlong!.Value, 0.5);
        Assert.InRange(Gained(noisy, solved), 12, 60);
        Assert.Equal(solved.Result, Solve(noisy, Size, Only(tiles)).Result);
    }

    [Theory]
    [InlineData("lattice")]
    [InlineData("channels")]
    [InlineData("caption")]
    [InlineData("line")]
    public void SpecimensAndCaptionsAreNoMosaic(string what)
    {
        double[] detail = Scene(new Shape(40, 40), 5), image = what switch
        {
            "lattice" => Draw(Size, (x, y, _) => detail[y % 40 * 40 + x % 40] * Clean[y * Size.Width + x]),
            "channels" => Under((x, y) => x % 50 < 8 && y > 60 ? 2 : 1),
            "caption" => Draw(Size, (x, y, _) => y > 200 ? 0.45 : Clean[y * Size.Width + x]),
            _ => Under((x, _) => x is 160 or 161 ? 0.7 : 1),
        };
        Assert.DoesNotContain(Solve(image, Size, new Options()).Report.Options.Filters!, filter => filter is Tiles);
    }

    /// <summary>From 0 in the middle of a tile to 1 at its rim.</summary>
    private static double Rim(double place, double period) => Math.Pow(2 * ((place + 0.5) / period % 1) - 1, 2);

    private static double[] Under(Func<int, int, double> gain) => Draw(Size, (x, y, _) => Clean[y * Size.Width + x] * gain(x, y));

    /// <summary>The drop in error, a common gain aside.</summary>
    private static double Gained(double[] noisy, Solved solved) =>
        noisy.Sum() / Clean.Sum() is var common ? Improvement(Array.ConvertAll(Clean, value => common * value), noisy, solved) : 0;

    private static (double Gained, Tiles Tiles) Cleaned(Func<int, int, double> gain)
    {
        double[] noisy = Under(gain);
        Solved solved = Solve(noisy, Size, new Options());
        return (Gained(noisy, solved), Assert.Single(solved.Report.Options.Filters!.OfType<Tiles>()));
    }
}
