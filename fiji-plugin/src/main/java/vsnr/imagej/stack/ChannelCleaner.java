package vsnr.imagej.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import vsnr.Denoiser;
import vsnr.Report;

/** Cleans one channel a block at a time, as its planes are asked for, and holds only the latest block. */
final class ChannelCleaner implements AutoCloseable {
    final Verdict verdict;
    private final Source source;
    private final int channel;
    private final Request request;
    private final int planesAtOnce;
    private final Memo memo;
    private final List<Block> slabs = new ArrayList<>();
    private Denoiser denoiser;
    private Solution solution;
    private Report slowest;

    ChannelCleaner(Source source, int channel, Request request, Verdict verdict, int planesAtOnce, Memo memo) {
        this.source = source;
        this.channel = channel;
        this.request = request;
        this.verdict = verdict;
        this.planesAtOnce = planesAtOnce;
        this.memo = memo;
    }

    /** Solves the block that holds a plane, unless it is at hand. {@code progress} gets the planes done in it. */
    Solution prepare(int plane, DoubleConsumer progress) {
        if (solution != null && solution.block.keeps(plane)) {
            return solution;
        }
        solution = null;
        Runnable poll = () -> progress.accept(0);
        Block next = request.isVolume() ? slabOf(plane, poll)
            : verdict.isShared() ? Block.runOf(source, plane, verdict.options())
            : Block.whole(source, verdict.options(), plane, Math.min(plane + planesAtOnce, source.planes()));
        solve(next, next.read(source, channel, poll), done -> progress.accept(done * (next.keepStop - plane)));
        // A volume's or a run's working memory is large, and must not be held while another channel takes its turn.
        if (request.isVolume() || verdict.isShared() || next.stop == source.planes()) {
            close();
        }
        return solution;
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

    private void solve(Block next, Chunk chunk, DoubleConsumer progress) {
        solution = memo.find(channel, next, chunk, request);
        if (solution == null) {
            if (denoiser == null) {
                denoiser = new Denoiser(next.options);
            }
            solution = new Solution(denoiser, next, chunk, request, progress);
        }
        Report report = solution.report();
        if (slowest == null || report.iterations() > slowest.iterations()) {
            slowest = report;
        }
    }
}
