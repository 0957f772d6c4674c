package vsnr.imagej.stack;

import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import vsnr.Denoiser;
import vsnr.Filter;
import vsnr.Options;
import vsnr.Report;

/** The filters and weights for all planes of one channel, and what the user should know about them. */
public final class Verdict {
    private final Options options;
    private final String message;
    private final boolean looksMultiplicative;
    private final boolean shared;

    private Verdict(Options options, String message, boolean looksMultiplicative) {
        this.options = options;
        this.message = message;
        this.looksMultiplicative = looksMultiplicative;
        shared = options.filters().stream().anyMatch(filter -> "true".equals(filter.values().get("shared")));
    }

    /** Detects on a sample of a channel's planes. */
    public static Report detect(Source source, int channel, Options options, DoubleConsumer progress) {
        return detect(sample(source, channel, options, progress), options, progress);
    }

    /** Whether filters, weights or the centre of rings are still to be found. */
    static boolean leavesOpen(Options options) {
        // The library takes the gain out of filters that are said to be added, and may have to weigh them again.
        return options.detects() || isAdded(options) && !Double.isNaN(darkLevel(options))
            || options.filters().stream().anyMatch(filter -> weightOf(filter) == null || lacksCentre(filter));
    }

    /** The verdict for options that leave nothing open. */
    static Verdict given(Options options) {
        return new Verdict(options, "", false);
    }

    /** Judges a channel by its sample. */
    static Verdict on(Chunk sample, Options options, DoubleConsumer progress) {
        Report report = detect(sample, options, progress);
        return new Verdict(report.options(), report.message(), report.looksMultiplicative() && isAdded(options));
    }

    /** The planes by which a channel is judged. Of several volumes, the middle one speaks for all. */
    static Chunk sample(Source source, int channel, Options options, DoubleConsumer progress) {
        int depth = options.number("volume") != 0 ? source.slices() : source.planes();
        int first = source.planes() / depth / 2 * depth;
        try (Denoiser denoiser = new Denoiser(options)) {
            int[] sample = IntStream.of(denoiser.samplePlanes(depth)).map(plane -> first + plane).toArray();
            return source.read(channel, sample, () -> progress.accept(0));
        }
    }

    /** Which of level, fraction and alpha a filter has; null if its weight is to be estimated. */
    public static String weightOf(Filter filter) {
        return filter.values().keySet().stream().filter(name -> name.matches("level|fraction|alpha")).findFirst()
            .orElse(null);
    }

    /** The options with every filter spelled out and weighted. */
    public Options options() {
        return options;
    }

    /** What the library says; often empty. */
    public String message() {
        return message;
    }

    /** Whether the stripes scale with the brightness, yet are being subtracted. */
    public boolean looksMultiplicative() {
        return looksMultiplicative;
    }

    /** The dark level above which the filters take the stripes for a gain; NaN if they carry none. */
    public double darkLevel() {
        return darkLevel(options);
    }

    /** Whether the stripes are the same in every plane, so that the planes of a stack are solved in runs. */
    public boolean isShared() {
        return shared;
    }

    Verdict withStrength(String strength) {
        return new Verdict(options.withOption("strength", strength), message, looksMultiplicative);
    }

    private static Report detect(Chunk sample, Options options, DoubleConsumer progress) {
        try (Denoiser denoiser = new Denoiser(options)) {
            denoiser.setProgress(progress);
            return denoiser.detect(sample.pixels(), sample.mask());
        }
    }

    private static boolean lacksCentre(Filter filter) {
        return filter.type().equals("rings") && Double.isNaN(filter.number("center_x") + filter.number("center_y"));
    }

    private static boolean isAdded(Options options) {
        return options.text("multiplicative").equals("false");
    }

    private static double darkLevel(Options options) {
        return options.filters().stream().mapToDouble(filter -> filter.number("dark")).filter(Double::isFinite)
            .findFirst().orElse(Double.NaN);
    }
}
