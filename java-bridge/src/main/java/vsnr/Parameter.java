package vsnr;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** An option, or a value of a filter, as the library describes it. */
public final class Parameter {
    /** Its name in {@code withOption}, in macros and in settings files. */
    public final String name;
    /** The label of its field. */
    public final String title;
    /** "number", "count", "switch" or "choice". */
    public final String type;
    /** Such as "pixels"; often empty. */
    public final String unit;
    /** What it means. */
    public final String help;
    /** Whether it may be "auto". */
    public final boolean optional;
    /** Whether few users need it. */
    public final boolean advanced;
    /** Whether it holds for all filters of a call. */
    public final boolean shared;
    /** For a weight, 1 if a higher one removes more, and -1 if it removes less; otherwise 0. */
    public final int more;
    /** The titles of a choice's values, by their names. */
    public final Map<String, String> choices;

    Parameter(ReportHandle report) {
        name = report.text("name");
        title = report.text("title");
        type = report.text("type");
        unit = report.text("unit");
        help = report.text("help");
        optional = report.number("optional") != 0;
        advanced = report.number("advanced") != 0;
        shared = report.number("shared") != 0;
        more = (int) report.number("more");
        Map<String, String> titles = new LinkedHashMap<>();
        report.list("choices", choice -> titles.put(choice.text("name"), choice.text("title")));
        choices = Collections.unmodifiableMap(titles);
    }

    /** Whether it is one of the main measures of a filter's pattern, such as its angle. */
    public boolean isShape() {
        return type.equals("number") && !advanced && !shared && more == 0;
    }
}
