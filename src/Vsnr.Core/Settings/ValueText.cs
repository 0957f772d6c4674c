using System.Globalization;
using System.Text.RegularExpressions;

namespace Vsnr.Settings;

/// <summary>Reads values as people type them, in any locale, and writes them so that they read back exactly.</summary>
internal static partial class ValueText
{
    /// <summary>The text of a value that is not set.</summary>
    public const string Auto = "auto";

    private const string Quotes = "\"'\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb";

    private static readonly (string Unit, double Bytes)[] Units =
    [
        ("kib", 1L << 10), ("mib", 1L << 20), ("gib", 1L << 30), ("tib", 1L << 40),
        ("kb", 1e3), ("mb", 1e6), ("gb", 1e9), ("tb", 1e12), ("k", 1e3), ("m", 1e6), ("g", 1e9), ("t", 1e12), ("b", 1),
    ];

    public static bool IsAuto(string text) => text.Trim().Equals(Auto, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text without the spaces and the pair of quotes around it: straight ones, or those of a word processor.</summary>
    public static string Unquoted(string text)
    {
        string trimmed = text.Trim();
        return trimmed is [var first, .. var inner, var last] && Quotes.Contains(first) && Quotes.Contains(last) ? inner.Trim() : trimmed;
    }

    public static string Format(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Whether the mark in a number such as 1,500 or 1.500 could as well separate thousands.</summary>
    public static bool CouldBeThousands(string text) => Thousands().IsMatch(text);

    /// <summary>A number with a decimal point or comma, or an infinity; never NaN.</summary>
    public static double Number(string name, string text) => Number(name, text, text, "a number");

    public static bool Switch(string name, string text) => text.Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" or "1.0" or "1,0" => true,
        "false" or "no" or "off" or "0" or "0.0" or "0,0" => false,
        _ => throw Bad(name, text, "true or false"),
    };

    /// <summary>The index of <paramref name="text"/> among <paramref name="choices"/>.</summary>
    public static int Choice(string name, string text, params string[] choices)
    {
        int index = Array.FindIndex(choices, choice => Words.Same(text, choice));
        return index >= 0 ? index : throw Bad(name, text, Words.OneOf(choices));
    }

    /// <summary>A size such as 8GB (powers of 1000) or 8GiB (powers of 1024), or plain bytes.</summary>
    public static long Bytes(string name, string text)
    {
        string size = text.Trim();
        if (long.TryParse(size, CultureInfo.InvariantCulture, out long exact))
        {
            return exact;
        }

        (string? unit, double bytes) = Array.Find(Units, known => size.EndsWith(known.Unit, StringComparison.OrdinalIgnoreCase));
        const string Rule = "a size such as 8GB or 512MiB, or a number of bytes";
        return Bytes(name, unit is null ? Number(name, size, text, Rule) : Number(name, size[..^unit.Length], text, Rule) * bytes);
    }

    public static long Bytes(string name, double value)
    {
        Require.That(value is >= 0 and < long.MaxValue, name, value, "a finite number of bytes, or 0 for what is free");
        return (long)Math.Ceiling(value);
    }

    public static int Whole(string name, double value)
    {
        Require.That(double.IsInteger(value) && Math.Abs(value) <= int.MaxValue, name, value, $"a whole number, at most {int.MaxValue}");
        return (int)value;
    }

    public static ArgumentException Bad(string name, string text, string rule) =>
        new($"{name} is {(string.IsNullOrWhiteSpace(text) ? "empty" : Words.Quote(text))}; it must be {rule}");

    private static double Number(string name, string digits, string whole, string rule)
    {
        // Word processors and PDF files turn a hyphen into a minus sign or an en dash.
        string plain = digits.Trim().Replace('\u2212', '-').Replace('\u2013', '-').ToLowerInvariant();
        if (plain.Contains(',') && CouldBeThousands(plain))
        {
            throw Ambiguous(name, plain);
        }

        plain = plain.Replace(',', '.');
        if (plain is "inf" or "+inf" or "∞" or "-inf" or "-∞")
        {
            return plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        // TryParse alone would skip trailing NULs, which are a sign of a damaged file.
        bool read = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return read && !double.IsNaN(value) && !plain.EndsWith('\0') ? value : throw Bad(name, whole, rule);
    }

    public static ArgumentException Ambiguous(string name, string text)
    {
        string number = Thousands().Match(text).Groups[1].Value.Replace(',', '.');
        return new($"{name} is {Words.Quote(text)}, which can be read in two ways; write {number.Replace(".", "")} or {number}0");
    }

    [GeneratedRegex(@"^([-+\u2212\u2013]?[1-9][0-9]{0,2}[.,][0-9]{3})\s*(?:[kmgtKMGT][iI]?[bB]?)?$")]
    private static partial Regex Thousands();
}
