using System.Text.RegularExpressions;

namespace Vsnr.Settings;

/// <summary>One "key: value" line, without its comment, its stray spaces and its quotes.</summary>
internal readonly record struct Line(int Number, string Key, string Value)
{
    public ArgumentException Error(string message, Exception? cause = null) => new($"line {Number}: {message}", cause);

    /// <summary>Runs <paramref name="read"/>, and puts this line's number on any refusal.</summary>
    public T Blame<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException error)
        {
            throw Error(error.Message, error);
        }
    }

    public ArgumentException Repeats(Line first) => Error($"{Key} was already given on line {first.Number}; keep one, or start a new filter between them");
}

/// <summary>The lines of a settings file. Every format shares this layer, and so forgives the same things.</summary>
internal sealed partial class Document
{
    private const int LongestKey = 200;

    private readonly string text;

    // Whether the numbers that leave no doubt all have a decimal comma.
    private readonly bool decimalCommas;

    public Document(string content)
    {
        if (content.AsSpan().TrimStart().StartsWith(@"{\rtf"))
        {
            throw new ArgumentException("the settings file is rich text (RTF); save it as plain text");
        }

        text = Invisible().Replace(content, "").TrimEnd('\0', '\u001a').ReplaceLineEndings("\n");
        if (text.Contains('\0'))
        {
            throw new ArgumentException("the settings file is not text; choose a file saved by VSNR or by an older VSNR plugin");
        }

        bool comma = false, point = false;
        foreach (string word in Split().SelectMany(line => WordsOf(line.Value)))
        {
            if (!ValueText.CouldBeThousands(word))
            {
                comma |= word.Contains(',');
                point |= word.Contains('.');
            }

            if (point)
            {
                break;
            }
        }

        decimalCommas = comma && !point;
    }

    /// <summary>The lines that hold a value. They are made as they are read, since a kernel can have millions.</summary>
    public IEnumerable<Line> Lines => Split().Select(Checked);

    /// <summary>The "#VSNR-2D" or "#VSNR-3D" line of the GPU plugins, if any; its value is "2" or "3".</summary>
    public Line? PluginHeader => Header().Match(text) is { Success: true } match
        ? new Line(text.AsSpan(0, match.Index).Count('\n') + 1, match.Value.Trim(), match.Groups[1].Value)
        : null;

    public static string[] WordsOf(string value) => value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    // Faults are raised only when their line is reached, so that the first is reported, and a newer version before any.
    private Line Checked(Line line) => line.Key.Length == 0
        ? throw line.Error($"{Words.Quote(line.Value)} is not of the form \"name: value\"; start a comment with #")
        : decimalCommas ? WithDecimalPoints(line) : line;

    private static Line WithDecimalPoints(Line line) => line with
    {
        // Among decimal commas, 1,125 is a fraction too, but 1.000 may be a thousand.
        Value = string.Join(' ', WordsOf(line.Value).Select(word =>
            !ValueText.CouldBeThousands(word) ? word
            : word.Contains(',') ? word.Replace(',', '.')
            : throw line.Error(ValueText.Ambiguous(line.Key, word).Message))),
    };

    private IEnumerable<Line> Split()
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } whole; number++)
        {
            int comment = whole.IndexOf('#');
            string content = (comment < 0 ? whole : whole[..comment]).Trim();
            if (content.All(c => c == '*' || char.IsWhiteSpace(c)))
            {
                continue;
            }

            int colon = content.AsSpan().IndexOfAny(':', '=');
            yield return colon is > 0 and <= LongestKey
                ? new Line(number, ValueText.Unquoted(content[..colon]), ValueText.Unquoted(content[(colon + 1)..]))
                : new Line(number, "", content);
        }
    }

    // Byte-order marks, zero-width spaces and direction marks, which come along when text is pasted or files are joined.
    [GeneratedRegex(@"[\uFEFF\u200B-\u200F\u2060]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"^[^\S\n]*#[^\S\n]*VSNR-([23])D[^\S\n]*$", RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant)]
    private static partial Regex Header();
}
