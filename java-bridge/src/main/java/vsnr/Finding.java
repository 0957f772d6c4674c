package vsnr;

import java.util.Map;

/** Something that the user should know about a result, and what can be done about it. */
public final class Finding {
    /** A name that never changes, such as "no_stripes". */
    public final String code;
    /** One or two sentences. */
    public final String text;
    /** The numbers that it is about, by name. */
    public final Map<String, Double> values;
    /** The remedy in a few words; empty if there is none. */
    public final String remedyText;
    /** The options to run with instead, or null. */
    public final Options remedy;
    /** The library's own text of it, for a {@link Review}. */
    final String record;

    Finding(ReportHandle report) {
        record = report.text("record");
        code = report.text("code");
        text = report.text("text");
        values = report.values();
        remedyText = report.text("remedy");
        remedy = remedyText.isEmpty() ? null : report.options();
    }
}
