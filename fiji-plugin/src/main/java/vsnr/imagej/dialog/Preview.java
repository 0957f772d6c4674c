package vsnr.imagej.dialog;

import ij.process.FloatProcessor;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import vsnr.Finding;
import vsnr.imagej.stack.Layout;
import vsnr.imagej.stack.Solution;
import vsnr.imagej.stack.Source;

/** The result and the removed noise of one plane, or of a part of it. */
final class Preview {
    final Picture after;
    final Picture noise;
    /** The value to show as white in the noise. */
    final double noiseRange;
    /** False while only the visible part is done. */
    final boolean whole;
    final List<String> notes = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();

    /** Takes a plane from the solution of each band, which covers {@code part} of the image. */
    Preview(Source source, int plane, List<Solution> bands, Rectangle part) {
        whole = (long) part.width * part.height == source.area();
        after = new Picture(source.processorOf(bands.stream().map(band -> band.result(plane, source.type())).toArray(),
            part.width, part.height), part);
        float[] mean = bands.size() == 1 ? bands.get(0).noise(plane) : new float[part.width * part.height];
        for (int band = 0; bands.size() > 1 && band < bands.size(); band++) {
            float[] values = bands.get(band).noise(plane);
            for (int i = 0; i < mean.length; i++) {
                mean[i] += values[i] / bands.size();
            }
        }
        noise = new Picture(new FloatProcessor(part.width, part.height, mean), part);
        noiseRange = Layout.noiseRange(noise.plane);
        bands.stream().map(Solution::report).filter(report -> !report.options().filters().isEmpty())
            .forEach(report -> findings.addAll(report.findings()));
    }
}
