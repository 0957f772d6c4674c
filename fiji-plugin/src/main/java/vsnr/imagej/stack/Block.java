package vsnr.imagej.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import vsnr.Denoiser;
import vsnr.Options;
import vsnr.SlabPlan;

/** The planes of a channel that go to the library in one call, and those of them whose results are kept. */
public final class Block {
    final Options options;
    final int start;
    final int stop;
    final int keepStart;
    final int keepStop;
    private final int depth;

    Block(Source source, Options options, int start, int stop, int keepStart, int keepStop) {
        depth = depthOf(source, options);
        this.options = options;
        this.start = start;
        this.stop = stop;
        this.keepStart = keepStart;
        this.keepStop = keepStop;
    }

    static Block whole(Source source, Options options, int start, int stop) {
        return new Block(source, options, start, stop, start, stop);
    }

    /** The planes that the library takes for one stack: those of a volume, or else all of a channel. */
    static int depthOf(Source source, Options options) {
        return options.number("volume") != 0 ? source.slices() : source.planes();
    }

    /**
     * The slabs that the library would cut the volume beginning at {@code first} into. Cutting it here instead spares
     * a copy of the whole volume, and lets a virtual stack stay on its disk.
     */
    static List<Block> slabs(Source source, int channel, int first, Options options, Runnable afterEachPlane) {
        List<Block> blocks = new ArrayList<>();
        if (options.number("memory_limit") > 0 || options.number("slab_depth") > 0) {
            blocks.addAll(of(source, plan(source, channel, first, options, afterEachPlane), first));
        }
        if (blocks.size() < 2) {
            blocks.clear();
            blocks.add(whole(source, options, first, first + source.slices()));
        }
        return blocks;
    }

    /** What a preview of a plane solves: the plane, its run, or at most {@code slices} of the volume around it. */
    public static Block around(Source source, int plane, Verdict verdict, int slices) {
        if (verdict.options().number("volume") == 0) {
            return verdict.isShared() ? runOf(source, plane, verdict.options())
                : whole(source, verdict.options(), plane, plane + 1);
        }
        int depth = Math.min(slices, source.slices());
        int slice = plane % source.slices();
        int first = plane - slice + Math.max(0, Math.min(slice - depth / 2, source.slices() - depth));
        return whole(source, verdict.options(), first, first + depth);
    }

    /** The planes that the library solves together with this one, if the filters join planes. */
    static Block runOf(Source source, int plane, Options options) {
        try (Denoiser denoiser = new Denoiser(options)) {
            SlabPlan plan =
                denoiser.planSlabs(source.image.getWidth(), source.image.getHeight(), new double[2 * source.planes()]);
            return of(source, plan, 0).stream().filter(run -> run.keeps(plane)).findFirst().get();
        }
    }

    /** Its planes of a channel. {@code afterEachPlane} may throw to stop a slow disk. */
    public Chunk read(Source source, int channel, Runnable afterEachPlane) {
        return source.read(channel, IntStream.range(start, stop).toArray(), afterEachPlane);
    }

    /** Tells a denoiser where in their stack its planes lie. */
    void place(Denoiser denoiser) {
        int first = start / depth * depth;
        denoiser.setPlace(depth, start - first, keepStart - first, keepStop - first);
    }

    /** The planes whose results are kept. */
    public IntStream kept() {
        return IntStream.range(keepStart, keepStop);
    }

    boolean keeps(int plane) {
        return plane >= keepStart && plane < keepStop;
    }

    private static List<Block> of(Source source, SlabPlan plan, int first) {
        int[] starts = plan.starts();
        int[] stops = plan.stops();
        int[] keepStarts = plan.keepStarts();
        int[] keepStops = plan.keepStops();
        List<Block> blocks = new ArrayList<>();
        for (int i = 0; i < starts.length; i++) {
            blocks.add(new Block(source, plan.options(), first + starts[i], first + stops[i], first + keepStarts[i],
                first + keepStops[i]));
        }
        return blocks;
    }

    private static SlabPlan plan(Source source, int channel, int first, Options options, Runnable afterEachPlane) {
        double[] sums = new double[2 * source.slices()];
        try (Denoiser denoiser = new Denoiser(options)) {
            for (int z = 0; z < source.slices(); z++) {
                Chunk chunk = source.read(channel, first + z, first + z + 1);
                System.arraycopy(denoiser.measure(chunk.pixels(), chunk.mask()), 0, sums, 2 * z, 2);
                afterEachPlane.run();
            }
            return denoiser.planSlabs(source.image.getWidth(), source.image.getHeight(), sums);
        }
    }
}
