package vsnr;

import java.util.Collections;
import java.util.Map;

/**
 * One pattern of noise, and how hard to remove it. It never changes; {@link #withOption} returns another.
 *
 * <p>Every filter has prior, and at most one of level, fraction and alpha; with none, the weight is estimated.
 * Its dark, pedestal, empty, padding, clip_low and clip_high hold for all filters of a call; detection fills them in.
 * A Gabor also has length, width, depth, angle, frequency, phase, tilt_x, tilt_y, bin, shared and mirror.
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

    /** Stripes, by default of length 60 and width 1 along the columns. */
    public static Filter gabor() {
        return new Filter("gabor", null, Collections.emptyMap());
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

    /** "gabor", "dirac" or "kernel". */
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
