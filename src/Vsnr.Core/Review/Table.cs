using System.Globalization;

namespace Vsnr.Review;

/// <summary>The rows of a batch as a CSV file.</summary>
internal static class Table
{
    private static readonly (string Name, Func<Verdict, string> Cell)[] Columns =
    [
        ("image", verdict => Text(verdict.Row.Name)),
        ("channel", verdict => Text(verdict.Row.Channel)),
        ("status", verdict => Summary.Word(verdict.Fate)),
        ("planes", verdict => Number(verdict.Row.Failure is null ? verdict.Row.Depth : null)),
        ("removed", verdict => Number(verdict.Row.Figures?.Removed)),
        ("contrast", verdict => Number(verdict.Row.Figures?.Contrast)),
        ("stripes_before", verdict => Number(verdict.Row.Figures?.StripesBefore)),
        ("stripes_after", verdict => Number(verdict.Row.Figures?.StripesAfter)),
        ("clipped", verdict => Number(verdict.Row.Figures?.Clipped)),
        ("filled", verdict => Number(verdict.Row.Figures?.Filled)),
        ("found", verdict => Text(string.Join(' ', verdict.Row.Found))),
        ("doubts", verdict => Text(verdict.Row.Failure ?? string.Join(' ', verdict.Doubts))),
        ("notes", verdict => Text(string.Join(' ', verdict.Notes))),
    ];

    /// <summary>The file's text. It starts with a byte-order mark, without which Excel does not read UTF-8.</summary>
    public static string Of(IEnumerable<Verdict> verdicts) => '\uFEFF' + string.Concat(
        verdicts.Select(verdict => Columns.Select(column => column.Cell(verdict))).Prepend(Columns.Select(column => column.Name)).Select(cells => string.Join(',', cells) + "\r\n"));

    private static string Number(double? value) => value?.ToString(double.IsInteger(value.Value) ? "R" : "G6", CultureInfo.InvariantCulture) ?? "";

    /// <summary>Quotes a text. One that a spreadsheet would take for a formula, a number or a date gets an apostrophe first.</summary>
    private static string Text(string text)
    {
        bool misread = text.Length > 0 && ("=+-@".Contains(text.TrimStart().FirstOrDefault()) || text.All(letter => !char.IsLetter(letter) || letter is 'e' or 'E'));
        return $"\"{(misread ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
