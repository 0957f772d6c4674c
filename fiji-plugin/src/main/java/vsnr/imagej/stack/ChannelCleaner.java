package vsnr.imagej.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import vsnr.Denoiser;
import vsnr.PixelType;
import vsnr.Pixels;
import vsnr.Report;

/** Cleans one channel a block at a time, as its planes are asked for, and holds only the latest block. */
final class ChannelCleaner implements AutoCloseable {
    final Verdict verdict;
    private final Source source;
    private final int channel;
    private final Request request;
    private final int planesAtOnce;
    private final List<Block> slabs = new ArrayList<>();
    private Denoiser denoiser;
    private Block block;
    private Pixels result;
    private Pixels noise;
    private Pixels[] components;
    private Report slowest;

    ChannelCleaner(Source source, int channel, Request request, Verdict verdict, int planesAtOnce) {
        this.source = source;
        this.channel = channel;
        this.request = request;
        this.verdict = verdict;
        this.planesAtOnce = planesAtOnce;
    }

    /** Solves the block that holds a plane, unless it is at hand. {@code progress} gets the planes done in it. */
    void prepare(int plane, DoubleConsumer progress) {
        if (block != null && block.keeps(plane)) {
            return;
        }
        block = null;
        result = null;
        noise = null;
        components = null;
        Runnable poll = () -> progress.accept(0);
        Block next = request.isVolume() ? slabOf(plane, poll)
            : verdict.isShared() ? Block.runOf(source, plane, verdict.options())
            : Block.whole(verdict.options(), plane, Math.min(plane + planesAtOnce, source.planes()));
        solve(next, source.read(channel, IntStream.range(next.start, next.stop).toArray(), poll),
            done -> progress.accept(done * (next.keepStop - plane)));
        block = next;
        // A volume's or a run's working memory is large, and must not be held while another channel takes its turn.
        if (request.isVolume() || verdict.isShared() || next.stop == source.planes()) {
            close();
        }
    }

    Object result(int plane) {
        return result.plane(plane - block.start);
    }

    Object noise(int plane) {
        return noise.plane(plane - block.start);
    }

    /** Zeros for a filter that only other channels have. */
    Object component(int filter, int plane) {
        return filter < components.length ? components[filter].plane(plane - block.start)
            : new float[(int) source.area()];
    }

    /** The report of the block that took the most iterations; null before the first. */
    Report slowest() {
        return slowest;
    }

    @Override
    public void close() {
        if (denoiser != null) {
            denoiser.close();
            denoiser = null;
        }
    }

    private Block slabOf(int plane, Runnable poll) {
        if (slabs.stream().noneMatch(slab -> slab.keeps(plane))) {
            slabs.clear();
            slabs.addAll(Block.slabs(source, channel, plane - plane % source.slices(), verdict.options(), poll));
        }
        return slabs.stream().filter(slab -> slab.keeps(plane)).findFirst().get();
    }

    private void solve(Block next, Source.Chunk chunk, DoubleConsumer progress) {
        Pixels input = chunk.pixels();
        result = input.blank(request.wants(Output.FLOAT) ? PixelType.FLOAT32 : input.type());
        noise = request.wants(Output.NOISE) ? input.blank(PixelType.FLOAT32) : null;
        components = new Pixels[request.wants(Output.COMPONENTS) ? next.options.filters().size() : 0];
        Arrays.setAll(components, filter -> input.blank(PixelType.FLOAT32));
        if (denoiser == null) {
            denoiser = new Denoiser(next.options);
        }
        denoiser.setProgress(progress);
        Report report = denoiser.decompose(input, chunk.mask(), result, noise, components);
        if (slowest == null || report.iterations() > slowest.iterations()) {
            slowest = report;
        }
    }
}
