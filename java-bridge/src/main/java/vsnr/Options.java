package vsnr;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * Everything that decides a result. It never changes; each {@code with} method returns another.
 *
 * <p>{@link Library#options} lists the names. Detect is true until a filter is added.
 * Both multiplicative and offset start as "auto", which leaves them to detection; as numbers they then read 0.
 */
public final class Options {
    private final Map<String, String> values;
    private final List<Filter> filters;

    /** The defaults, which find the stripes and remove them. */
    public Options() {
        this(Collections.emptyMap(), null);
    }

    /** Null filters are to be detected. */
    Options(Map<String, String> values, List<Filter> filters) {
        this.values = values;
        this.filters = filters;
    }

    /** Reads the bytes of a settings file, or of an older plugin's parameter file, in any encoding. */
    public static Options parse(byte[] file) {
        try (OptionsHandle handle = new OptionsHandle(Library.callForPointer("options_parse",
            file.length == 0 ? new byte[1] : file, (long) file.length))) {
            return handle.read();
        }
    }

    /** Reads the text of a settings file. */
    public static Options parse(String text) {
        return parse(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Reads the options of each channel from a settings file's bytes. A single one serves any number of channels. */
    public static List<Options> parseChannels(byte[] file) {
        return ReportHandle.read(report -> report.list("channels", ReportHandle::options), "settings_parse",
            file.length == 0 ? new byte[1] : file, (long) file.length);
    }

    /** The text of a settings file that holds the options of each channel. */
    public static String formatChannels(List<Options> channels) {
        List<OptionsHandle> handles = new ArrayList<>();
        try {
            channels.forEach(options -> handles.add(OptionsHandle.of(options)));
            return ReportHandle.read(report -> report.text("text"), "settings_format",
                handles.stream().mapToLong(handle -> handle.address).toArray(), handles.size());
        } finally {
            handles.forEach(OptionsHandle::close);
        }
    }

    /** These options with one value changed. The value is a number, a boolean or text, such as "8 GB". */
    public Options withOption(String name, Object value) {
        try (OptionsHandle handle = OptionsHandle.of(outline())) {
            handle.set(OptionsHandle.GENERAL, name, String.valueOf(value));
            Options changed = handle.read();
            return changed.detects() || detects() ? changed : new Options(changed.values, filters);
        }
    }

    /** These options with one more filter. */
    public Options withFilter(Filter filter) {
        List<Filter> all = new ArrayList<>(filters());
        all.add(filter);
        return withFilters(all);
    }

    /** These options with just these filters. An empty list removes nothing from an image. */
    public Options withFilters(List<Filter> newFilters) {
        List<Filter> copy = new ArrayList<>(newFilters);
        if (copy.contains(null)) {
            throw new IllegalArgumentException("a filter is null; leave it out of the list");
        }
        Options changed = new Options(values, Collections.unmodifiableList(copy));
        OptionsHandle.of(changed).close();
        return changed;
    }

    /** Whether the filters are still to be found in the image. */
    public boolean detects() {
        return filters == null;
    }

    /** The filters; none while they are still to be found. */
    public List<Filter> filters() {
        return filters == null ? Collections.emptyList() : filters;
    }

    /** A value as text; "auto" if it is not set. */
    public String text(String name) {
        try (OptionsHandle handle = OptionsHandle.of(outline())) {
            return handle.text(OptionsHandle.GENERAL, name);
        }
    }

    /** A value as a number: 0 or 1 for a switch, and NaN if it is not set. */
    public double number(String name) {
        try (OptionsHandle handle = OptionsHandle.of(values.containsKey(name) ? outline() : this)) {
            return handle.number(OptionsHandle.GENERAL, name);
        }
    }

    /** Every value that is set, but for detect, by name, as text that {@link #withOption} reads back exactly. */
    public Map<String, String> values() {
        try (OptionsHandle handle = OptionsHandle.of(outline())) {
            return handle.readValues(OptionsHandle.GENERAL);
        }
    }

    /** The text of a settings file. */
    public String format() {
        try (OptionsHandle handle = OptionsHandle.of(this)) {
            return Library.callForText("options_format", handle.address);
        }
    }

    @Override
    public String toString() {
        return format();
    }

    Map<String, String> given() {
        return values;
    }

    /** The same general options without the filters, whose kernels may be large. */
    private Options outline() {
        return detects() ? this : new Options(values, Collections.emptyList());
    }
}
