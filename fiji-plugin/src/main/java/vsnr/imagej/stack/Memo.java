package vsnr.imagej.stack;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import vsnr.Options;

/**
 * The latest verdict and solution of each channel, so that neither the preview nor OK does the same work twice. Each is
 * kept with its options and a checksum of its pixels, and so can never stand in for other work.
 */
public final class Memo {
    private final Map<Integer, Entry<Verdict>> verdicts = new ConcurrentHashMap<>();
    private final Map<Integer, Entry<Solution>> solutions = new ConcurrentHashMap<>();
    /** The channels whose sample is known not to have changed, and need not be read again. */
    private final Set<Integer> trusted = ConcurrentHashMap.newKeySet();

    private static final class Entry<T> {
        private final String task;
        private final String pixels;
        private final T value;

        Entry(String task, String pixels, T value) {
            this.task = task;
            this.pixels = pixels;
            this.value = value;
        }
    }

    /** The verdict of a channel if it takes no work, or else null. */
    public Verdict known(int channel, Options options) {
        if (options.number("needs_detection") == 0) {
            return Verdict.given(options);
        }
        Entry<Verdict> entry = verdicts.get(channel);
        return entry != null && trusted.contains(channel) && entry.task.equals(neutral(options).format())
            ? entry.value.withStrength(options.text("strength")) : null;
    }

    /** Judges a channel, unless that has been done or the options leave nothing open. */
    public Verdict judge(Source source, int channel, Options options, DoubleConsumer progress) {
        Verdict known = known(channel, options);
        if (known != null) {
            return known;
        }
        Options neutral = neutral(options);
        Sample sample = new Sample(source, channel, neutral, progress);
        String pixels = sample.fingerprint();
        Entry<Verdict> entry = verdicts.get(channel);
        if (entry == null || !entry.task.equals(neutral.format()) || !entry.pixels.equals(pixels)) {
            entry = new Entry<>(neutral.format(), pixels, Verdict.on(sample, neutral, progress));
            verdicts.put(channel, entry);
        }
        trusted.add(channel);
        return entry.value.withStrength(options.text("strength"));
    }

    /** The solution of just this block, if it is at hand; or else null. */
    public Solution find(int channel, Block block, Chunk chunk, Request request) {
        Entry<Solution> entry = solutions.get(channel);
        return entry != null && entry.task.equals(taskOf(block)) && entry.value.serves(chunk, request)
            && entry.pixels.equals(chunk.fingerprint()) ? entry.value : null;
    }

    /** Solves a block, unless that has been done, and keeps the solution. */
    public Solution solve(int channel, Block block, Chunk chunk, Request request, DoubleConsumer progress) {
        Solution solution = find(channel, block, chunk, request);
        if (solution == null) {
            solutions.remove(channel);
            String pixels = chunk.fingerprint();
            solution = Solution.of(block, chunk, request, progress);
            solutions.put(channel, new Entry<>(taskOf(block), pixels, solution));
        }
        return solution;
    }

    /** Lets go of the solutions, which are large, of all but {@code count} channels. */
    public void keepSolutionsOf(int first, int count) {
        solutions.keySet().removeIf(channel -> channel < first || channel >= first + count);
    }

    /** Has each sample compared again before its verdict is used, since the image may have changed. */
    public void doubt() {
        trusted.clear();
    }

    /** A copy for another thread, which takes nothing on trust. */
    public Memo copy() {
        Memo copy = new Memo();
        copy.verdicts.putAll(verdicts);
        copy.solutions.putAll(solutions);
        return copy;
    }

    /** Strength plays no part in a verdict, so moving the slider costs one solve and no more. */
    private static Options neutral(Options options) {
        return options.withOption("strength", 1);
    }

    private static String taskOf(Block block) {
        return block.start + " " + block.stop + " " + block.options.format();
    }
}
