namespace Vsnr.Tests.Settings;

public class ChannelTests
{
    [Fact]
    public void OneTextHoldsEveryChannel()
    {
        Kernel kernel = new(Image.Of([1.0, 2, 3], new Shape(3, 1))) { Level = 2 };
        Options[] channels = [new() { Filters = [kernel], Strength = 2 }, new() { Filters = [] }, new(), new() { Filters = [new Gabor { Alpha = 0.1 }, kernel] }];
        IReadOnlyList<Options> read = SettingsFile.ParseChannels(SettingsFile.FormatChannels(channels));
        Assert.Equal(channels.Select(SettingsFile.Format), read.Select(SettingsFile.Format));
        Assert.DoesNotContain("channel", SettingsFile.FormatChannels(channels[..1]), StringComparison.Ordinal);
    }

    [Fact]
    public void LinesBeforeTheFirstChannelHoldForAll()
    {
        IReadOnlyList<Options> read = SettingsFile.ParseChannels("strength: 2\nfilter: dirac\nChannel = 0\nchannel: 1\nvsnr_settings: 3\nstrength: 3\nfilter: gabor\nangle: 5");
        Assert.Equal([2, 3], read.Select(options => options.Strength));
        Assert.Equal([new Dirac()], read[0].Filters);
        Assert.Equal([new Dirac(), new Gabor { Angle = 5 }], read[1].Filters);
    }

    [Theory]
    [InlineData("channel: 1\nstrength: 2", "line 1: channel is 1; it must be 0")]
    [InlineData("channel: 0\nchannel: 0", "line 2: channel is 0; it must be 1")]
    [InlineData("channel: 0\nfilter: gabor\nchannel: 1\nangle: 3", "line 4")]
    [InlineData("channel: 0\nchannel: 1", "each of 2 channels")]
    public void NoChannelIsLostInSilence(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => SettingsFile.Parse(text)).Message, StringComparison.Ordinal);
}
