package vsnr.imagej.stack;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.DoubleConsumer;
import vsnr.Denoiser;
import vsnr.Options;
import vsnr.PixelType;
import vsnr.Pixels;
import vsnr.PlaneFigures;
import vsnr.Report;

/** What the library made of one block: the result, and the other outputs that were asked for. */
public final class Solution {
    final Block block;
    private final Pixels result;
    private final Pixels noise;
    private final Pixels[] components;
    private final Report report;

    /** Solves the planes of a block, with a denoiser that has the block's options. */
    Solution(Denoiser denoiser, Block block, Chunk chunk, Request request, DoubleConsumer progress) {
        this.block = block;
        Pixels input = chunk.pixels();
        result = input.blank(resultType(chunk, request));
        noise = request.wants(Output.NOISE) ? input.blank(PixelType.FLOAT32) : null;
        components = new Pixels[componentCount(request)];
        Arrays.setAll(components, filter -> input.blank(PixelType.FLOAT32));
        denoiser.setProgress(progress);
        denoiser.setFigures(request.wants(Output.FIGURES));
        block.place(denoiser);
        report = denoiser.decompose(input, chunk.mask(), result, noise, components);
        chunk.avoidAnnotations(result);
    }

    /** Solves the planes of a block, or a part of each. */
    public static Solution of(Block block, Chunk chunk, Request request, DoubleConsumer progress) {
        try (Denoiser denoiser = new Denoiser(block.options)) {
            return new Solution(denoiser, block, chunk, request, progress);
        }
    }

    /** One plane of the result, counted in the channel. */
    public Object result(int plane) {
        return result.plane(plane - block.start);
    }

    /** The same in a given type, rounded and clamped as the library does it. */
    public Object result(int plane, PixelType type) {
        if (type == result.type()) {
            return result(plane);
        }
        Pixels exact = Pixels.of(result.type(), result.width(), result.height(), result(plane));
        Pixels rounded = exact.blank(type);
        try (Denoiser copier = new Denoiser(new Options().withFilters(Collections.emptyList())
            .withOption("strength", 0))) {
            copier.denoise(exact, rounded);
        }
        return rounded.plane(0);
    }

    /** One plane of the noise, if it was asked for. */
    public float[] noise(int plane) {
        return (float[]) noise.plane(plane - block.start);
    }

    /** One plane's figures, if they were asked for. */
    public PlaneFigures figures(int plane) {
        return report.planes().get(plane - block.start);
    }

    /** How the solve went. */
    public Report report() {
        return report;
    }

    /** Zeros for a filter that only other channels have. */
    public float[] component(int filter, int plane) {
        return filter < components.length ? (float[]) components[filter].plane(plane - block.start)
            : new float[result.width() * result.height()];
    }

    /** Whether it has every output of a request. */
    boolean serves(Chunk chunk, Request request) {
        return result.type() == resultType(chunk, request) && (noise != null || !request.wants(Output.NOISE))
            && components.length >= componentCount(request)
            && (!report.planes().isEmpty() || !request.wants(Output.FIGURES));
    }

    private int componentCount(Request request) {
        return request.wants(Output.COMPONENTS) ? block.options.filters().size() : 0;
    }

    private static PixelType resultType(Chunk chunk, Request request) {
        return request.wants(Output.FLOAT) ? PixelType.FLOAT32 : chunk.pixels().type();
    }
}
