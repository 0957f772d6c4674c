using System.Text;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Estimation.Pictures;
using static Vsnr.Tests.Support.Samples;

namespace Vsnr.Tests.Estimation;

public class DetectionTests
{
    [Theory]
    [InlineData(Whole, 0.1, 0, 0)]
    [InlineData(Whole, 1.5, 90, 0)]
    [InlineData(Whole, 1, 27.3, 0.05)]
    [InlineData(40, 1, 90, 0)]
    [InlineData(40, 1, 93, 0.3)]
    [InlineData(30, 2, 135, 0.7)]
    [InlineData(12, 0.8, 160, 1)]
    public void FindsTheShapeAndDoesAboutAsWellAsTheTrueFilterAtItsBest(double length, double width, double angle, double degrees)
    {
        double[] image = Under(length, width, angle);
        Solved solved = Solve(image, Plane, new Options());
        Gabor found = solved.Report.Gabors()[0];
        AssertAngle(angle, found, degrees);

        // An oblique filter is at most half as long as the image lets a line be.
        double expected = angle % 90 == 0 ? length : Math.Min(length, Plane.Width / 2 / Math.Abs(double.CosPi(angle / 180)));
        Assert.InRange(found.Length, expected / 1.4, expected * 1.4);
        Assert.InRange(found.Width, width * 0.65, Math.Max(0.45, width));
        Assert.Equal("", solved.Report.Message);

        Options known = Detect(image, Plane, new Options { Filters = [new Gabor { Length = length, Width = width, Angle = angle }] }).Options;
        Assert.InRange(BestScore(Truth, image, Plane, known) - Psnr(Truth, solved.Result), -10, 3);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(35)]
    public void FindsASecondDirectionUnderAStrongerOne(double angle)
    {
        double[] image = Add(Under(Whole, 0.1, 0, 0.1), Stripes(Plane, 50, 1, angle, 0.01, seed: 6));
        Gabor[] found = Detect(image, Plane).Gabors();
        Assert.Equal(2, found.DistinctBy(filter => filter.Angle).Count());
        AssertAngle(0, found[0], 0);
        AssertAngle(angle, found[^1], 0.5);
    }

    [Fact]
    public void FindsBroadStripesUnderFineOnes()
    {
        double[] image = Add(Under(25, 0.7, 90, 0.02), Stripes(Plane, 200, 4, 90, 0.05, seed: 6));
        Gabor[] found = Detect(image, Plane).Gabors();
        Assert.Contains(found, filter => filter is { Width: < 1, Length: < 40 });
        Assert.Contains(found, filter => filter is { Width: > 2, Length: > 80 });
    }

    [Fact]
    public void RemovesRippleWithAWave()
    {
        double[] image = Add(Truth, Draw(Plane, (x, y, _) => 0.05 * Math.Sin(0.6 * x + 0.8 * y)));
        Solved solved = Solve(image, Plane, new Options());
        Gabor wave = Assert.Single(solved.Report.Gabors());
        Assert.Equal(1, wave.Frequency / wave.Length, 0.005);
        AssertAngle(53.13, wave, 0.3);
        AssertImproves(Truth, image, solved, 20);
    }

    // Of the first hundred draws, these have a lone peak in their spectrum.
    [Theory]
    [InlineData(30)]
    [InlineData(70)]
    [InlineData(77)]
    public void TakesNoRippleFromAPeakThatWholeLinesHaveByChance(int seed) =>
        AssertWholeColumns(Assert.Single(Detect(Add(Truth, Stripes(Plane, Whole, 0.1, 90, 0.1, seed)), Plane).Options.Filters!));

    [Fact]
    public void RemovesDeadColumnsWithASparseFilter()
    {
        double[] image = Add(Truth, Draw(Plane, (x, _, _) => x is 17 or 60 or 111 or 200 ? 0.4 : x is 35 or 90 or 150 or 231 ? -0.3 : 0));
        Solved solved = Solve(image, Plane, new Options { KeepMean = false });
        Assert.Contains(solved.Report.Gabors(), filter => filter is { Prior: Prior.L1, Angle: 90, Length: Whole });
        AssertImproves(Truth, image, solved, 25);
    }

