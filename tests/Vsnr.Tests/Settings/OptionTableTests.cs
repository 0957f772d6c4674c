using Vsnr.Settings;
using static Vsnr.Settings.OptionTable;

namespace Vsnr.Tests.Settings;

public class OptionTableTests
{
    private static readonly Options OneGabor = new() { Filters = [new Gabor { Level = 2 }] };

    [Theory]
    [InlineData(0, "length", " 12,5 ", 12.5)]
    [InlineData(0, "LENGTH", "inf", double.PositiveInfinity)]
    [InlineData(0, "length", "INFINITY", double.PositiveInfinity)]
    [InlineData(0, "width", "0,125", 0.125)]
    [InlineData(0, "width", "1.125", 1.125)]
    [InlineData(0, "width", ",5", 0.5)]
    [InlineData(0, "Tilt X", "\u22123", -3)]
    [InlineData(0, "level", "1,5E2", 150)]
    [InlineData(0, "level", "Auto", double.NaN)]
    [InlineData(0, "Clip High", "4095", 4095)]
    [InlineData(0, "bin", "auto", 1)]
    [InlineData(0, "shared", "on", 1)]
    [InlineData(General, "volume", "Yes", 1)]
    [InlineData(General, "keep-mean", "NO", 0)]
    [InlineData(General, "max_iterations", "50.0", 50)]
    [InlineData(General, "threads", "auto", 0)]
    [InlineData(General, "slab_overlap", "auto", double.NaN)]
    [InlineData(General, "memory_limit", "8GB", 8e9)]
    [InlineData(General, "memory_limit", "1,5 gib", 1610612736)]
    [InlineData(General, "memory_limit", "512m", 512e6)]
    [InlineData(General, "memory_limit", "2e9", 2e9)]
    public void ReadsValuesAsPeopleTypeThem(int filter, string name, string text, double expected) =>
        Assert.Equal(expected, GetNumber(SetText(OneGabor, filter, name, text), filter, name));

    [Theory]
    [InlineData(0, "length", "NaN", "length is \"NaN\"; it must be a number")]
    [InlineData(0, "length", "auto", "length is \"auto\"; it must be a number")]
    [InlineData(0, "length", "", "length is empty")]
    [InlineData(0, "length", "1,000", "write 1000 or 1.0000")]
    [InlineData(0, "length", "1.000,5", "it must be a number")]
    [InlineData(0, "width", "-1", "width is -1; it must be above 0")]
    [InlineData(0, "alpha", "3", "level and alpha are given together")]
    [InlineData(0, "prior", "l3", "it must be l2, l1 or linf")]
    [InlineData(0, "bin", "0", "bin is 0; it must be from 1 to")]
    [InlineData(0, "bin", "2.5", "a whole number")]
    [InlineData(0, "mirror", "z", "it must be none, x, y or xy")]
    [InlineData(0, "shared", "2", "it must be true or false")]
    [InlineData(0, "dark", "inf", "dark is Infinity")]
    [InlineData(0, "pedestal", "-1", "pedestal is -1")]
    [InlineData(0, "empty", "-inf", "empty is -Infinity")]
    [InlineData(0, "padding", "inf", "padding is Infinity")]
    [InlineData(0, "type", "dirac", "type is read only")]
    [InlineData(0, "lenght", "3", "did you mean length?")]
    [InlineData(0, "colour", "3", "use length, width, depth, angle,")]
    [InlineData(0, "strength", "3", "strength is a general option")]
    [InlineData(1, "length", "3", "the filter's index is 1; it must be from 0 to 0")]
    [InlineData(General, "length", "3", "length belongs to a filter")]
    [InlineData(General, "spacing", "3", "did you mean spacing_x, spacing_y or spacing_z?")]
    [InlineData(General, "volume", "2", "it must be true or false")]
    [InlineData(General, "threads", "2.5", "a whole number")]
    [InlineData(General, "max_iterations", "1e10", "a whole number")]
    [InlineData(General, "memory_limit", "lots", "a size such as 8GB")]
    [InlineData(General, "memory_limit", "1e30TB", "a finite number of bytes")]
    [InlineData(General, "memory_limit", "1,500MB", "two ways")]
    public void RefusesBadTextAndSaysWhy(int filter, string name, string text, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => SetText(OneGabor, filter, name, text)).Message);

    [Fact]
    public void RefusesNaNForEveryName()
    {
        foreach (int filter in new[] { General, 0 })
        {
            Assert.All(Names(OneGabor, filter), name =>
                Assert.Contains(name, Assert.Throws<ArgumentException>(() => SetNumber(OneGabor, filter, name, double.NaN)).Message));
        }
    }

    [Fact]
    public void WordsAreNotNumbers()
    {
        Assert.Contains("open or periodic", Assert.Throws<ArgumentException>(() => SetNumber(OneGabor, General, "boundary", 1)).Message);
        Assert.Contains("as text", Assert.Throws<ArgumentException>(() => GetNumber(OneGabor, 0, "prior")).Message);
    }

    [Fact]
    public void AWeightCanBeReplacedOnceItIsUnset() =>
        Assert.Equal(new Gabor { Alpha = 3 }, SetNumber(SetText(OneGabor, 0, "level", "auto"), 0, "alpha", 3).Filters![0]);

    [Fact]
    public void DetectIsTrueUntilAFilterIsAdded()
    {
        Assert.Equal("true", GetText(new Options(), General, "detect"));
        Assert.Equal("false", GetText(AddFilter(new Options(), "Dirac"), General, "detect"));
        Assert.Empty(SetNumber(new Options(), General, "detect", 0).Filters!);
        Assert.Single(SetNumber(OneGabor, General, "detect", 0).Filters!);
        Assert.Null(SetNumber(OneGabor, General, "detect", 1).Filters);
    }

    [Fact]
    public void ClipLevelsMustLeaveSomethingBetweenThem() =>
        Assert.Contains("above clip_low", Assert.Throws<ArgumentException>(() => SetNumber(SetNumber(OneGabor, 0, "clip_low", 5), 0, "clip_high", 5)).Message);

    [Theory]
    [InlineData("multiplicative", "false")]
    [InlineData("offset", "0")]
    public void AutoReadsAsZeroButIsNotTheSameAsAGivenZero(string name, string zero)
    {
        Options given = SetNumber(new Options(), General, name, 0);

        Assert.Equal(("auto", 0), (GetText(new Options(), General, name), GetNumber(new Options(), General, name)));
        Assert.Equal(zero, GetText(given, General, name));
        Assert.Equal(new Options(), SetText(given, General, name, "Auto"));
    }

    [Fact]
    public void EveryPropertyHasAName()
    {
        string[] names = [.. Names(OneGabor, General), .. Names(OneGabor, 0)];
        IEnumerable<string> properties = typeof(Options).GetProperties().Concat(typeof(Gabor).GetProperties()).Select(property => property.Name);
        Assert.Equal(["Filters", "Spacing", "AutoMultiplicative", "AutoOffset", "NeedsDetection", "Marks"], properties.Where(property => !names.Any(name => Words.Same(property, name))));
        Assert.All(Format3.Options.Filters!, (filter, i) =>
            Assert.All(filter.GetType().GetProperties(), property => Assert.Contains(Names(Format3.Options, i), name => Words.Same(property.Name, name))));
    }
}
