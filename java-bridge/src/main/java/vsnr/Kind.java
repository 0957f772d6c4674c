package vsnr;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** A kind of filter, as the library describes it. {@link Filter#of} makes one from its name. */
public final class Kind {
    /** Such as "scars". */
    public final String name;
    /** Its entry in a menu. */
    public final String title;
    /** What it removes. */
    public final String help;
    /** Whether its filters hold their pattern, so that only {@link Filter#kernel} makes one. */
    public final boolean needsPixels;
    /** The values that a form shows for it. */
    public final List<Parameter> parameters;
    final Filter usual;

    Kind(ReportHandle report) {
        name = report.text("name");
        title = report.text("title");
        help = report.text("help");
        // Settings files have the angle after the sizes, but users look for it first.
        parameters = Collections.unmodifiableList(report.list("parameters", Parameter::new).stream()
            .sorted(Comparator.comparing(each -> !each.name.equals("angle"))).collect(Collectors.toList()));
        needsPixels = report.number("needs_pixels") != 0;
        usual = needsPixels ? null : report.options().filters().get(0);
    }
}
