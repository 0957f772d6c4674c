package vsnr;

import java.util.Collections;
import java.util.Map;

/**
 * One pattern of noise, and how hard to remove it. It never changes; {@link #withOption} returns another.
 *
 * <p>Every filter has prior, and at most one of level, fraction and alpha; with none, the weight is estimated.
 * Its dark, pedestal, empty, padding, clip_low and clip_high hold for all filters of a call; detection fills them in.
 * Each factory names the other values of its type. Types with an angle also have fan, bin and mirror.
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

    /**
     * Stripes, by default of length 60 and width 1 along the columns. They have angle, length, width, depth, frequency,
     * phase, tilt_x, tilt_y, bin_along and shared.
     */
    public static Filter gabor() {
        return new Filter("gabor", null, Collections.emptyMap());
    }

    /**
     * Stripes that start somewhere and fade, with an angle, a length and a width. They run towards the angle, so at 0
     * they come from the left, and at 90, the default, from the top. With sharp they are scars, traced one by one.
     */
    public static Filter shadow() {
        return new Filter("shadow", null, Collections.emptyMap());
    }

    /** Rings around center_x and center_y, which are found unless given. They have a width, and a length in degrees. */
    public static Filter rings() {
        return new Filter("rings", null, Collections.emptyMap());
    }

    /**
     * Whole lines at an angle that each have their own offset, or with gain their own gain. They also have a width, a
     * drift if they wander, and a period if they repeat as bars.
     */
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
        try (OptionsHandle handle = OptionsHandle.of(new Filter("kernel", pattern, Collections.emptyMap()))) {
            return handle.readFilter(0);
        }
    }

    /** "gabor", "shadow", "rings", "lines", "pickup", "dirac" or "kernel". */
    public String type() {
        return type;
    }

    /** This filter with one value changed. The value is a number or text, and "auto" unsets it. */
    public Filter withOption(String name, Object value) {
        try (OptionsHandle handle = OptionsHandle.of(this)) {
            handle.set(0, name, String.valueOf(value));
            return new Filter(type, pattern, handle.readValues(0, type));
        }
    }

    /** A value as text; "auto" if it is not set. */
    public String text(String name) {
        try (OptionsHandle handle = OptionsHandle.of(this)) {
            return handle.text(0, name);
        }
    }

    /** A value as a number; NaN if it is not set. */
    public double number(String name) {
        try (OptionsHandle handle = OptionsHandle.of(this)) {
            return handle.number(0, name);
        }
    }

    /** Every value that is set and can be, by name, as text that {@link #withOption} reads back exactly. */
    public Map<String, String> values() {
        try (OptionsHandle handle = OptionsHandle.of(this)) {
            return handle.readValues(0, type);
        }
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
}
