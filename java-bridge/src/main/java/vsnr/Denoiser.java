package vsnr;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * Removes noise with one set of options, and keeps its threads, plans and memory from call to call until it is closed.
 * Calls on one denoiser take turns; use one for each thread to work side by side.
 *
 * <p>No call changes its input, and one that fails leaves its outputs as they were. Outputs have the input's size and
 * any type; integers are rounded and clamped, never rescaled. A mask is null, or has the input's size or one plane,
 * and is 0 at the pixels to leave out. Those, and NaN and infinite pixels, come back unchanged. With the option
 * marks, a 2 in the mask protects a pixel, and a 3 has it repaired.
 */
public final class Denoiser implements AutoCloseable {
    private volatile long handle;
    private DoubleConsumer listener;
    private Object callback;
    private Throwable listenerFailure;

    /** Prepares to work with these options. */
    public Denoiser(Options options) {
        try (OptionsHandle given = OptionsHandle.of(options)) {
            handle = Library.callForPointer("denoiser_create", given.address);
        }
    }

    /**
     * Has {@code progress} called on the caller's thread, several times a second, with the share done from 0 to 1.
     * Whatever it throws stops the call and comes out of it. Null removes it.
     */
    public synchronized void setProgress(DoubleConsumer progress) {
        if (callback == null) {
            Object created = Library.foreign().progress(this::notifyListener);
            Library.call("denoiser_set_progress", open(), created, 0L);
            callback = created;
        }
        listener = progress;
    }

    /** Whether cleaning also measures {@link Report#planes}, which takes a few milliseconds a plane. */
    public synchronized void setFigures(boolean wanted) {
        Library.call("denoiser_set_figures", open(), wanted ? 1 : 0);
    }

    /** From any thread: makes the call that is running, if any, throw a CancellationException. */
    public void cancel() {
        // The status is left unread, since it can only say that the denoiser was closed meanwhile.
        Library.foreign().callForInt("vsnr_denoiser_cancel", handle);
    }

    /**
     * Cleans each plane of {@code input}, or all of them as one volume. Missing filters and weights are found once for
     * the whole call, so pass one channel at a time.
     */
    public Report denoise(Pixels input, Pixels result) {
        return decompose(input, null, result, null);
    }

    /**
     * Like {@link #denoise}, with more outputs, each of which may be null. The noise is the input minus the result
     * before rounding. The components, one for each filter, sum to it.
     */
    public Report decompose(Pixels input, Pixels mask, Pixels result, Pixels noise, Pixels... components) {
        return report("decompose", Report::new, arena -> new Object[] {open(), arena.input(input), arena.input(mask),
            arena.output(result), arena.output(noise), arena.outputs(components), components.length});
    }

    /** Finds the filters and weights that {@link #denoise} would use. A clean image gives no filter. */
    public Report detect(Pixels input, Pixels mask) {
        return report("detect", Report::new, arena -> new Object[] {open(), arena.input(input), arena.input(mask)});
    }

    /** Finds up to six visibly different ways to clean the image, best first. */
    public List<Suggestion> suggest(Pixels input, Pixels mask) {
        return report("suggest", report -> report.list("suggestions", Suggestion::new),
            arena -> new Object[] {open(), arena.input(input), arena.input(mask)});
    }

    /** A cheap look at each plane, as some numbers for each. Those of all planes, in order, are a stack's survey. */
    public double[] survey(Pixels input, Pixels mask) {
        return report("survey", report -> report.series("survey"),
            arena -> new Object[] {open(), arena.input(input), arena.input(mask)});
    }

    /** The planes that detection reads in full in a stack with this survey. */
    public int[] sampleStack(double[] survey) {
        return report("sample_stack", report -> report.planes("planes"),
            arena -> new Object[] {open(), survey, (long) survey.length});
    }

    /** What {@link #detect} finds in a stack, from its survey and the planes that {@link #sampleStack} names. */
    public Report detectStack(double[] survey, Pixels sample, Pixels mask) {
        return report("detect_stack", Report::new,
            arena -> new Object[] {open(), survey, (long) survey.length, arena.input(sample), arena.input(mask)});
    }

    /** What {@link #suggest} offers for a stack, from the same. */
    public List<Suggestion> suggestStack(double[] survey, Pixels sample, Pixels mask) {
        return report("suggest_stack", report -> report.list("suggestions", Suggestion::new),
            arena -> new Object[] {open(), survey, (long) survey.length, arena.input(sample), arena.input(mask)});
    }

