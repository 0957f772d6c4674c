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
import vsnr.imagej.filters.Parameter.Use;

/**
 * The types of filter, each named as the library names it. The macro keys, the Add menu, the forms and the quick
 * preview all come from here, and the {@link Words} say what each removes.
 */
public enum FilterKind {
    /** Stripes, scan lines and ripple. */
    GABOR(Filter::gabor, Parameter.ANGLE,
        new Parameter("length", "Length", Use.COMMON, "Pixels along a stripe; inf for whole scan lines"),
        Parameter.WIDTH, Parameter.BIN, Parameter.FAN.rare(),
        new Parameter("bin_along", "Bin along", Use.RARE,
            "Averages this many pixels along the stripes, which is quicker. They must be far longer"),
        new Parameter("frequency", "Frequency", Use.RARE, "Radians of oscillation in one length"),
        new Parameter("phase", "Phase", Use.RARE, "Degrees"),
        new Parameter("tilt_x", "Tilt x", Use.VOLUME, "Degrees about the stripe's own axis (3D only)"),
        new Parameter("tilt_y", "Tilt y", Use.VOLUME, "Degrees out of the plane (3D only)"),
        new Parameter("depth", "Depth", Use.VOLUME, "Planes that a stripe spans (3D only)")) {
        @Override
        public void offer(BiConsumer<String, Filter> menu) {
            menu.accept("Stripes", create());
            menu.accept("Whole scan lines",
                create().withOption("angle", 0).withOption("length", "inf").withOption("width", 0.1));
        }

        @Override
        public double reach(Filter filter, double towards) {
            return reachOfStripes(filter, towards);
        }
    },

    /** Stripes that start somewhere and fade. */
    SHADOW(Filter::shadow,
        new Parameter("angle", "Angle", Use.COMMON, "Degrees: 0 from the left, 90 from the top, 180 from the right, "
            + "270 from the bottom. Or draw a line the way that a shadow runs"),
        new Parameter("length", "Length", Use.COMMON, "Pixels over which a shadow fades to 37 %; inf if it does not"),
        Parameter.WIDTH, Parameter.FAN, Parameter.BIN.rare(),
        new Parameter("sharp", "Sharp scars", Use.COMMON,
            "Traces parts of one to three lines that have sharp sides, whatever the length and the width")) {
        @Override
        public void offer(BiConsumer<String, Filter> menu) {
            menu.accept("Shadows or curtains", create());
            menu.accept("Scars", create().withOption("angle", 0).withOption("sharp", true));
        }

        @Override
        public double reach(Filter filter, double towards) {
            return reachOfStripes(filter, towards);
        }
    },

    /** Rings and arcs around one centre. */
    RINGS(Filter::rings,
        new Parameter("center_x", "Centre x", Use.COMMON,
            "The column of the centre; blank to have it found. Or click it with the point tool"),
        new Parameter("center_y", "Centre y", Use.COMMON,
            "The row of the centre; blank to have it found. Or click it with the point tool"),
        new Parameter("length", "Length", Use.COMMON, "Degrees along a ring; inf for whole rings"),
        new Parameter("width", "Width", Use.COMMON, "Pixels across a ring")),

    /** Whole lines with their own offsets or gains, which may drift or repeat. */
    LINES(Filter::lines, Parameter.ANGLE,
        new Parameter("gain", "Each line has a gain", Use.COMMON,
            "Removes the lines' gains, and not their offsets. Two filters remove both"),
        new Parameter("drift", "Drift", Use.COMMON,
            "If the lines wander, the size of their steps over that of their own errors; otherwise 0"),
        new Parameter("period", "Period", Use.COMMON, "Pixels after which the lines repeat, as bars do; otherwise 0"),
        new Parameter("width", "Width", Use.RARE, "Pixels over which neighbouring lines are alike; 0 if they are not"),
        Parameter.FAN.rare(), Parameter.BIN.rare()) {
        @Override
        public void offer(BiConsumer<String, Filter> menu) {
            menu.accept("Line offsets", create());
            menu.accept("Line gains", create().withOption("gain", true));
            menu.accept("Drifting lines", create().withOption("angle", 0).withOption("drift", 1));
            menu.accept("Bars", create().withOption("period", 10));
        }
    },

    /** A wave along the scan lines. */
    PICKUP(Filter::pickup,
        new Parameter("angle", "Angle", Use.COMMON, "Degrees of the scan lines: 0 along rows, 90 along columns"),
        new Parameter("period", "Period", Use.COMMON, "Pixels from crest to crest along a scan line"),
        Parameter.FAN.rare(), Parameter.BIN.rare()) {
        @Override
        public void offer(BiConsumer<String, Filter> menu) {
            menu.accept("Pick-up", create());
        }
    },

    /** White noise. */
    DIRAC(Filter::dirac) {
        @Override
        public double reach(Filter filter, double towards) {
            return 0;
        }
    },

    /** A pattern that is given by its pixels. */
    KERNEL(null),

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

    /** The values that shape it, in the order of the form. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /** Whether one of its values is on or off, and no number. */
    public boolean isSwitch(Parameter parameter) {
        return create().text(parameter.name()).matches("true|false");
    }

    /** Names the filters that the Add menu offers. */
    public void offer(BiConsumer<String, Filter> menu) {
        menu.accept(Words.name(create()), create());
    }

    /**
     * How many pixels beyond a part of the image still matter to it, {@code towards} a direction in degrees. It is
     * infinite for a filter that cannot be solved on a part: a centre and a fan refer to the whole image, and lines and
     * pick-up are measured in the whole plane.
     */
    public double reach(Filter filter, double towards) {
        return Double.POSITIVE_INFINITY;
    }

    private static double reachOfStripes(Filter filter, double towards) {
        double turn = Math.toRadians(filter.number("angle") - towards);
        // The cosine of a right angle is not quite 0, and the length may be infinite.
        double along = Math.abs(Math.cos(turn)) < 1e-9 ? 0 : Math.abs(Math.cos(turn)) * filter.number("length");
        return filter.number("fan") != 0 ? Double.POSITIVE_INFINITY : 2 * (along + filter.number("width"));
    }
}
