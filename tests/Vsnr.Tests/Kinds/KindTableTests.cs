using Vsnr.Settings;

namespace Vsnr.Tests.Kinds;

public class KindTableTests
{
    public static TheoryData<string> Names => [.. KindTable.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItsUsualFilterIsOfThatKindAndCanBeSaved(string name)
    {
        Kind kind = KindTable.All.Single(each => each.Name == name);
        Assert.Same(kind, kind.Usual.Kind);
        Assert.Equal(kind.Usual, SettingsFile.Parse(SettingsFile.Format(new Options { Filters = [kind.Usual] })).Filters!.Single());
        Assert.All(kind.Parameters, setting => Assert.EndsWith(".", setting.Help, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AValueBeyondTheRangeThatHostsShowIsRefusedByName(string name)
    {
        Kind kind = KindTable.All.Single(each => each.Name == name);
        foreach (Setting<Filter> setting in kind.Parameters.Where(setting => setting.Type is SettingType.Number or SettingType.Count))
        {
            foreach (double value in new[] { setting.Least - 1, setting.Most + 1 }.Where(double.IsFinite))
            {
                ArgumentException refusal = Assert.Throws<ArgumentException>(() => setting.SetNumber!(kind.Usual, value).Validate());
                Assert.StartsWith(FormattableString.Invariant($"{setting.Name} is {value}; it must be "), refusal.Message, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public void SentencesSayWhatAFilterRemoves()
    {
        (Filter Filter, string Sentence)[] cases =
        [
            (new Gabor(), "Stripes that run down the columns, about 2 pixels wide"),
            (new Gabor { Angle = -0.01, Length = double.PositiveInfinity, Width = 0.1 }, "Full-length lines that run along the rows, about 1 pixel wide"),
            (new Gabor { Angle = 0, Length = 50, Frequency = 10 * Math.PI }, "A ripple whose crests run down the columns, 10 pixels apart"),
            (new Shadow { Angle = -170, Fan = 3 }, "Shadows or curtains from the right at 190° in a fan, about 2 pixels wide"),
            (new Shadow { Angle = 180, Sharp = true }, "Scars that run along the rows"),
            (new Rings { CenterX = -0.2, CenterY = 99.7 }, "Rings around column 0, row 100, about 2 pixels wide"),
            (new Lines { Angle = 0, Drift = 1 }, "Whole rows that each have their own offset, which drifts"),
            (new Lines { Gain = true }, "Whole columns that each have their own gain"),
            (new Lines { Angle = 30, Gain = true, Period = 12.345678 }, "Bars that run at 30°, and repeat every 12.35 pixels"),
        ];
        Assert.Equal(cases.Select(each => each.Sentence), cases.Select(each => each.Filter.Kind.Sentence(each.Filter)));
    }
}
