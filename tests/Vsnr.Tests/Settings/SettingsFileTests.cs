using Vsnr.Tests.Support;
using static Vsnr.Tests.Settings.Examples;

namespace Vsnr.Tests.Settings;

public class SettingsFileTests
{
    private static readonly Options InVersion1 = new()
    {
        Strength = 1.25,
        Volume = true,
        Spacing = new(0.2, 0.3, 1.5),
        Boundary = Boundary.Periodic,
        Multiplicative = true,
        Model = Model.H1,
        Offset = -100,
        KeepMean = false,
        Tolerance = 0.001,
        MaxIterations = 250,
        Threads = 3,
        MemoryLimit = 8_000_000_000,
        SlabDepth = 40,
        SlabOverlap = 0,
        Filters =
        [
            new Gabor { Length = double.PositiveInfinity, Width = 0.1, Depth = 2.5, Angle = -3.125, Frequency = 0.5, Phase = 90, TiltX = 4, TiltY = -5, Alpha = 1.5e-7 },
            new Dirac { Prior = Prior.LInf, Level = 0.35 },
            new Kernel(Image.Of([0.1f, 1, -2, 0, 3.5f, 1e-10f], new Shape(3, 1, 2))) { Prior = Prior.L1, Fraction = 0.05 },
            new Dirac(),
        ],
    };

    private static readonly Options InVersion2 = new()
    {
        Filters = [new Gabor { Width = 8, Bin = 4, Shared = true, Mirror = Mirror.XY, Alpha = 2.5, Dark = 100, Pedestal = 12.5, Empty = 104, Padding = 0, ClipLow = 1, ClipHigh = 4095 }],
    };

    [Fact]
    public void AFileSavedInFormat1KeepsItsMeaning() => AssertSame(InVersion1, SettingsFile.Parse(Version1));

    [Fact]
    public void Format1NeverLeavesTheGainToDetection()
    {
        Options added = new() { Multiplicative = false, Offset = 0 };

        AssertSame(added, SettingsFile.Parse(Version1Defaults));
        AssertSame(added, SettingsFile.Parse("vsnr_settings: 1"));
        AssertSame(added with { Multiplicative = true }, SettingsFile.Parse("multiplicative: true\nvsnr_settings: 1"));
        AssertSame(new Options(), SettingsFile.Parse("vsnr_settings: 2"));
    }

    [Fact]
    public void AFileSavedInFormat2KeepsItsMeaning() => AssertSame(InVersion2, SettingsFile.Parse(Version2));

    [Fact]
    public void AFileSavedInFormat3KeepsItsMeaning() => AssertSame(Format3.Options, SettingsFile.Parse(Format3.Text));

    [Fact]
    public void Format4AddsTheInstrument()
    {
        string text = Format3.Text.ReplaceLineEndings("\n").Replace("vsnr_settings: 3", "vsnr_settings: 4\ninstrument: ct_slice", StringComparison.Ordinal);
        Options options = Format3.Options with { Instrument = Instrument.CtSlice };

        AssertSame(options, SettingsFile.Parse(text));
        Assert.Equal(text, SettingsFile.Format(options));
    }

    [Fact]
    public void EachInstrumentIsReadByItsName() => Assert.All(
        Enum.GetValues<Instrument>(), instrument => Assert.Equal(instrument, SettingsFile.Parse($"instrument: {instrument}").Instrument));

    [Fact]
    public void AnyOptionsComeBackExactly() => AnyOptions.Holds(300, options => AssertSame(options, SettingsFile.Parse(SettingsFile.Format(options))));

    [Fact]
    public void DetectionAndNoFilterStayApart()
    {
        Assert.Null(SettingsFile.Parse(SettingsFile.Format(new Options())).Filters);
        Assert.Empty(SettingsFile.Parse(SettingsFile.Format(new Options { Filters = [] })).Filters!);
    }

    [Fact]
    public void DefaultsSayNothingAboutTheMachine() => Assert.DoesNotMatch("threads|memory|slab", SettingsFile.Format(new Options()));

    [Fact]
    public void AHandWrittenFileNeedsOnlyWhatDiffers() => AssertSame(
        new Options { Strength = 2, Filters = [new Gabor { Angle = 0 }, new Kernel(Image.Of([1.0, 2, 3, 0.1], new Shape(2, 2)))] },
        SettingsFile.Parse("# Scan lines\nfilter = Gabor\n  angle = 0  # along rows\nfilter: kernel\nrow: 1 2\nrow: 3\t0.1\nstrength: 2"));

