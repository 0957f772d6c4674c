package vsnr.imagej.stack;

import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import vsnr.Filter;
import vsnr.Finding;
import vsnr.Options;
import vsnr.Report;
import vsnr.Suggestion;

/** The filters and weights for all planes of one channel, and what the user should know about them. */
public final class Verdict {
    /** The options that the findings answer. */
    final Options asked;
    private final Options options;
    private final List<Finding> findings;
    private final boolean shared;

    private Verdict(Options asked, Options options, List<Finding> findings) {
        this.asked = asked;
        this.options = options;
        this.findings = findings;
        shared = options.number("joins_planes") != 0 && options.number("volume") == 0;
    }

    /** Detects on a sample of a channel's planes. */
    public static Report detect(Source source, int channel, Options options, DoubleConsumer progress) {
        return new Sample(source, channel, options, progress).detect(progress);
    }

    /** Other ways to clean a channel, from the planes by which it is judged. */
    public static List<Suggestion> suggest(Source source, int channel, Options options, DoubleConsumer progress) {
        return new Sample(source, channel, options, progress).suggest(progress);
    }

    /** The verdict for options that leave nothing open. */
    static Verdict given(Options options) {
        return new Verdict(options, options, Collections.emptyList());
    }

    /** Judges a channel by its sample. */
    static Verdict on(Sample sample, Options options, DoubleConsumer progress) {
        Report report = sample.detect(progress);
        return new Verdict(options, report.options(), report.findings());
    }

    /** The options with every filter spelled out and weighted. */
    public Options options() {
        return options;
    }

    /** The filters that act in a plane of its source, without their ranges of planes. */
    public List<Filter> filtersIn(Source source, int plane) {
        int depth = Block.depthOf(source, options);
        // A range's open end is NaN, and a range that was found in a stack of another depth does not count.
        return options.filters().stream().filter(each -> Math.abs(each.number("of_planes") - depth) > 0
                || !(plane % depth < each.number("first_plane") || plane % depth > each.number("last_plane")))
            .map(each -> each.withOption("growth", "auto").withOption("first_plane", "auto")
                .withOption("last_plane", "auto")).collect(Collectors.toList());
    }

    /** What the library says of it. */
    public List<Finding> findings() {
        return findings;
    }

    /** Whether the filters join planes, so that the planes of a stack are solved in runs. */
    public boolean isShared() {
        return shared;
    }

    Verdict withStrength(String strength) {
        return new Verdict(asked, options.withOption("strength", strength), findings);
    }
}
