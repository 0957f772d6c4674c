package vsnr.imagej.filters;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vsnr.Filter;

/** What a filter removes, in plain words. */
public final class Words {
    /** Where shadows come from, for each eighth of a turn of their angle. */
    private static final String[] SIDES = {"left", "top left", "top", "top right", "right", "bottom right", "bottom",
        "bottom left"};

    private Words() {
    }

    /** The words to follow "Found". Filters that differ only in scale get the same. */
    public static String found(Filter filter) {
        return (valueOf(filter, "fan") != 0 ? "a fan of " : "") + placed(filter);
    }

    /** Its line in the list of filters. */
    public static String summary(Filter filter) {
        FilterKind kind = FilterKind.of(filter);
        double length = isScars(filter) ? 0 : valueOf(filter, "length");
        String head = kind == FilterKind.SHADOW || kind == FilterKind.RINGS ? capital(placed(filter))
            : name(filter) + (filter.values().containsKey("angle") ? " at " + degrees(filter.number("angle")) : "");
        String prior = filter.text("prior");
        return Stream.of(head, detail("fan ", valueOf(filter, "fan"), 3, "\u00b0"),
            detail("", Double.isInfinite(length) ? 0 : length, 3, kind == FilterKind.RINGS ? "\u00b0 long" : " long"),
            detail("", isScars(filter) ? 0 : valueOf(filter, "width"), 2, " wide"),
            detail("period ", valueOf(filter, "period"), 4, ""),
            valueOf(filter, "bin") > 1 ? "bin " + filter.text("bin") : "",
            valueOf(filter, "bin_along") > 1 ? "bin along " + filter.text("bin_along") : "",
            valueOf(filter, "shared") != 0 ? "shared" : "",
            kind == FilterKind.SHADOW || prior.equals("l2") ? "" : prior.equals("l1") ? "sparse" : "uniform")
            .filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
    }

    /** Such as "a, b and c", whose items may have commas of their own. */
    public static String listed(Stream<String> items, String conjunction) {
        List<String> all = items.distinct().collect(Collectors.toList());
        int last = all.size() - 1;
        return last < 1 ? String.join("", all)
            : String.join(", ", all.subList(0, last)) + " " + conjunction + " " + all.get(last);
    }

    /** Its pattern, without its place or its size. */
    static String name(Filter filter) {
        return FilterKind.of(filter) != FilterKind.GABOR ? capital(pattern(filter))
            : Double.isInfinite(filter.number("length")) ? "Whole lines"
            : filter.number("frequency") != 0 ? "Ripple" : "Stripes";
    }

    private static String pattern(Filter filter) {
        switch (FilterKind.of(filter)) {
            case GABOR:
                return filter.number("frequency") != 0 ? "a periodic ripple" : filter.text("prior").equals("l1")
                    ? "lone lines" : Double.isInfinite(filter.number("length")) ? "full-length lines" : "stripes";
            case SHADOW:
                return isScars(filter) ? "scars" : "shadows";
            case LINES:
                return filter.number("period") != 0 ? "bars" : (filter.number("drift") != 0 ? "drifting " : "")
                    + (filter.number("gain") != 0 ? "line gains" : filter.number("drift") != 0 ? "lines"
                    : "line offsets");
            case PICKUP:
                return "pick-up";
            case DIRAC:
                return "white noise";
            case KERNEL:
                return "a kernel's pattern";
            default:
                return filter.type();
        }
    }

    /** Its pattern, with its direction or its centre. */
    private static String placed(Filter filter) {
        String what = pattern(filter);
        long angle = Math.floorMod(Math.round(valueOf(filter, "angle")), 360L);
        switch (FilterKind.of(filter)) {
            case GABOR:
                return filter.number("frequency") != 0 ? what : directed(what, angle % 180);
            case LINES:
                return directed(what, angle % 180);
            case SHADOW:
                return isScars(filter) ? directed(what, angle % 180)
                    : what + " from the " + SIDES[(int) Math.round(angle / 45.0) % SIDES.length]
                    + (angle % 90 == 0 ? "" : " at " + degrees(angle));
            case RINGS:
                return hasCentre(filter) ? what + " around " + Math.round(filter.number("center_x")) + ", "
                    + Math.round(filter.number("center_y")) : what;
            case PICKUP:
                return what + (angle % 180 == 0 ? " along the rows" : angle % 180 == 90 ? " along the columns"
                    : " along lines at " + degrees(angle % 180));
            default:
                return what;
        }
    }

    private static boolean isScars(Filter filter) {
        return valueOf(filter, "sharp") != 0;
    }

    private static boolean hasCentre(Filter rings) {
        return !Double.isNaN(rings.number("center_x") + rings.number("center_y"));
    }

    private static String directed(String what, long angle) {
        return angle == 0 ? "horizontal " + what : angle == 90 ? "vertical " + what : what + " at " + degrees(angle);
    }

    /** 0 if the filter has no such value. */
    private static double valueOf(Filter filter, String name) {
        return filter.values().containsKey(name) ? filter.number(name) : 0;
    }

    private static String detail(String before, double value, int digits, String after) {
        return value == 0 ? "" : before + Numbers.rounded(value, digits) + after;
    }

    private static String capital(String words) {
        return Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    private static String degrees(double angle) {
        return Numbers.rounded(angle, 3) + "\u00b0";
    }
}
