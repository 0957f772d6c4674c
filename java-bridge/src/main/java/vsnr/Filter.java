package vsnr;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One pattern of noise, and how hard to remove it. It never changes; {@link #withOption} returns another.
 *
 * <p>Every filter has prior, and at most one of level, fraction and alpha; with none, the weight is estimated.
 * {@link Library#kinds} lists the kinds, and the parameters of each.
 */
public final class Filter {
    private final String type;
    private final Pixels pattern;
    private final Map<String, String> values;

    Filter(String type, Pixels pattern, Map<String, String> values) {
        this.type = type;
        this.pattern = pattern;
        this.values = Collections.unmodifiableMap(values);
    }

    /** The usual filter of a kind, such as "scars". */
    public static Filter of(String kind) {
        // A name that is no kind's goes to the library, whose refusal lists those that are.
        return Library.kinds().stream().filter(each -> each.name.equals(kind) && !each.needsPixels)
            .map(each -> each.usual).findFirst()
            .orElseGet(() -> new Filter(kind, null, Collections.emptyMap()).ask(handle -> handle.readFilter(0)));
    }

    /** Stripes, by default of length 60 and width 1 along the columns. */
    public static Filter gabor() {
        return new Filter("gabor", null, Collections.emptyMap());
    }

    /** Stripes that start somewhere and fade. At an angle of 0 they come from the left, and at 90 from the top. */
    public static Filter shadow() {
        return new Filter("shadow", null, Collections.emptyMap());
    }

    /** Rings around center_x and center_y, which are found unless given. They have a width, and a length in degrees. */
    public static Filter rings() {
        return new Filter("rings", null, Collections.emptyMap());
    }

    /** Whole lines that each have their own offset. */
    public static Filter lines() {
        return new Filter("lines", null, Collections.emptyMap());
    }

    /** Electrical pick-up: a wave with a period along scan lines at an angle, by default along the rows. */
    public static Filter pickup() {
        return new Filter("pickup", null, Collections.emptyMap());
    }

    /** White noise. */
    public static Filter dirac() {
        return new Filter("dirac", null, Collections.emptyMap());
    }

    /** A pattern given by its pixels, which are copied. Its centre is at half its size, rounded down. */
    public static Filter kernel(Pixels pattern) {
        return new Filter("kernel", pattern, Collections.emptyMap()).ask(handle -> handle.readFilter(0));
    }

    /** Its type in settings files, such as "gabor". Several kinds may share one. */
    public String type() {
        return type;
    }

    /** The kind that its type and its values make it. */
    public Kind kind() {
        String name = text("kind");
        return Library.kinds().stream().filter(kind -> kind.name.equals(name)).findFirst().get();
    }

    /** What it removes, in plain words and without a full stop. */
    public String sentence() {
        return text("filter_text");
    }

    /** This filter with one value changed. The value is a number or text, and "auto" unsets it. */
    public Filter withOption(String name, Object value) {
        return ask(handle -> {
            handle.set(0, name, String.valueOf(value));
            return new Filter(type, pattern, handle.readValues(0));
        });
    }

    /** A value as text; "auto" if it is not set. */
    public String text(String name) {
        return ask(handle -> handle.text(0, name));
    }

    /** A value as a number; NaN if it is not set. */
    public double number(String name) {
        return ask(handle -> handle.number(0, name));
    }

    /** The names that {@link #withOption} takes. */
    public List<String> names() {
        return ask(handle -> handle.names(0));
    }

    /** Every value that is set and can be, by name, as text that {@link #withOption} reads back exactly. */
    public Map<String, String> values() {
        return ask(handle -> handle.readValues(0));
    }

    @Override
    public String toString() {
        return type + " " + values();
    }

    Pixels pattern() {
        return pattern;
    }

    Map<String, String> given() {
        return values;
    }

    private <T> T ask(Function<OptionsHandle, T> question) {
        try (OptionsHandle handle = OptionsHandle.of(this)) {
            return question.apply(handle);
        }
    }
}
