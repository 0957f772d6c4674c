package vsnr.imagej.stack;

import java.util.function.Consumer;
import vsnr.Review;

/** Takes a {@link Cleaner}'s results, and writes what they need of a {@link Review}'s journal as it goes. */
public final class Account {
    private final Cleaner cleaner;
    private final Source source;
    private final String title;
    private final Consumer<String> journal;
    /** For each channel, the latest block that the journal has. */
    private final Block[] noted;

    /** The cleaner's request must want {@link Output#FIGURES}. The review calls the image by {@code title}. */
    public Account(Cleaner cleaner, Source source, String title, Consumer<String> journal) {
        this.cleaner = cleaner;
        this.source = source;
        this.title = title;
        this.journal = journal;
        noted = new Block[source.channels()];
        for (int c = 0; c < noted.length; c++) {
            String channel = name(c);
            Verdict verdict = cleaner.verdict(c);
            journal.accept(Review.settings(title, channel, verdict.options(), source.planes()));
            verdict.findings().forEach(finding -> journal.accept(Review.finding(title, channel, finding)));
        }
    }

    /** As {@link Cleaner#result}. */
    public Object result(int channel, int plane) {
        Solution solution = cleaner.prepare(channel, plane);
        Block block = solution.block;
        if (noted[channel] != block) {
            noted[channel] = block;
            journal.accept(Review.record(title, name(channel), solution.report(), block.start, block.keepStart,
                block.keepStop));
            if (block.keeps(source.planes() / 2)) {
                journal.accept(Review.picture(title, name(channel), solution.report(), block.start));
            }
        }
        return solution.result(plane);
    }

    private String name(int channel) {
        return source.channels() == 1 ? "" : source.channelName(channel);
    }
}
