package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.EnumSet;
import vsnr.imagej.batch.BatchRun;
import vsnr.imagej.batch.Destination;
import vsnr.imagej.dialog.Forms;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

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
        boolean oneStack = arguments.flag("stack");
        boolean overwrite = arguments.flag("overwrite");
        Request request = RequestReader.read(arguments, EnumSet.of(Output.FLOAT));
        if (output.trim().isEmpty()) {
            throw new IllegalArgumentException("output is missing; name the folder for the results");
        }
        if (input == null ? image == null : input.trim().isEmpty()) {
            throw new IllegalArgumentException("input is missing; name a folder of images, or open a virtual stack");
        }
        Path folder = Paths.get(output);
        Destination destination = new Destination(folder, request, oneStack, overwrite);
        BatchRun run = new BatchRun(request, destination, PROGRESS);
        try {
            if (input == null) {
                whileLocked(image, () -> run.cleanStack(image));
            } else if (oneStack) {
                run.cleanFolderAsStack(Paths.get(input));
            } else {
                run.cleanFolder(Paths.get(input));
            }
        } finally {
            IJ.showStatus("");
            destination.summary().forEach(IJ::log);
        }
    }
}
