using System.Globalization;
using System.Net;
using System.Text;
using Vsnr.Pipeline;
using static System.FormattableString;

namespace Vsnr.Review;

/// <summary>The rows of a batch as one web page that needs no other file.</summary>
internal static class Page
{
    // Later rows have thumbnails of half the size, and then none, so that a browser can still open the page.
    private const int RowsInFull = 60;
    private const int RowsWithPictures = 2000;

    private const string Head = """
        <!doctype html>
        <html lang=en>
        <meta charset=utf-8>
        <meta name=viewport content="width=device-width, initial-scale=1">
        <title>VSNR report</title>
        <style>
        body { font: 15px/1.45 system-ui, sans-serif; color: #1d2327; background: white; max-width: 1240px; margin: 0 auto; padding: 0 20px 40px }
        h1 { font-size: 24px; margin: 24px 0 4px }
        h3 { font-size: 16px; margin: 0 0 4px; white-space: pre-wrap }
        p { margin: 4px 0; max-width: 62em }
        nav { position: sticky; top: 0; z-index: 1; background: white; padding: 10px 0; display: flex; flex-wrap: wrap; gap: 6px 18px; align-items: center }
        nav input[type=search] { font: inherit; padding: 3px 8px }
        article { display: flex; flex-wrap: wrap; gap: 8px 20px; padding: 14px 0; border-top: 1px solid #d5d9dd; break-inside: avoid;
                  content-visibility: auto; contain-intrinsic-size: auto 225px }
        article[hidden] { display: none }
        article > div { display: flex; flex-wrap: wrap; gap: 8px; align-content: start }
        article > section { flex: 1 1 320px; min-width: 0; overflow-wrap: anywhere }
        section > div { display: flex; flex-wrap: wrap; gap: 0 20px; margin-top: 6px }
        figure { margin: 0 }
        article > div > figure { width: 200px }
        figcaption, .note { color: #59636b; font-size: 13px }
        img { display: block; width: 200px; height: auto; max-height: 200px; object-fit: contain; object-position: left; image-rendering: pixelated }
        svg { display: block; overflow: visible; border: solid #b4bbc1; border-width: 0 0 1px 1px }
        polyline { fill: none; stroke: currentColor; stroke-width: 1.5 }
        .before { color: #b35c00 } .after { color: #0a62b0 } .removed { color: #1d2327 }
        mark { font-size: 13px; font-weight: 600; padding: 1px 8px; border-radius: 9px; background: #e7eaed; color: inherit }
        .failed mark { background: #fbd3d0 } .doubtful mark { background: #ffe6a3 } .cleaned mark { background: #d2efd7 }
        .doubt { border-left: 3px solid #e0a500; padding-left: 8px }
        .failed .doubt { border-color: #c9372c }
        @media print { nav { display: none } }
        </style>
        <h1>VSNR report</h1>

        """;

    private const string Key = """
        <p class=note>Images that need a look come first. <b>Stripes</b> is how far lines stand out: 0 if they do not, and 1 if they are twice as
        strong as equally fine detail in other directions. It cannot tell stripes from the specimen's own lines. <b>Removed</b> is the root
        mean square of the noise in the pixels' unit, and the <b>contrast</b> is the image's standard deviation. Before and after share one grey
        scale. What was removed runs from black to white over the range below it; if it shows the specimen, the result is damaged.</p>

        """;

    private const string Script = """
        <script>
        const nav = document.querySelector("nav");
        nav.oninput = () => {
          const words = nav.querySelector("[type=search]").value.toLowerCase();
          const fates = Array.from(nav.querySelectorAll(":checked"), box => box.name);
          for (const row of document.querySelectorAll("article"))
            row.hidden = !fates.includes(row.className) || !row.lastElementChild.textContent.toLowerCase().includes(words);
        };
        </script>

        """;

    public static string Of(IReadOnlyList<Verdict> verdicts)
    {
        StringBuilder page = new(Head);
        string counts = Summary.Counts(verdicts);
        page.Append(Paragraph("", $"{char.ToUpperInvariant(counts[0])}{counts[1..]}."));
        page.Append(verdicts.Any(verdict => verdict.Row.IsTrial) ? Paragraph("doubt", "This was a trial on the middle of each image's planes. No result was written.") : "");
        page.Append(Key).Append("<nav><input type=search placeholder=\"Find a name or a word\" aria-label=Find>");
        foreach (IGrouping<string, Verdict> fate in verdicts.OrderBy(verdict => verdict.Fate).GroupBy(verdict => Summary.Word(verdict.Fate)))
        {
            page.Append(Invariant($"<label class={fate.Key}><input type=checkbox name={fate.Key} checked> <mark>{fate.Key}</mark></label>"));
        }

        page.Append("<a href=#methods>Methods</a></nav>\n<main>\n");
        for (int place = 0; place < verdicts.Count; place++)
        {
            AppendRow(page, verdicts[place], place);
        }

        page.Append("</main>\n<h2 id=methods>For a methods section</h2>\n").Append(Paragraph("", Summary.Methods(verdicts)));
        return page.AppendJoin("", Summary.Citations.Select(citation => Paragraph("note", citation))).Append('\n').Append(Script).ToString();
    }

    private static void AppendRow(StringBuilder page, Verdict verdict, int place)
    {
        (Row row, string fate) = (verdict.Row, Summary.Word(verdict.Fate));
        page.Append(Invariant($"<article class={fate}>"));
        if (row.Thumbnails is { } shown && place < RowsWithPictures)
        {
            string plane = row.Depth > 1 ? Invariant($", plane {shown.Plane + 1} of {row.Depth}") : "";
            string[] captions = [$"Before{plane}", "After", shown.Reach > 0 ? $"Removed, ±{PlaneFigures.Short(shown.Reach)}" : "Nothing removed"];
            page.Append("<div>").AppendJoin("", captions.Select((caption, index) => Invariant(
                $"<figure><img loading=lazy alt=\"{caption}\" width={shown.Width} height={shown.Height} src=\"{Drawing.Picture(shown, index, place < RowsInFull ? 1 : 2)}\"><figcaption>{caption}</figcaption></figure>")));
            page.Append("</div>");
        }

        page.Append(Invariant($"<section><h3><bdi>{WebUtility.HtmlEncode(row.Name)}</bdi>{(row.Channel.Length > 0 ? ", " : "")}{WebUtility.HtmlEncode(row.Channel)} <mark>{fate}</mark></h3>"));
        page.AppendJoin("", verdict.Doubts.Prepend(row.Failure ?? "").Select(doubt => Paragraph("doubt", doubt)));
        page.Append(Paragraph("", string.Join(' ', row.Found))).Append(Paragraph("", row.Line.Length > 0 ? $"S{row.Line[1..]}." : ""));
        page.Append(Paragraph("note", string.Join(' ', verdict.Notes)));
        if (row.Planes.Count > 1)
        {
            const string Stripes = "Stripes <span class=before>before</span> and <span class=after>after</span> by plane";
            page.Append("<div>")
                .Append(Drawing.Curves(row, Stripes, Audit.PlainStripes, ("before", plane => plane.StripesBefore), ("after", plane => plane.StripesAfter)))
                .Append(row.IsChanged ? Drawing.Curves(row, "Removed by plane", 0, ("removed", plane => plane.Removed)) : "").Append("</div>");
        }

        page.Append("</section></article>\n");
    }

    private static string Paragraph(string style, string text) => text.Length == 0 ? "" : $"<p class=\"{style}\">{WebUtility.HtmlEncode(text)}</p>";
}
