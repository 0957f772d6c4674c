package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.util.Locale;
import vsnr.Library;
import vsnr.PlaneFigures;
import vsnr.imagej.dialog.DenoiseDialog;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.macro.Task;
import vsnr.imagej.stack.InPlace;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Outcome;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** VSNR Denoise: opens the cleaned image, and leaves it in front of any other outputs; or cleans a slice in place. */
public final class Denoise extends Command {
    private static final String FIGURES = "VSNR Figures";

    /** The work that the dialog's preview has done already. */
    private Memo memo = new Memo();

    @Override
    protected String name() {
        return "VSNR Denoise...";
    }

    @Override
    protected void ask(ImagePlus image) {
        DenoiseDialog.open(new Source(require(image), null), (options, previewed) -> {
            memo = previewed;
            new Thread(() -> accept(image, options), name()).start();
        });
    }

    @Override
    protected void execute(ImagePlus image, String options) throws IOException {
        Arguments arguments = new Arguments(options);
        boolean inPlace = arguments.flag("slice");
        Task task = new Task(arguments, require(image));
        Request request = task.request;
        if (inPlace && !RequestWriter.outputs(request).isEmpty()) {
            throw new IllegalArgumentException("slice changes the image itself, so it cannot go with "
                + RequestWriter.outputs(request));
        }
        long start = System.nanoTime();
        whileLocked(image, () -> {
            if (inPlace) {
                log(image.getTitle(), InPlace.clean(task.source, task.resolve(PROGRESS), memo, PROGRESS));
            } else {
                open(new Outcome(task.source, task.resolve(PROGRESS), memo, PROGRESS), request, image, options);
            }
        });
        IJ.showStatus(String.format(Locale.ROOT, "VSNR: done in %.1f s (%s)", (System.nanoTime() - start) / 1e9,
            Library.engine()));
    }

    private static void open(Outcome outcome, Request request, ImagePlus image, String options) {
        log(image.getTitle(), outcome.messages());
        if (request.wants(Output.CONVERGENCE)) {
            show(Plots.convergence(freeTitle("vsnr_convergence_" + image.getTitle()), outcome.reports()), image);
        }
        if (request.wants(Output.FIGURES)) {
            table(image.getTitle(), outcome.figures()).show(FIGURES);
        }
        outcome.components().forEach(component -> show(component, image));
        if (outcome.noise() != null) {
            show(outcome.noise(), image);
        }
        outcome.result().setProp("VSNR_options", options);
        show(outcome.result(), image);
    }

    private static ResultsTable table(String title, PlaneFigures[][] figures) {
        ResultsTable table = new ResultsTable();
        for (int c = 0; c < figures.length; c++) {
            for (int plane = 0; plane < figures[c].length; plane++) {
                PlaneFigures own = figures[c][plane];
                table.incrementCounter();
                table.addLabel(title);
                table.addValue("channel", c + 1);
                table.addValue("slice", plane + 1);
                table.addValue("removed", own.removed);
                table.addValue("contrast", own.contrast);
                table.addValue("stripes_before", own.stripesBefore);
                table.addValue("stripes_after", own.stripesAfter);
                table.addValue("clipped", own.clipped);
                table.addValue("filled", own.filled);
            }
        }
        return table;
    }
}
