package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.util.Locale;
import vsnr.Library;
import vsnr.imagej.dialog.DenoiseDialog;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Outcome;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** VSNR Denoise: opens the cleaned image, and leaves it in front of any other outputs. */
public final class Denoise extends Command {
    @Override
    protected String name() {
        return "VSNR Denoise...";
    }

    @Override
    protected void ask(ImagePlus image) {
        DenoiseDialog.open(new Source(require(image), null),
            options -> new Thread(() -> accept(image, options), name()).start());
    }

    @Override
    protected void execute(ImagePlus image, String options) throws IOException {
        Request request = RequestReader.read(options);
        long start = System.nanoTime();
        whileLocked(image, () -> {
            Outcome outcome = new Outcome(new Source(image, image.getRoi()), request, PROGRESS);
            log(image.getTitle(), outcome.messages());
            if (request.wants(Output.CONVERGENCE)) {
                Plots.convergence("vsnr_convergence_" + image.getTitle(), outcome.reports()).show();
            }
            outcome.components().forEach(ImagePlus::show);
            if (outcome.noise() != null) {
                outcome.noise().show();
            }
            outcome.result().setProp("VSNR_options", options);
            outcome.result().show();
        });
        IJ.showStatus(String.format(Locale.ROOT, "VSNR: done in %.1f s (%s)", (System.nanoTime() - start) / 1e9,
            Library.engine()));
    }
}
