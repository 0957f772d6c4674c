package vsnr.imagej.stack;

import java.util.ArrayList;
import java.util.List;
import vsnr.Denoiser;
import vsnr.Options;
import vsnr.SlabPlan;

/** The planes of a channel that go to the library in one call, and those of them whose results are kept. */
final class Block {
    final Options options;
    final int start;
    final int stop;
    final int keepStart;
    final int keepStop;

    Block(Options options, int start, int stop, int keepStart, int keepStop) {
        this.options = options;
        this.start = start;
        this.stop = stop;
        this.keepStart = keepStart;
        this.keepStop = keepStop;
    }

    static Block whole(Options options, int start, int stop) {
        return new Block(options, start, stop, start, stop);
    }

    /**
     * The slabs that the library would cut the volume beginning at {@code first} into. Cutting it here instead spares
     * a copy of the whole volume, and lets a virtual stack stay on its disk.
     */
    static List<Block> slabs(Source source, int channel, int first, Options options, Runnable afterEachPlane) {
        List<Block> blocks = new ArrayList<>();
        if (options.number("memory_limit") > 0 || options.number("slab_depth") > 0) {
            SlabPlan plan = plan(source, channel, first, options, afterEachPlane);
            for (int i = 0; i < plan.starts().length; i++) {
                blocks.add(new Block(plan.options(), first + plan.starts()[i], first + plan.stops()[i],
                    first + plan.keepStarts()[i], first + plan.keepStops()[i]));
            }
        }
        if (blocks.size() < 2) {
            blocks.clear();
            blocks.add(whole(options, first, first + source.slices()));
        }
        return blocks;
    }

    boolean keeps(int plane) {
        return plane >= keepStart && plane < keepStop;
    }

    private static SlabPlan plan(Source source, int channel, int first, Options options, Runnable afterEachPlane) {
        double[] sums = new double[2 * source.slices()];
        try (Denoiser denoiser = new Denoiser(options)) {
            for (int z = 0; z < source.slices(); z++) {
                Source.Chunk chunk = source.read(channel, first + z, first + z + 1);
                System.arraycopy(denoiser.measure(chunk.pixels(), chunk.mask()), 0, sums, 2 * z, 2);
                afterEachPlane.run();
            }
            return denoiser.planSlabs(source.image.getWidth(), source.image.getHeight(), sums);
        }
    }
}