    [Fact]
    public void KeepsAnEdgeThatRunsAlongFaintStripes()
    {
        double[] truth = Add(Truth, Draw(Plane, (x, _, _) => x > 100 ? 0.5 : 0)), image = Add(truth, Stripes(Plane, 30, 0.8, 90, 0.01));
        Solved solved = Solve(image, Plane, new Options());
        Assert.InRange(solved.Report.Gabors()[0].Length, 20, 45);
        AssertImproves(truth, image, solved, 1);
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(150, 0.02)]
    public void KeepsFibresThatRunAlongFaintStripes(double length, double grain)
    {
        double Fibre(int x, int y, int i) =>
            Math.Exp(-Math.Pow(x - i * 53 % 256 - 0.3 * Math.Sin(7 * i) * (y - i * i * 29 % 240), 2) / 4 - Math.Pow((y - i * i * 29 % 240) / 50.0, 4));
        double[] fibres = Draw(Plane, (x, y, _) => 0.01 * Math.Sin(x / 30.0 + y / 40.0) + 0.4 * Enumerable.Range(0, 24).Sum(i => Fibre(x, y, i)));
        double[] truth = Add(fibres, White(Plane, grain)), image = Add(truth, Stripes(Plane, length, 1, 90, 0.005 + grain / 2));
        Solved solved = Solve(image, Plane, new Options());

        // Stripes that span most of the plane cannot be told from whole lines.
        Assert.InRange(Assert.Single(solved.Report.Gabors()).Length, length / 1.4, length < Plane.Height / 2 ? 1.4 * length : Whole);
        AssertImproves(truth, image, solved, 0.5);
    }

    [Fact]
    public void KeepsSmoothShadingUnderStrongLines()
    {
        double[] truth = Draw(Plane, (x, y, _) => 0.002 * x + 0.2 * Math.Sin(x / 23.0 + y / 31.0) * Math.Cos(x / 41.0 - y / 17.0));
        double[] image = Add(truth, Stripes(Plane, Whole, 0.1, 90, 0.1));
        AssertImproves(truth, image, Solve(image, Plane, new Options()), 10);
    }

    [Fact]
    public void FindsStripesThatKeepToOnePartOfALargeImage()
    {
        Shape shape = new(1600, 1500), part = new(800, 750);
        double[] stripes = Stripes(part, Whole, 0.1, 90, 0.04);
        double[] image = Add(White(shape, 0.02), Draw(shape, (x, y, _) => x < part.Width && y >= part.Height ? stripes[x] : 0));
        Gabor found = Detect(image, shape).Gabors()[0];
        AssertAngle(90, found, 0);
        Assert.InRange(found.Length, 100, Whole);
    }

    [Theory]
    [InlineData(Whole, 0.1)]
    [InlineData(40, 1)]
    public void TellsAGainFromAnOffset(double length, double width)
    {
        double[] truth = [.. Truth.Select(value => value - 0.2)], stripes = Stripes(Plane, length, width, 90, 0.1);
        double[] scaled = [.. truth.Zip(stripes, (value, stripe) => value * (1 + stripe))];
        Report report = Detect(scaled, Plane);
        Assert.True(report.LooksMultiplicative);
        Assert.Contains("multiplicative", report.Message);
        Assert.False(Detect(Add(truth, stripes), Plane).LooksMultiplicative);

        var gains = new Options { Multiplicative = true };
        Assert.Equal("", Detect(scaled, Plane, gains).Message);
        Assert.True(Score(truth, scaled, Plane) > Score(truth, scaled, Plane, new Options { Multiplicative = false }));
        Assert.Equal(Score(truth, scaled, Plane, gains), Score(truth, scaled, Plane));
    }

    [Fact]
    public Task TheEstimatesStayTheSame()
    {
        (string Name, double[] Image, Options Options)[] cases =
        [
            ("lines", Under(Whole, 0.1, 0), new()),
            ("curtains", Under(40, 1, 90), new()),
            ("oblique", Under(30, 1.5, 25), new()),
            ("H1", Under(40, 1, 90), new() { Model = Model.H1 }),
            ("given", Under(40, 1, 90), new() { Filters = [new Gabor()] }),
        ];
        var text = new StringBuilder();
        foreach ((string name, double[] image, Options options) in cases)
        {
            foreach (Gabor filter in Detect(image, Plane, options).Gabors())
            {
                text.AppendLine(FormattableString.Invariant(
                    $"{name}: length {filter.Length}, width {filter.Width}, angle {filter.Angle:F1}, alpha 10^{Math.Log10(filter.Alpha!.Value):F1}"));
            }
        }

        return Verifier.Verify(text.ToString());
    }
}
