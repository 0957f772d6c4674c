package vsnr.imagej.commands;

import ij.ImagePlus;
import ij.gui.Plot;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import vsnr.Analysis;
import vsnr.Report;

/** The plots, as images that open in ImageJ's plot window and need no display until then. */
final class Plots {
    /** Told apart with any colour vision. */
    private static final Color[] COLOURS = {Color.black, new Color(0xd55e00), new Color(0x0072b2), new Color(0x009e73),
        new Color(0xcc79a7), new Color(0xe69f00)};

    private final Plot plot;
    private final List<String> legend = new ArrayList<>();

    private Plots(String title, String x, String y) {
        plot = new Plot(title, x, y);
        plot.setAxisYLog(true);
        plot.setLineWidth(2);
    }

    static ImagePlus convergence(String title, List<Report> channels) {
        Plots plots = new Plots(title, "Iteration", "Estimated relative error of the noise");
        for (int c = 0; c < channels.size(); c++) {
            double[] errors = channels.get(c).convergence();
            plots.add("Channel " + (c + 1), IntStream.rangeClosed(1, errors.length).asDoubleStream().toArray(), errors,
                "connected circle");
        }
        return plots.finish(channels.size() > 1);
    }

    static ImagePlus bounds(String title, Analysis analysis) {
        Plots plots = new Plots(title, "alpha", "Norm of the removed noise");
        plots.plot.setAxisXLog(true);
        plots.add("Removed", analysis.alphas(), analysis.norms(), "connected circle");
        plots.add("Upper bound", analysis.alphas(), analysis.upperBounds(), "line");
        plots.add("Lower bound", analysis.alphas(), analysis.lowerBounds(), "line");
        plots.add("Upper bound at this filter's alpha", new double[] {analysis.alpha()},
            new double[] {analysis.upperBound()}, "box");
        return plots.finish(true);
    }

    /** Adds the points that a logarithmic axis can show, if there are any. */
    private void add(String name, double[] x, double[] y, String style) {
        int[] shown = IntStream.range(0, y.length).filter(i -> y[i] > 0 && Double.isFinite(y[i])).toArray();
        if (shown.length > 0) {
            Color colour = COLOURS[legend.size() % COLOURS.length];
            plot.setColor(colour, colour);
            plot.add(style, IntStream.of(shown).mapToDouble(i -> x[i]).toArray(),
                IntStream.of(shown).mapToDouble(i -> y[i]).toArray());
            legend.add(name);
        }
    }

    private ImagePlus finish(boolean withLegend) {
        plot.setColor(Color.black);
        plot.setLineWidth(1);
        if (legend.isEmpty()) {
            plot.setLimits(0, 1, 0.01, 1);
            plot.addLabel(0.05, 0.5, "There was nothing to iterate on.");
        } else {
            if (withLegend) {
                plot.addLegend(String.join("\n", legend));
            }
            plot.setLimitsToFit(false);
        }
        plot.draw();
        return plot.getImagePlus();
    }
}
