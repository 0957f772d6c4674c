package vsnr.imagej.dialog;

import ij.ImagePlus;
import ij.gui.Roi;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import vsnr.Filter;
import vsnr.Options;
import vsnr.imagej.stack.Block;
import vsnr.imagej.stack.Chunk;
import vsnr.imagej.stack.Marks;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Solution;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** Computes previews, of which a new one cancels the last. */
final class Previewer {
    /** In 3D, the preview solves this many slices around the current one, and is only near the real result. */
    static final int SLICES = 8;
    /** The visible part goes first if the whole is this many times as large. */
    private static final int PART_SAVING = 3;
    /** Pixels around the visible part that keep its borders out of sight, beyond what the filters need. */
    private static final int MARGIN = 16;

    private final Worker worker;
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
        worker = new Worker(message -> {
            // The failure may have been for want of memory.
            memo.keepSolutionsOf(0, 0);
            listener.onFailure(message);
        });
    }

    /**
     * Previews the plane on display, of which {@code visible} is in view, and then judges the other channels. The noise
     * is that of the filter {@code alone}, or of all for -1.
     */
    void start(Request request, Marks marks, Rectangle visible, int alone) {
        Roi roi = image.getRoi() == null ? null : (Roi) image.getRoi().clone();
        Request wanted = request.withOutput(Output.NOISE).withOutput(Output.FIGURES);
        worker.start(ticket -> new Run(ticket, new Source(image, roi).marked(marks),
            alone < 0 ? wanted : wanted.withOutput(Output.COMPONENTS), alone).compute(visible));
    }

    /** What complete options make of the visible part of a plane on display, or of more. Nothing is kept. */
    static Picture sketch(Source source, int plane, Options options, Rectangle visible, Worker.Ticket ticket) {
        Rectangle part = partAround(visible, source, options.filters());
        Request request = new Request(options, EnumSet.of(Output.NOISE));
        List<Solution> bands = new ArrayList<>();
        for (int c = source.currentChannel(); bands.size() < source.bands(); c++) {
            Verdict verdict = new Memo().judge(source, c, source.optionsOf(request), ticket::poll);
            Block block = Block.around(source, plane, verdict, SLICES);
            bands.add(Solution.of(block, block.read(source, c, ticket::stopIfStale).crop(part), request, ticket::poll));
        }
        return new Preview(source, plane, bands, part, -1).after;
    }

    void cancel() {
        worker.cancel();
    }

    /** Has the image judged again if its pixels or its selection turn out to have changed. */
    void doubtVerdicts() {
        worker.between(memo::doubt);
    }

    /** The work that is finished. */
    Memo finished() {
        return memo.copy();
    }

    void close() {
        worker.close();
    }

    /** The visible part, and as much around it as the filters reach. Without any, the whole plane takes no time. */
    private static Rectangle partAround(Rectangle visible, Source source, List<Filter> filters) {
        Rectangle whole = new Rectangle(source.image().getWidth(), source.image().getHeight());
        Rectangle part = new Rectangle(visible);
        part.grow(reach(filters, "reach_x", whole.width), reach(filters, "reach_y", whole.height));
        return part.intersection(whole);
    }

    private static int reach(List<Filter> filters, String name, int most) {
        double farthest = filters.stream().mapToDouble(each -> each.number(name)).max().orElse(most);
        return MARGIN + (int) Math.min(most, farthest);
    }

    /** One preview, from the input to the last verdict. */
    private final class Run {
        private final Worker.Ticket ticket;
        private final int alone;
        private final Source source;
        private final Request request;
        private final int first;
        private final int plane;
        private final Rectangle whole;
        private final List<Verdict> verdicts = new ArrayList<>();
        private final List<Block> blocks = new ArrayList<>();
        private final List<Chunk> chunks = new ArrayList<>();

        Run(Worker.Ticket ticket, Source source, Request request, int alone) {
            this.alone = alone;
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
            ticket.tell(() -> listener.onInput(source, first, plane, before));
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
            Rectangle part = partAround(visible, source, verdicts.subList(first, first + source.bands()).stream()
                .flatMap(verdict -> verdict.options().filters().stream()).collect(Collectors.toList()));
            if (!part.isEmpty() && (long) PART_SAVING * part.width * part.height <= source.area()
                && eachBand(band -> memo.find(first + band, blocks.get(band), chunks.get(band), request))
                    .contains(null)) {
                showPart(part);
            }
            show(whole, band -> memo.solve(first + band, blocks.get(band), chunks.get(band), request, this::progress));
            for (int c = 0; c < source.channels(); c++) {
                judge(c, ticket::poll);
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
            ticket.tell(() -> listener.onVerdicts(soFar));
        }

        private void showPart(Rectangle part) {
            try {
                show(part, band -> Solution.of(blocks.get(band), chunks.get(band).crop(part), request, this::progress));
            } catch (IllegalArgumentException e) {
                // A part may not meet a fraction that the whole does. If the whole fails too, that is reported.
            }
        }

        private void show(Rectangle part, IntFunction<Solution> solver) {
            Preview preview = new Preview(source, plane, eachBand(solver), part, alone);
            if (request.isVolume() && SLICES < source.slices()) {
                preview.notes.add("This 3D preview sees " + SLICES + " slices only.");
            }
            ticket.tell(() -> listener.onPreview(preview));
        }

        private Options optionsOf(int channel) {
            return source.optionsOf(request.forChannel(channel));
        }

        private <T> List<T> eachBand(IntFunction<T> work) {
            return IntStream.range(0, source.bands()).mapToObj(work).collect(Collectors.toList());
        }

        private void progress(double done) {
            ticket.stopIfStale();
            ticket.tell(() -> listener.onProgress(done));
        }
    }
}
