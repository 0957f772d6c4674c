package vsnr.imagej.dialog;

import ij.ImagePlus;
import ij.gui.Roi;
import java.awt.EventQueue;
import java.awt.image.BufferedImage;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import vsnr.Denoiser;
import vsnr.Options;
import vsnr.PixelType;
import vsnr.Pixels;
import vsnr.imagej.stack.Block;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** Computes previews on a thread of its own. A new one cancels the last, and only the latest is ever heard of. */
final class Previewer {
    /** In 3D, the preview solves this many slices around the current one, and is only near the real result. */
    private static final int SLICES = 8;

    private final ExecutorService worker = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "VSNR preview");
        thread.setDaemon(true);
        return thread;
    });
    private final AtomicInteger latest = new AtomicInteger();
    private final ImagePlus image;
    private final Listener listener;
    /** By channel, for the options in {@link #judged}. Only the worker touches these two. */
    private final Map<Integer, Verdict> verdicts = new HashMap<>();
    private String judged;

    /** Is called on Swing's thread. */
    interface Listener {
        void onInput(BufferedImage before);

        void onProgress(double done);

        void onPreview(Preview preview);

        void onFailure(String message);
    }

    Previewer(ImagePlus image, Listener listener) {
        this.image = image;
        this.listener = listener;
    }

    void start(Request request) {
        int ticket = latest.incrementAndGet();
        Roi roi = image.getRoi() == null ? null : (Roi) image.getRoi().clone();
        worker.execute(() -> {
            try {
                Preview preview = compute(ticket, request, roi);
                tell(ticket, () -> listener.onPreview(preview));
            } catch (UncheckedIOException e) {
                tell(ticket, () -> listener.onFailure(e.getCause().getMessage()));
            } catch (RuntimeException e) {
                tell(ticket, () -> listener.onFailure(e.getMessage() == null ? e.toString() : e.getMessage()));
            } catch (OutOfMemoryError e) {
                tell(ticket, () -> listener.onFailure("ImageJ has too little memory left for a preview"));
            }
        });
    }

    void cancel() {
        latest.incrementAndGet();
    }

    /** Has the image judged again, since its pixels or its selection changed. */
    void forgetVerdicts() {
        worker.execute(verdicts::clear);
    }

    void close() {
        cancel();
        worker.shutdown();
    }

    private Preview compute(int ticket, Request request, Roi roi) {
        DoubleConsumer progress = done -> {
            if (ticket != latest.get()) {
                throw new CancellationException();
            }
            tell(ticket, () -> listener.onProgress(done));
        };
        progress.accept(0);
        Source source = new Source(image, roi);
        int channel = source.currentChannel();
        int plane = source.currentPlane();
        Object[] bands = new Object[source.bands()];
        Arrays.setAll(bands, band -> source.read(channel + band, plane, plane + 1).pixels().plane(0));
        BufferedImage before = Preview.draw(source, channel, bands);
        tell(ticket, () -> listener.onInput(before));

        int depth = request.isVolume() ? Math.min(SLICES, source.slices()) : 1;
        int slice = plane % source.slices();
        int first = plane - slice + Math.max(0, Math.min(slice - depth / 2, source.slices() - depth));
        Options options = request.optionsFor(image.getCalibration());
        Preview preview = new Preview(source, channel);
        for (int band = 0; band < source.bands(); band++) {
            Verdict verdict = judge(source, channel + band, options, progress);
            preview.verdicts.add(verdict);
            Block run = verdict.isShared() && !request.isVolume() ? Block.runOf(source, plane, verdict.options())
                : null;
            int start = run == null ? first : run.start();
            Source.Chunk chunk = source.read(channel + band, start, run == null ? first + depth : run.stop());
            Pixels result = chunk.pixels().blank(source.type());
            Pixels noise = chunk.pixels().blank(PixelType.FLOAT32);
            try (Denoiser denoiser = new Denoiser(verdict.options().withOption("strength", options.text("strength")))) {
                denoiser.setProgress(progress);
                String message = denoiser.decompose(chunk.pixels(), chunk.mask(), result, noise).message();
                preview.notes.add(verdict.options().filters().isEmpty() ? "" : message);
            }
            preview.addBand(result, noise, plane - start);
        }
        if (request.isVolume() && depth < source.slices()) {
            preview.notes.add("This 3D preview sees " + depth + " slices only.");
        }
        return preview;
    }

    /** Strength plays no part in a verdict, so moving the slider costs one solve and no more. */
    private Verdict judge(Source source, int channel, Options options, DoubleConsumer progress) {
        Options neutral = options.withOption("strength", 1);
        String key = neutral.format();
        if (!key.equals(judged)) {
            verdicts.clear();
            judged = key;
        }
        return verdicts.computeIfAbsent(channel, unjudged -> Verdict.of(source, channel, neutral, progress));
    }

    private void tell(int ticket, Runnable news) {
        EventQueue.invokeLater(() -> {
            if (ticket == latest.get()) {
                news.run();
            }
        });
    }
}
