package vsnr.imagej.dialog;

import ij.ImagePlus;
import ij.gui.Roi;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import vsnr.Options;
import vsnr.imagej.stack.Block;
import vsnr.imagej.stack.Chunk;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Solution;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** Computes previews on a thread of its own. A new one cancels the last, and only the latest is ever heard of. */
final class Previewer {
    /** In 3D, the preview solves this many slices around the current one, and is only near the real result. */
    private static final int SLICES = 8;
    /** The visible part goes first if the whole is this many times as large. */
    private static final int PART_SAVING = 3;
    /** Pixels around the visible part that keep its borders out of sight, beyond what the filters need. */
    private static final int MARGIN = 16;

    private final ExecutorService worker = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "VSNR preview");
        thread.setDaemon(true);
        return thread;
    });
    private final AtomicInteger latest = new AtomicInteger();
    private final ImagePlus image;
    private final Listener listener;
    private final Memo memo = new Memo();

    /** Is called on Swing's thread. */
    interface Listener {
        /** The plane that is about to be solved. */
        void onInput(Source source, int channel, int plane, Picture before);

        void onProgress(double done);

        /** The verdict of each channel so far; null where there is none yet. */
        void onVerdicts(List<Verdict> verdicts);

        void onPreview(Preview preview);

        void onFailure(String message);
    }

    Previewer(ImagePlus image, Listener listener) {
        this.image = image;
        this.listener = listener;
    }

    /** Previews the plane on display, of which {@code visible} is in view, and then judges the other channels. */
    void start(Request request, Rectangle visible) {
        int ticket = latest.incrementAndGet();
        Roi roi = image.getRoi() == null ? null : (Roi) image.getRoi().clone();
        worker.execute(() -> {
            try {
                if (ticket == latest.get()) {
                    new Run(ticket, new Source(image, roi), request.withOutput(Output.NOISE)).compute(visible);
                }
            } catch (UncheckedIOException e) {
                tell(ticket, () -> listener.onFailure(e.getCause().getMessage()));
            } catch (RuntimeException e) {
                tell(ticket, () -> listener.onFailure(e.getMessage() == null ? e.toString() : e.getMessage()));
            } catch (OutOfMemoryError e) {
                memo.keepSolutionsOf(0, 0);
                tell(ticket, () -> listener.onFailure("ImageJ has too little memory left for a preview"));
            }
        });
    }

    void cancel() {
        latest.incrementAndGet();
    }

    /** Has the image judged again if its pixels or its selection turn out to have changed. */
    void doubtVerdicts() {
        worker.execute(memo::doubt);
    }

    /** The work that is finished. */
    Memo finished() {
        return memo.copy();
    }

    void close() {
        cancel();
        worker.shutdown();
    }

    private void tell(int ticket, Runnable news) {
        EventQueue.invokeLater(() -> {
            if (ticket == latest.get()) {
                news.run();
            }
        });
    }

    /** One preview, from the input to the last verdict. */
    private final class Run {
        private final int ticket;
        private final Source source;
        private final Request request;
        private final int first;
        private final int plane;
        private final Rectangle whole;
        private final List<Verdict> verdicts = new ArrayList<>();
        private final List<Block> blocks = new ArrayList<>();
        private final List<Chunk> chunks = new ArrayList<>();

        Run(int ticket, Source source, Request request) {
            this.ticket = ticket;
            this.source = source;
            this.request = request;
            first = source.currentChannel();
            plane = source.currentPlane();
            whole = new Rectangle(image.getWidth(), image.getHeight());
        }

        void compute(Rectangle visible) {
            Object[] bands = eachBand(band -> source.read(first + band, plane, plane + 1).pixels().plane(0)).toArray();
            Picture before = new Picture(source.processorOf(bands, whole.width, whole.height), whole);
            tell(ticket, () -> listener.onInput(source, first, plane, before));
            memo.keepSolutionsOf(first, source.bands());
            for (int c = 0; c < source.channels(); c++) {
                verdicts.add(memo.known(c, optionsOf(c)));
            }
            tellVerdicts();
            for (int c = first; c < first + source.bands(); c++) {
                judge(c, this::progress);
                blocks.add(Block.around(source, plane, verdicts.get(c), SLICES));
                chunks.add(blocks.get(c - first).read(source, c, () -> progress(0)));
            }
            Rectangle part = partAround(visible);
            if (!part.isEmpty() && (long) PART_SAVING * part.width * part.height <= source.area()
                && eachBand(band -> memo.find(first + band, blocks.get(band), chunks.get(band), request))
                    .contains(null)) {
                showPart(part);
            }
            show(whole, band -> memo.solve(first + band, blocks.get(band), chunks.get(band), request, this::progress));
            for (int c = 0; c < source.channels(); c++) {
                judge(c, done -> stopIfStale());
            }
        }

        private void judge(int channel, DoubleConsumer progress) {
            if (verdicts.get(channel) == null) {
                verdicts.set(channel, memo.judge(source, channel, optionsOf(channel), progress));
                tellVerdicts();
            }
        }

        private void tellVerdicts() {
            List<Verdict> soFar = new ArrayList<>(verdicts);
            tell(ticket, () -> listener.onVerdicts(soFar));
        }

        private void showPart(Rectangle part) {
            try {
                show(part, band -> Solution.of(blocks.get(band), chunks.get(band).crop(part), request, this::progress));
            } catch (IllegalArgumentException e) {
                // A part may not meet a fraction that the whole does. If the whole fails too, that is reported.
            }
        }

        private void show(Rectangle part, IntFunction<Solution> solver) {
            Preview preview = new Preview(source, plane, eachBand(solver), part);
            if (request.isVolume() && SLICES < source.slices()) {
                preview.notes.add("This 3D preview sees " + SLICES + " slices only.");
            }
            tell(ticket, () -> listener.onPreview(preview));
        }

        /** The visible part, and as much around it as the filters reach. */
        private Rectangle partAround(Rectangle visible) {
            Rectangle part = new Rectangle(visible);
            part.grow(reach("reach_x", whole.width), reach("reach_y", whole.height));
            return part.intersection(whole);
        }

        private int reach(String name, int most) {
            return MARGIN + (int) Math.min(most, verdicts.subList(first, first + source.bands()).stream()
                .flatMap(verdict -> verdict.options().filters().stream())
                .mapToDouble(filter -> filter.number(name)).max().orElse(most));
        }

        private Options optionsOf(int channel) {
            return request.forChannel(channel).optionsFor(image.getCalibration());
        }

        private <T> List<T> eachBand(IntFunction<T> work) {
            return IntStream.range(0, source.bands()).mapToObj(work).collect(Collectors.toList());
        }

        private void progress(double done) {
            stopIfStale();
            tell(ticket, () -> listener.onProgress(done));
        }

        private void stopIfStale() {
            if (ticket != latest.get()) {
                throw new CancellationException();
            }
        }
    }
}
