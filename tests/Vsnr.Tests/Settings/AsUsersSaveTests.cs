using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Vsnr.Tests.Support;
using static Vsnr.Tests.Settings.Examples;

namespace Vsnr.Tests.Settings;

public class AsUsersSaveTests
{
    private static readonly Func<string, string>[] Habits =
    [
        text => text.Replace('.', ','),
        text => text.ToUpperInvariant(),
        text => text.ToLowerInvariant(),
        text => text.Replace(": ", " \t:\u00a0 "),
        text => text.Replace(": ", ":"),
        text => text.Replace("\n", " \u00a0\n\t"),
        text => text.Replace("\n", "\n\n"),
        text => "# réglages, 5 µm: 1.5\n" + text,
        text => text.ReplaceLineEndings("\r\n"),
        text => text.ReplaceLineEndings("\r"),
    ];

    private static readonly Encoding[] Encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];

    private static readonly string[] Scraps =
    [
        "\n", ":", "#", ",", ".", "-", "0", "e999", "NaN", "inf", "auto", "\0", "\ud800", "\u2028", "1,000", "9999999999999999999999", "***", "#VSNR-3D\n",
        "\nfilter: kernel\n", "\nrow: 1\n", "\ndetect: true\n", "\nFilter_Type: Gabor\n", "\nkernel_depth: 1048576\n", "\nSigma_Z: 5e-324\n", "\ntype: dirac\n",
    ];

    [Fact]
    public void EveryFormatReadsAlikeHoweverItIsSaved() =>
        Gen.Select(Gen.OneOf(All), Gen.Bool.Array[Habits.Length], Gen.OneOf(Encodings), Gen.Bool).Holds(600, (sample) =>
        {
            (string file, bool[] habits, Encoding encoding, bool marked) = sample;
            string saved = Habits.Where((_, i) => habits[i]).Aggregate(file, (text, habit) => habit(text));
            AssertSame(SettingsFile.Parse(file), SettingsFile.Parse([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(saved)]));
        });

    [Theory]
    [InlineData("\"", "\"")]
    [InlineData("'", "'")]
    [InlineData("\u201c", "\u201d")]
    [InlineData("\u201e", "\u201c")]
    [InlineData("\u00ab\u00a0", "\u00a0\u00bb")]
    public void QuotesAroundNamesAndValuesDoNotMatter(string open, string close)
    {
        foreach (string file in All.SelectMany(text => new[] { text, text.Replace('.', ',') }))
        {
            foreach (string form in new[] { $"$1: {open}$2{close}", $"{open}$1{close} = {open}$2{close} # note" })
            {
                string quoted = Regex.Replace(file, @"(?m)^(\w+): *([^#\r\n]+)", form);
                Assert.NotEqual(file, quoted);
                AssertSame(SettingsFile.Parse(file), SettingsFile.Parse(quoted));
            }
        }
    }

    [Theory]
    [InlineData("strength: \"1")]
    [InlineData("strength: \"")]
    [InlineData("strength: \"\"")]
    [InlineData("strength: \"1,500\"")]
    public void QuotesExcuseNoBadValue(string line) =>
        Assert.StartsWith("line 1: strength is", Assert.Throws<ArgumentException>(() => SettingsFile.Parse(line)).Message);

    [Fact]
    public void PastedInvisibleCharactersAndUtf32DoNotMatter()
    {
        string pasted = "\ufeff\ufeff" + Gpu2D.Replace("70.0", "\u200e70.0\u200b").Replace("-12.5", "\u221212.5") + "\u001a";
        AssertSame(SettingsFile.Parse(Gpu2D), SettingsFile.Parse(Encoding.UTF32.GetBytes(pasted)));
    }

    [Fact]
    public void DamagedTextIsReadOrRefusedWithItsLine() =>
        Gen.Select(Gen.OneOf(All), Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 12], Gen.OneOf(Scraps)).Array[1, 3]).Holds(4000, sample =>
        {
            string text = sample.Item1;
            foreach ((int place, int length, string scrap) in sample.Item2)
            {
                int start = place % text.Length;
                text = text.Remove(start, Math.Min(length, text.Length - start)).Insert(start, scrap);
            }

            AssertReadOrRefused(() => SettingsFile.Parse(text));
        });

    [Fact]
    public void DamagedBytesAreReadOrRefused() =>
        Gen.Select(Gen.OneOf(All), Gen.OneOf(Encodings), Gen.Int[0, 9999], Gen.Byte.Array[0, 6], Gen.Bool).Holds(2000, sample =>
        {
            (string file, Encoding encoding, int place, byte[] junk, bool truncated) = sample;
            byte[] bytes = encoding.GetBytes(file);
            int cut = place % bytes.Length;
            AssertReadOrRefused(() => SettingsFile.Parse([.. bytes[..cut], .. junk, .. truncated ? [] : bytes[cut..]]));
        });

    private static void AssertReadOrRefused(Func<Options> parse)
    {
        Options? options = null;
        if (Record.Exception(() => options = parse()) is { } error)
        {
            Assert.Matches(@"^(line [1-9][0-9]*: |the settings file is )[^\p{Cc}]{5,400}$", Assert.IsType<ArgumentException>(error).Message);
            Assert.DoesNotContain("(Parameter", error.Message);
        }
        else
        {
            AssertSame(options!, SettingsFile.Parse(SettingsFile.Format(options!)));
        }
    }
}
