package vsnr.imagej.dialog;

import ij.process.FloatProcessor;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import vsnr.Finding;
import vsnr.Report;
import vsnr.imagej.stack.Layout;
import vsnr.imagej.stack.Solution;
import vsnr.imagej.stack.Source;

/** The result and the removed noise of one plane, or of a part of it. */
final class Preview {
    final Picture after;
    final Picture noise;
    final String noiseName;
    /** The value to show as white in the noise. */
    final double noiseRange;
    /** False while only the visible part is done. */
    final boolean whole;
    final List<String> notes = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();
    private final List<Report> reports;

    /**
     * Takes a plane from the solution of each band, which covers {@code part} of the image. The noise is that of the
     * filter {@code alone}, or of all for -1.
     */
    Preview(Source source, int plane, List<Solution> bands, Rectangle part, int alone) {
        reports = bands.stream().map(Solution::report).collect(Collectors.toList());
        noiseName = alone < 0 ? "Removed noise" : "This filter's noise";
        Function<Solution, float[]> noiseOf = band -> alone < 0 ? band.noise(plane) : band.component(alone, plane);
        whole = (long) part.width * part.height == source.area();
        after = new Picture(source.processorOf(bands.stream().map(band -> band.result(plane, source.type())).toArray(),
            part.width, part.height), part);
        float[] mean = bands.size() == 1 ? noiseOf.apply(bands.get(0)) : new float[part.width * part.height];
        for (int band = 0; bands.size() > 1 && band < bands.size(); band++) {
            float[] values = noiseOf.apply(bands.get(band));
            for (int i = 0; i < mean.length; i++) {
                mean[i] += values[i] / bands.size();
            }
        }
        noise = new Picture(new FloatProcessor(part.width, part.height, mean), part);
        noiseRange = Layout.noiseRange(noise.plane, after.plane);
        reports.stream().filter(report -> !report.options().filters().isEmpty())
            .forEach(report -> findings.addAll(report.findings()));
    }

    /** The library's line of numbers for a channel that is on display; empty for a first look. */
    String figures(int channel) {
        Report report = reports.get(channel % reports.size());
        int planes = report.planes().size();
        return !whole || report.figures().isEmpty() ? ""
            : (planes > 1 ? "In the " + planes + " slices that are solved together: " : "") + report.figures();
    }
}
