package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumSet;
import vsnr.Denoiser;
import vsnr.Filter;
import vsnr.Options;
import vsnr.PixelType;
import vsnr.Pixels;
import vsnr.imagej.dialog.Forms;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Layout;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** VSNR Simulate Noise: opens a copy of the image with stationary noise added. */
public final class Simulate extends Command {
    /** A macro's numbers are doubles, which count exactly up to here. */
    private static final long LARGEST_SEED = 1L << 53;
    /** With a larger share of the pixels at the ends of their range, the noise is no longer what was asked for. */
    private static final double CLAMPED_SHARE = 0.01;

    @Override
    protected String name() {
        return "VSNR Simulate Noise...";
    }

    @Override
    protected void ask(ImagePlus image) {
        Forms.simulate(require(image)).ifPresent(options -> accept(image, options));
    }

    @Override
    protected void execute(ImagePlus image, String text) throws IOException {
        Arguments arguments = new Arguments(text);
        String distribution = arguments.text("distribution", "gaussian");
        double sigma = arguments.number("sigma", Double.NaN);
        double gamma = arguments.number("gamma", 1);
        long seed = arguments.count("seed", 0, LARGEST_SEED);
        Request request = RequestReader.read(arguments, EnumSet.of(Output.FLOAT, Output.NOISE));
        if (Double.isNaN(sigma)) {
            throw new IllegalArgumentException("sigma is missing; give the noise's standard deviation, as in sigma=10");
        }
        if (!request.ownChannels().isEmpty()) {
            throw new IllegalArgumentException("keys for one channel are given, but all get the same kind of noise");
        }
        whileLocked(image, () -> {
            Source source = new Source(image, null);
            Options options = request.optionsFor(image.getCalibration());
            int depth = request.isVolume() ? source.slices() : source.planes();
            Pixels[][] results = new Pixels[source.planes() / depth][source.channels()];
            Pixels[][] noises = new Pixels[results.length][source.channels()];
            long clamped = 0;
            try (Denoiser denoiser = new Denoiser(options.detects() ? options.withFilter(Filter.gabor()) : options)) {
                denoiser.setProgress(PROGRESS);
                // Each channel and volume takes the next seed, so that no two get the same noise.
                for (int part = 0; part < results.length * source.channels(); part++) {
                    int t = part / source.channels();
                    int c = part % source.channels();
                    PROGRESS.accept(part / (double) results.length / source.channels());
                    Pixels input = source.read(c, t * depth, (t + 1) * depth).pixels();
                    results[t][c] = input.blank(request.wants(Output.FLOAT) ? PixelType.FLOAT32 : input.type());
                    noises[t][c] = request.wants(Output.NOISE) ? input.blank(PixelType.FLOAT32) : null;
                    denoiser.simulate(input, distribution, sigma, gamma, seed + part, results[t][c], noises[t][c]);
                    clamped += atLimits(results[t][c]) - atLimits(input);
                }
            }
            warnIfClamped(image, clamped / (double) source.area() / source.planes() / source.channels());
            if (request.wants(Output.NOISE)) {
                show(build(new Layout(source, Layout.Kind.NOISE), "noise_" + image.getTitle(), noises, text), image);
            }
            show(build(Layout.ofResult(source, request), "noisy_" + image.getTitle(), results, text), image);
        });
        IJ.showStatus("");
    }

    private static void warnIfClamped(ImagePlus image, double share) {
        if (share > CLAMPED_SHARE) {
            log(image.getTitle(), Collections.singletonList("The noise drove " + Math.round(100 * share)
                + " % of the pixels to the ends of their range. Lower sigma, or ask for a 32-bit result."));
        }
    }

    /** The pixels that hold the lowest or the highest value of an integer type. */
    private static long atLimits(Pixels pixels) {
        int lowest = pixels.type() == PixelType.INT16 ? Short.MIN_VALUE : 0;
        long count = 0;
        for (int z = 0; z < pixels.depth() && pixels.type() != PixelType.FLOAT32; z++) {
            Object plane = pixels.plane(z);
            for (int i = 0; i < pixels.width() * pixels.height(); i++) {
                int value = plane instanceof byte[] ? ((byte[]) plane)[i] : ((short[]) plane)[i];
                // The highest value has just the bits that the lowest lacks.
                count += value == lowest || value == ~lowest ? 1 : 0;
            }
        }
        return count;
    }

    private static ImagePlus build(Layout layout, String title, Pixels[][] parts, String options) {
        int depth = parts[0][0].depth();
        ImagePlus image = layout.inMemory(title, (c, p) -> parts[p / depth][c].plane(p % depth));
        image.setProp("VSNR_simulation", options);
        return image;
    }
}