    [Theory]
    [InlineData("", "the settings file is empty")]
    [InlineData("# only\n\n***", "the settings file is empty")]
    [InlineData("{\\rtf1\\ansi strength: 1}", "the settings file is rich text")]
    [InlineData("II*\0\b\0\0\0x", "the settings file is not text")]
    [InlineData("vsnr_settings: 5\n[a new syntax]", "line 1: the file has format 5, from a newer VSNR")]
    [InlineData("vsnr_settings: 0", "line 1: vsnr_settings is 0")]
    [InlineData("\r\n\r\nstrenght: 1", "line 3: \"strenght\" is not an option; did you mean strength?")]
    [InlineData("strength: 1\rvolume", "line 2: \"volume\" is not of the form")]
    [InlineData("strength: 1\nStrength: 2", "line 2: Strength was already given on line 1")]
    [InlineData("instrument: spim", "line 1: instrument is \"spim\"; it must be auto, light_sheet, fib_sem,")]
    [InlineData("angle: 3", "line 1: angle belongs to a filter")]
    [InlineData("filter: gauss", "line 1: filter is \"gauss\"; it must be gabor, dirac, shadow, rings, lines, pickup, streaks, dropouts, waver, flicker, tiles or kernel")]
    [InlineData("filter: gabor\nwidth: 0", "line 2: width is 0")]
    [InlineData("filter: gabor\nlevel: 1\nlevel: 2", "line 3: level was already given on line 2")]
    [InlineData("filter: gabor\nlevel: 1\nfraction: 0.1", "line 3: level and fraction are given together")]
    [InlineData("filter: dirac\nlength: 1", "line 2: \"length\" is not a parameter of a dirac filter")]
    [InlineData("filter: rings\nangle: 1", "line 2: \"angle\" is not a parameter of a rings filter")]
    [InlineData("filter: gabor\nfraction: 0.1\nfan: 3", "line 3: fraction is 0.1; it must be left out")]
    [InlineData("filter: pickup\nalpha: 2", "line 2: alpha is 2; it must be left out for pickup")]
    [InlineData("detect: yes\nfilter: dirac", "line 2: a filter is given, but detect is true on line 1")]
    [InlineData("filter: dirac\ndetect: yes", "line 2: detect is true, but line 1 gives a filter")]
    [InlineData("filter: gabor\nlength: 1,000\nwidth: 0.1", "line 2: length is \"1,000\", which can be read in two ways")]
    [InlineData("filter: gabor\nlength: 1,000", "line 2: length is \"1,000\", which can be read in two ways")]
    [InlineData("filter: gabor\nlength: 1.000\nwidth: 0,1", "line 2: length is \"1.000\", which can be read in two ways")]
    [InlineData("filter: kernel", "line 1: the kernel has no pixels")]
    [InlineData("filter: kernel\nrow:", "line 2: the row's length is 0")]
    [InlineData("filter: kernel\nrow: 0 0", "line 1: the kernel is all zeros")]
    [InlineData("filter: kernel\nrow: 1 inf", "line 2: a kernel's value is Infinity")]
    [InlineData("filter: kernel\nrow: 1 2\nrow: 1", "line 3: the row's length is 1; it must be 2")]
    [InlineData("filter: kernel\nkernel_height: 3\nrow: 1 2", "line 1: a kernel of 2 x 3 needs 3 rows of 2 values, but there are 1 of 2")]
    [InlineData("filter: kernel\nkernel_height: 1e6\nkernel_depth: 1e6\nrow: 1", "line 1: a kernel of 1 x 1000000 x 1000000 needs")]
    [InlineData("filter: kernel\nprecision: single\nrow: 1e300", "line 1: the kernel has NaN or infinite values")]
    public void RefusesWithTheLineAndTheCause(string text, string message) => Assert.StartsWith(message, Refusal(text));

    [Fact]
    public void RefusesWhatIsPastTheLimits()
    {
        Assert.StartsWith($"line {Limits.Filters + 1}: the number of filters", Refusal(string.Concat(Enumerable.Repeat("filter: dirac\n", 1000))));
        Assert.Contains($"at most {Limits.SettingsBytes}", Assert.Throws<ArgumentException>(() => SettingsFile.Parse(new byte[Limits.SettingsBytes + 1])).Message);
    }

    [Fact]
    public void NeverWritesAFileTooLargeToRead()
    {
        var shape = new Shape(1700, 1700);
        var kernel = new Kernel(Image.Of(Enumerable.Repeat(-Math.PI * 1e-100, (int)shape.Count).ToArray(), shape));
        Assert.Contains("too large", Assert.Throws<ArgumentException>(() => SettingsFile.Format(new Options { Filters = [kernel] })).Message);
    }
}
