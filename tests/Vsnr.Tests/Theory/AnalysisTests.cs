using System.Globalization;
using Vsnr.Tests.Support;

namespace Vsnr.Tests.Theory;

public class AnalysisTests
{
    private static readonly Shape Size = new(48, 40);
    private static readonly double[] Pixels = Samples.Striped(Size);
    private static readonly Options White = new() { Filters = [new Dirac { Level = 0.05 }] };

    [Fact]
    public Task TheEstimatesStayTheSame()
    {
        var volume = new Shape(12, 10, 8);
        (string Name, Analysis Analysis)[] cases =
        [
            ("dirac", Of(Pixels, White)),
            ("curtains", Of(Pixels, new Options { Filters = [new Gabor { Level = 8 }] })),
            ("oblique fraction", Of(Pixels, new Options { Filters = [new Gabor { Length = 10, Angle = 25, Frequency = 2, Fraction = 0.1 }], Strength = 2 })),
            ("small gabor", Of(Pixels, new Options { Filters = [new Gabor { Length = 0.6, Width = 0.4, Level = 0.1 }] })),
            ("multiplicative lines", Of(Pixels, new Options { Filters = [new Gabor { Length = double.PositiveInfinity, Width = 0.1, Level = 1 }], Multiplicative = true })),
            ("volume", Analysis.Of(Image.Of(Samples.Striped(volume), volume), White with { Volume = true, Spacing = new(1, 1, 3) })),
        ];
        return Verifier.Verify(string.Join('\n', cases.Select(entry => string.Create(
            CultureInfo.InvariantCulture,
            $"{entry.Name}: alpha {entry.Analysis.Alpha:G3}, norm {entry.Analysis.ImageNorm:G3}, "
            + $"bounds {entry.Analysis.LowerBound:G3} to {entry.Analysis.UpperBound:G3}, distance {entry.Analysis.BerryEsseen:G3}"))));
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e30, 0)]
    [InlineData(1, 1e9)]
    public void TheUnitAndTheOffsetCostNoPrecision(double unit, double offset)
    {
        Analysis At(double scale, double shift) =>
            Of([.. Pixels.Select(value => value * scale + shift)], new Options { Filters = [new Dirac { Alpha = 50 / scale }] }, points: 1);
        Analysis plain = At(1, 0), moved = At(unit, offset);
        Assert.Equal(1, moved.UpperBound / unit / plain.UpperBound, 1e-6);
        Assert.Equal(1, moved.LowerBound / unit / plain.LowerBound, 1e-4);
        Assert.Equal(1, moved.Norms[0] / unit / plain.Norms[0], 1e-3);
    }

    [Fact]
    public void MultiplicativeModeAnalysesTheLogarithm()
    {
        Analysis expected = Of([.. Pixels.Select(value => Math.Log(value + 1))], White, 1), actual = Of(Pixels, White with { Multiplicative = true, Offset = 1 }, 1);
        Assert.Equal(expected.Alpha, actual.Alpha, 1e-9);
        Assert.Equal(expected.Norms[0], actual.Norms[0], 1e-5);
    }

    [Fact]
    public void NaNPixelsAreLeftOut()
    {
        double[] holed = [.. Pixels.Select((value, i) => i % 7 == 0 ? double.NaN : value)];
        Analysis analysis = Of(holed, White, 1);
        Assert.Equal(Samples.Norm(holed.Where(double.IsFinite)), analysis.ImageNorm, 1e-9);
        Assert.InRange(analysis.Norms[0], 0.1 * analysis.UpperBound, analysis.UpperBound);
        Assert.Equal(double.NaN, analysis.LowerBound);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(double.NaN)]
    public void ABlankImageLosesNothing(double value) => Assert.Equal([0, 0, 0], Of([.. Pixels.Select(_ => value)], White, 3).Norms);

    [Fact]
    public void AnotherPriorIsAnalysedAsAGaussianOneAndSaysSo()
    {
        Analysis analysis = Of(Pixels, new Options { Filters = [new Dirac { Level = 0.05, Prior = Prior.L1 }] });
        Assert.Equal(Of(Pixels, White).Alpha, analysis.Alpha);
        Assert.Contains("with the l2 prior, the only case", analysis.Advice);
    }

    [Fact]
    public void MissingFiltersAndWeightsAreThoseThatDenoisingWouldUse()
    {
        var shape = new Shape(160, 128);
        var striped = Image.Of(Samples.Striped(shape), shape);
        Assert.All([new Options(), new Options { Filters = [new Gabor()] }], options =>
        {
            using var denoiser = new Denoiser(options);
            Assert.Equal(denoiser.Detect(striped).Options.Filters![0].Alpha, Analysis.Of(striped, options).Alpha);
        });
        var clean = Image.Of(Samples.Scene(shape), shape);
        Assert.StartsWith("no stripes were found", Assert.Throws<ArgumentException>(() => Analysis.Of(clean, new Options())).Message);
    }

    [Fact]
    public void ReportsProgressAndCanBeCancelled()
    {
        List<double> told = [];
        Analysis.Of(Image.Of(Pixels, Size), White, points: 4, progress: told.Add);
        Assert.Equal(told.Order(), told);
        Assert.Equal(1, told[^1]);

        using var source = new CancellationTokenSource();
        void CancelHalfway(double done)
        {
            if (done > 0.3)
            {
                source.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Analysis.Of(Image.Of(Pixels, Size), White, points: 10, progress: CancelHalfway, cancellation: source.Token));
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        var image = Image.Of(Pixels, Size);
        static string Refusal(Func<Analysis> analyse) => Assert.Throws<ArgumentException>(analyse).Message;
        Assert.StartsWith("gamma is 0", Refusal(() => Analysis.Of(image, White, gamma: 0)));
        Assert.StartsWith("points is -1", Refusal(() => Analysis.Of(image, White, points: -1)));
        Assert.StartsWith("the filter's index is 1", Refusal(() => Analysis.Of(image, White, filter: 1)));
        Assert.StartsWith("there is no filter", Refusal(() => Analysis.Of(image, new Options { Filters = [] })));
        Assert.StartsWith("a filter is zero everywhere", Refusal(() => Analysis.Of(image, new Options { Filters = [new Gabor { Phase = 90, Level = 1 }] })));
        Assert.StartsWith("the number of planes is 2", Refusal(() => Analysis.Of(Image.Of(Pixels, new Shape(48, 20, 2)), White)));
        Assert.Contains(" needs ", Assert.Throws<InsufficientMemoryException>(() => Analysis.Of(image, White with { MemoryLimit = 1000 })).Message);
    }

    private static Analysis Of(double[] pixels, Options options, int points = 0) => Analysis.Of(Image.Of(pixels, Size), options, points: points);
}
