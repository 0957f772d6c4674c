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

    /** Judges a channel, unless the options leave nothing open. */
    public static Verdict of(Source source, int channel, Options options, DoubleConsumer progress) {
        // The library takes the gain out of filters that are said to be added, and may have to weigh them again.
        boolean added = options.text("multiplicative").equals("false");
        if (!options.detects() && !(added && !Double.isNaN(darkLevel(options)))
            && options.filters().stream().allMatch(filter -> weightOf(filter) != null)) {
            return new Verdict(options, "", false);
        }
        Report report = detect(source, channel, options, progress);
        return new Verdict(report.options(), report.message(), report.looksMultiplicative() && added);
    }

    /** Detects on a sample of a channel's planes. Of several volumes, the middle one speaks for all. */
    public static Report detect(Source source, int channel, Options options, DoubleConsumer progress) {
        int depth = options.number("volume") != 0 ? source.slices() : source.planes();
        int first = source.planes() / depth / 2 * depth;
        try (Denoiser denoiser = new Denoiser(options)) {
            int[] sample = IntStream.of(denoiser.samplePlanes(depth)).map(plane -> first + plane).toArray();
            Source.Chunk chunk = source.read(channel, sample, () -> progress.accept(0));
            denoiser.setProgress(progress);
            return denoiser.detect(chunk.pixels(), chunk.mask());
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

    private static double darkLevel(Options options) {
        return options.filters().stream().mapToDouble(filter -> filter.number("dark")).filter(Double::isFinite)
            .findFirst().orElse(Double.NaN);
    }
}
