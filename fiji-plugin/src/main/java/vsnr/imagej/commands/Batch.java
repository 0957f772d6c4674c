package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Paths;
import vsnr.imagej.batch.BatchRun;
import vsnr.imagej.batch.Destination;
import vsnr.imagej.batch.Plan;
import vsnr.imagej.dialog.Forms;
import vsnr.imagej.macro.Arguments;

/** VSNR Batch: a folder, or the current stack, to a folder. */
public final class Batch extends Command {
    @Override
    protected String name() {
        return "VSNR Batch...";
    }

    @Override
    protected void ask(ImagePlus image) {
        Forms.batch(image).ifPresent(options -> accept(image, options));
    }

    @Override
    protected void execute(ImagePlus image, String options) throws IOException {
        Arguments arguments = new Arguments(options);
        String input = arguments.text("input", null);
        String output = arguments.text("output", "");
        Plan plan = new Plan(arguments);
        if (output.trim().isEmpty()) {
            throw new IllegalArgumentException("output is missing; name the folder for the results");
        }
        if (input == null ? image == null : input.trim().isEmpty()) {
            throw new IllegalArgumentException("input is missing; name a folder of images, or open a virtual stack");
        }
        Destination destination = new Destination(Paths.get(output), plan);
        BatchRun run = new BatchRun(plan, destination, PROGRESS);
        try {
            if (input == null) {
                whileLocked(image, () -> run.cleanStack(image));
            } else {
                run.cleanFolder(Paths.get(input));
            }
        } finally {
            IJ.showStatus("");
            destination.summary().forEach(IJ::log);
        }
        destination.report().forEach(IJ::log);
    }
}
