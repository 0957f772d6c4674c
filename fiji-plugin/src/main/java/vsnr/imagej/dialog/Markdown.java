package vsnr.imagej.dialog;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Turns the Markdown that the manual uses into the HTML that Swing shows. */
final class Markdown {
    private Markdown() {
    }

    static String toHtml(String markdown) {
        StringBuilder html = new StringBuilder("<html><body>");
        String[] parts = markdown.replace("\r", "").replace("&", "&amp;").replace("<", "&lt;").split("(?m)^```.*\n?");
        for (int i = 0; i < parts.length; i++) {
            if (i % 2 == 1) {
                html.append("<pre>").append(parts[i].trim()).append("</pre>");
            } else if (!parts[i].trim().isEmpty()) {
                Arrays.stream(parts[i].trim().split("\n{2,}")).map(Markdown::block).forEach(html::append);
            }
        }
        return html.append("</body></html>").toString();
    }

    private static String block(String text) {
        if (text.startsWith("#")) {
            int level = text.indexOf(' ');
            return tag("h" + level, inline(text.substring(level + 1)));
        }
        if (text.startsWith("|")) {
            String[] lines = text.split("\n");
            StringBuilder rows = new StringBuilder(tag("tr", each("th", lines[0].substring(1).split("\\|"))));
            for (int i = 2; i < lines.length; i++) {
                rows.append(tag("tr", each("td", lines[i].substring(1).split("\\|"))));
            }
            return "<table width=100% cellspacing=0>" + rows + "</table>";
        }
        if (text.matches("(?s)(-|1\\.) .*")) {
            return tag(text.startsWith("-") ? "ul" : "ol",
                each("li", text.substring(text.indexOf(' ')).split("\n(-|\\d+\\.) ")));
        }
        return tag("p", inline(text));
    }

    private static String each(String name, String[] items) {
        return Arrays.stream(items).map(item -> tag(name, inline(item.trim()))).collect(Collectors.joining());
    }

    /** Only the manual's own pages are in the jar, so links to others are left as their text. */
    private static String inline(String text) {
        String[] parts = text.split("`", -1);
        StringBuilder html = new StringBuilder();
        for (int i = 0; i < parts.length; i++) {
            html.append(i % 2 == 1 ? tag("code", parts[i]) : parts[i]
                .replaceAll("!\\[([^\\]]*)]\\(([^)]*)\\)", "<img alt=\"$1\" src=\"$2\">")
                .replaceAll("\\[([^\\]]*)]\\((fiji[^)]*)\\)", "<a href=\"$2\">$1</a>")
                .replaceAll("\\[([^\\]]*)]\\(([^)]*)\\)", "$1 ($2 in VSNR's documentation)")
                .replaceAll("\\*\\*([^*]*)\\*\\*", "<b>$1</b>"));
        }
        return html.toString();
    }

    private static String tag(String name, String inside) {
        return "<" + name + ">" + inside + "</" + name + ">";
    }
}