    /**
     * Says that the input of the next calls is the planes from {@code start} on, in a stack of {@code depth} planes.
     * Only those from {@code keepStart} up to {@code keepStop} are cleaned. With depth 0, it is the whole stack again.
     */
    public void setPlace(int depth, int start, int keepStart, int keepStop) {
        call("denoiser_set_place",
            arena -> new Object[] {open(), (long) depth, (long) start, (long) keepStart, (long) keepStop});
    }

    /** A few planes that stand for a stack of this depth, without a survey. */
    public int[] samplePlanes(int depth) {
        return report("sample_planes", report -> report.planes("planes"), arena -> new Object[] {open(), (long) depth});
    }

    /** Two numbers for each plane, for {@link #planSlabs}. */
    public double[] measure(Pixels input, Pixels mask) {
        double[] sums = new double[2 * input.depth()];
        call("measure", arena -> new Object[] {open(), arena.input(input), arena.input(mask), sums});
        return sums;
    }

    /**
     * Cuts a volume into the slabs that {@link #denoise} would use under memory_limit or slab_depth. The filters must
     * have weights already, and {@code sums} holds what {@link #measure} gives for every plane. For a stack that is
     * no volume but whose filters join planes, it gives the runs of planes, and the sums may be zeros.
     */
    public SlabPlan planSlabs(int width, int height, double[] sums) {
        long depth = sums.length / 2;
        return report("plan_slabs", SlabPlan::new,
            arena -> new Object[] {open(), (long) width, (long) height, depth, sums});
    }

    /**
     * Analyses one filter, counted from 0, on one plane or volume. {@code gamma} is the share of nonzero values in the
     * white noise behind it, and {@code points} the number of solves for the curves.
     */
    public Analysis analyze(Pixels input, int filter, double gamma, int points) {
        return report("analyze", Analysis::new,
            arena -> new Object[] {open(), arena.input(input), filter, gamma, points});
    }

    /** The closed-form solution that holds once every alpha is small enough, with the outputs of decompose. */
    public void smallAlpha(Pixels input, Pixels result, Pixels noise, Pixels... components) {
        call("small_alpha", arena -> new Object[] {open(), arena.input(input), arena.output(result),
            arena.output(noise), arena.outputs(components), components.length});
    }

    /**
     * Adds noise in the shape of the filters. The distribution is "gaussian", or "bernoulli": uniform at a share
     * {@code gamma} of the pixels. {@code sigma} is the standard deviation of the noise, or of the gain's logarithm.
     * The same seed gives the same noise. {@code noise} may be null.
     */
    public void simulate(Pixels input, String distribution, double sigma, double gamma, long seed, Pixels result,
                         Pixels noise) {
        call("simulate", arena -> new Object[] {open(), arena.input(input), distribution, sigma, gamma, seed,
            arena.output(result), arena.output(noise)});
    }

    /** Releases the threads and the memory, once a running call has ended. Closing again does nothing. */
    @Override
    public synchronized void close() {
        Library.call("denoiser_free", handle);
        handle = 0;
    }

    private long open() {
        if (handle == 0) {
            throw new IllegalStateException("the denoiser is closed; make a new one");
        }
        return handle;
    }

    private <T> T report(String function, Function<ReportHandle, T> copy, Function<Arena, Object[]> arguments) {
        long[] address = new long[1];
        try {
            call(function, arena -> Library.append(arguments.apply(arena), address));
            return copy.apply(new ReportHandle(address[0]));
        } finally {
            Library.call("report_free", address[0]);
        }
    }

    private synchronized void call(String function, Function<Arena, Object[]> arguments) {
        try (Arena arena = new Arena()) {
            try {
                Library.call(function, arguments.apply(arena));
            } finally {
                rethrowListenerFailure();
            }
            arena.fetchOutputs();
        }
    }

    /** Nothing may be thrown through the native frames, so it is kept and the call cancelled. */
    private int notifyListener(double done) {
        try {
            if (listener != null && listenerFailure == null) {
                listener.accept(done);
            }
        } catch (Throwable e) {
            listenerFailure = e;
        }
        return listenerFailure == null ? 0 : 1;
    }

    /** Groovy and Jython throw checked exceptions without declaring them, so any kind passes as it is. */
    @SuppressWarnings("unchecked")
    private <E extends Throwable> void rethrowListenerFailure() throws E {
        Throwable failure = listenerFailure;
        listenerFailure = null;
        if (failure != null) {
            throw (E) failure;
        }
    }
}
