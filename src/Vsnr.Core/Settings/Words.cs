namespace Vsnr.Settings;

/// <summary>Matches names as people type them, and words the message when nothing matches.</summary>
internal static class Words
{
    private const int LongestQuote = 60;

    /// <summary>A name in lower case, without spaces, hyphens and underscores.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-'))).ToLowerInvariant();

    public static bool Same(string typed, string name) => typed == name || Fold(typed) == Fold(name);

    /// <summary>How an enumeration's value is spelled outside C#: no_stripes for NoStripes.</summary>
    public static string SnakeCase<T>(T value)
        where T : struct, Enum =>
        string.Concat(value.ToString().Select((c, i) => char.IsUpper(c) && i > 0 ? $"_{c}" : $"{c}")).ToLowerInvariant();

    /// <summary>Users' text for a message: quoted, on one line and not too long.</summary>
    public static string Quote(string text)
    {
        IEnumerable<string> shown = text.Trim().EnumerateRunes().Take(LongestQuote + 1)
            .Select((rune, i) => i == LongestQuote ? "..." : System.Text.Rune.IsControl(rune) ? "?" : rune.ToString());
        return $"\"{string.Concat(shown)}\"";
    }

    /// <summary>"a", "a or b", "a, b or c".</summary>
    public static string OneOf(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return all.Length == 1 ? all[0] : $"{string.Join(", ", all[..^1])} or {all[^1]}";
    }

    /// <summary>Suggests the name that <paramref name="typed"/> is a slip for, or else lists them all.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        string folded = Fold(typed);
        string[] all = [.. names];
        if (folded.Length <= LongestQuote)
        {
            int[] distances = [.. all.Select(name => Distance(folded, Fold(name)))];
            int least = distances.Min();
            if (least <= Math.Min(2, folded.Length / 3))
            {
                return $"did you mean {OneOf(all.Where((_, i) => distances[i] == least))}?";
            }
        }

        return $"use {OneOf(all)}";
    }

    // Levenshtein's distance.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                int cost = Math.Min(Math.Min(row[j], row[j + 1]) + 1, diagonal + (a[i] == b[j] ? 0 : 1));
                (diagonal, row[j + 1]) = (row[j + 1], cost);
            }
        }

        return row[^1];
    }
}
