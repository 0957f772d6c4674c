package vsnr.imagej.filters;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vsnr.Filter;

/**
 * The types of filter, each named as the library names it. The macro keys, the Add menu, the list, the form, the words
 * for what was found and the quick preview all come from here, so the plugin needs only a constant for a new type.
 */
public enum FilterKind {
    /** Stripes, scan lines and ripple. */
    GABOR(Filter::gabor,
        new Parameter("angle", "Angle", Parameter.Use.COMMON,
            "Degrees: 0 along rows, 90 along columns. Or draw a line along a stripe"),
        new Parameter("length", "Length", Parameter.Use.COMMON, "Pixels along a stripe; inf for whole scan lines"),
        new Parameter("width", "Width", Parameter.Use.COMMON, "Pixels across a stripe"),
        new Parameter("bin", "Bin", Parameter.Use.COMMON,
            "Solves on squares of this many pixels a side, which suits wide stripes"),
        new Parameter("frequency", "Frequency", Parameter.Use.RARE, "Radians of oscillation in one length"),
        new Parameter("phase", "Phase", Parameter.Use.RARE, "Degrees"),
        new Parameter("tilt_x", "Tilt x", Parameter.Use.VOLUME, "Degrees about the stripe's own axis (3D only)"),
        new Parameter("tilt_y", "Tilt y", Parameter.Use.VOLUME, "Degrees out of the plane (3D only)"),
        new Parameter("depth", "Depth", Parameter.Use.VOLUME, "Planes that a stripe spans (3D only)")) {
        @Override
        public void offer(BiConsumer<String, Filter> menu) {
            menu.accept("Stripes", create());
            menu.accept("Whole scan lines",
                create().withOption("angle", 0).withOption("length", "inf").withOption("width", 0.1));
        }

        @Override
        public String summary(Filter filter) {
            double length = filter.number("length");
            return (Double.isInfinite(length) ? "Whole lines" : filter.number("frequency") != 0 ? "Ripple" : "Stripes")
                + " at " + degrees(filter.number("angle")) + ", "
                + (Double.isInfinite(length) ? "" : Numbers.rounded(length, 3) + " long, ")
                + Numbers.rounded(filter.number("width"), 2) + " wide"
                + (filter.number("bin") > 1 ? ", bin " + filter.text("bin") : "");
        }

        @Override
        public String inWords(Filter filter) {
            if (filter.number("frequency") != 0) {
                return "a periodic ripple";
            }
            String what = filter.text("prior").equals("l1") ? "lone lines"
                : Double.isInfinite(filter.number("length")) ? "full-length lines" : "stripes";
            long angle = Math.floorMod(Math.round(filter.number("angle")), 180L);
            return angle == 0 ? "horizontal " + what : angle == 90 ? "vertical " + what
                : what + " at " + degrees(angle);
        }

        @Override
        public double reach(Filter filter, double towards) {
            double turn = Math.toRadians(filter.number("angle") - towards);
            // The cosine of a right angle is not quite 0, and the length may be infinite.
            double along = Math.abs(Math.cos(turn)) < 1e-9 ? 0 : Math.abs(Math.cos(turn)) * filter.number("length");
            return 2 * (along + filter.number("width"));
        }
    },

    /** White noise. */
    DIRAC(Filter::dirac) {
        @Override
        public String inWords(Filter filter) {
            return "white noise";
        }

        @Override
        public double reach(Filter filter, double towards) {
            return 0;
        }
    },

    /** A pattern that is given by its pixels. */
    KERNEL(null) {
        @Override
        public String inWords(Filter filter) {
            return "a kernel's pattern";
        }
    },

    /** A type that the library has, and that has no constant here. It can be shown and weighed, but not shaped. */
    OTHER(null);

    private final Supplier<Filter> factory;
    private final List<Parameter> parameters;

    FilterKind(Supplier<Filter> factory, Parameter... parameters) {
        this.factory = factory;
        this.parameters = Collections.unmodifiableList(Arrays.asList(parameters));
    }

    /** The kind of a filter. */
    public static FilterKind of(Filter filter) {
        return Stream.of(values()).filter(kind -> kind.type().equals(filter.type())).findFirst().orElse(OTHER);
    }

    /** The kinds that {@link #create} makes. */
    public static List<FilterKind> creatable() {
        return Stream.of(values()).filter(kind -> kind.factory != null).collect(Collectors.toList());
    }

    /** The library's name for it. */
    public String type() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A filter with the library's defaults. */
    public Filter create() {
        return factory.get();
    }

    /** The numbers that shape it, in the order of the form. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** Names the filters that the Add menu offers. */
    public void offer(BiConsumer<String, Filter> menu) {
        menu.accept(summary(create()), create());
    }

    /** Its line in the list of filters. */
    public String summary(Filter filter) {
        String words = inWords(filter);
        return Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    /** What it removes, to follow "Found". Filters that differ only in scale should get the same words. */
    public String inWords(Filter filter) {
        return filter.type();
    }

    /**
     * How many pixels beyond a part of the image still matter to it, {@code towards} a direction in degrees. It is
     * infinite for a filter that cannot be solved on a part, such as one with a fixed centre.
     */
    public double reach(Filter filter, double towards) {
        return Double.POSITIVE_INFINITY;
    }

    private static String degrees(double angle) {
        return Numbers.rounded(angle, 3) + "\u00b0";
    }
}
