package vsnr.imagej.stack;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import vsnr.PixelType;
import vsnr.PlaneFigures;
import vsnr.Report;

/** The images that a request gives, all in memory and none shown. */
public final class Outcome {
    /** Enough for the library to spread small planes over its threads, and little beside the image itself. */
    private static final long PIXELS_AT_ONCE = 1 << 23;

    private final ImagePlus result;
    private final ImagePlus noise;
    private final List<ImagePlus> components = new ArrayList<>();
    private final List<Report> reports;
    private final List<String> messages;
    private final PlaneFigures[][] figures;

    /** Cleans the whole image. */
    public Outcome(Source source, Request request, DoubleConsumer progress) {
        this(source, request, new Memo(), progress);
    }

    /** The same, without doing again what the {@code memo} holds. */
    public Outcome(Source source, Request request, Memo memo, DoubleConsumer progress) {
        requireMemory(source, request, 0);
        figures = new PlaneFigures[source.channels()][source.planes()];
        int planesAtOnce = (int) Math.max(1, PIXELS_AT_ONCE / source.area());
        try (Cleaner cleaner = new Cleaner(source, request, planesAtOnce, memo, progress)) {
            int filters = request.wants(Output.COMPONENTS) ? cleaner.filterCount() : 0;
            requireMemory(source, request, filters);
            // By output (result, noise, then components), channel and plane.
            Object[][][] kept = new Object[2 + filters][source.channels()][source.planes()];
            for (int c = 0; c < source.channels(); c++) {
                for (int p = 0; p < source.planes(); p++) {
                    kept[0][c][p] = cleaner.result(c, p);
                    kept[1][c][p] = request.wants(Output.NOISE) ? cleaner.noise(c, p) : null;
                    figures[c][p] = request.wants(Output.FIGURES) ? cleaner.figures(c, p) : null;
                    for (int f = 0; f < filters; f++) {
                        kept[2 + f][c][p] = cleaner.component(f, c, p);
                    }
                }
            }
            String title = source.image.getTitle();
            Layout ofNoise = new Layout(source, Layout.Kind.NOISE);
            result = cleaner.stamp(Layout.ofResult(source, request).inMemory("vsnr_" + title, (c, p) -> kept[0][c][p]));
            noise = request.wants(Output.NOISE)
                ? cleaner.stamp(ofNoise.inMemory("vsnr_noise_" + title, (c, p) -> kept[1][c][p])) : null;
            for (int f = 0; f < filters; f++) {
                Object[][] planes = kept[2 + f];
                components.add(cleaner.stamp(
                    ofNoise.inMemory("vsnr_component" + (f + 1) + "_" + title, (c, p) -> planes[c][p])));
            }
            reports = cleaner.reports();
            messages = cleaner.messages();
        }
    }

    /** The cleaned image. */
    public ImagePlus result() {
        return result;
    }

    /** The removed noise; null unless it was asked for. */
    public ImagePlus noise() {
        return noise;
    }

    /** The noise of each filter; none unless they were asked for. */
    public List<ImagePlus> components() {
        return components;
    }

    /** For each channel, the report of the planes that took the most iterations. */
    public List<Report> reports() {
        return reports;
    }

    /** By channel and plane; they are null unless they were asked for. */
    public PlaneFigures[][] figures() {
        return figures;
    }

    /** What the user should be told. */
    public List<String> messages() {
        return messages;
    }

    /** Refuses at once what would otherwise fill Java's heap, and with it everything else that is open. */
    private static void requireMemory(Source source, Request request, int components) {
        int bytes = request.wants(Output.FLOAT) || source.type() == PixelType.FLOAT32 ? Float.BYTES
            : source.image.getBitDepth() == Byte.SIZE ? 1 : source.bands() == 1 ? Short.BYTES : 3;
        int floats = components + (request.wants(Output.NOISE) ? 1 : 0);
        long needed = source.area() * source.planes() * source.channels() * (bytes + Float.BYTES * floats);
        if (needed > freeHeap()) {
            System.gc();
        }
        if (needed > freeHeap()) {
            throw new IllegalArgumentException("the results need " + (needed >> 20) + " MB, and ImageJ has "
                + (freeHeap() >> 20) + " MB free; use VSNR Batch, which writes them to disk plane by plane, "
                + "or raise the limit in Edit>Options>Memory & Threads");
        }
    }

    private static long freeHeap() {
        Runtime runtime = Runtime.getRuntime();
        return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    }
}
