package vsnr.imagej.dialog;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import vsnr.Pixels;
import vsnr.imagej.stack.Layout;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** Pictures of one plane, in the image's own colours and contrast, and what was found there. */
final class Preview {
    /** One for each band. */
    final List<Verdict> verdicts = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    private final Source source;
    private final int channel;
    private final List<Object> results = new ArrayList<>();
    private final float[] meanNoise;
    private BufferedImage after;
    private BufferedImage noise;

    Preview(Source source, int channel) {
        this.source = source;
        this.channel = channel;
        meanNoise = new float[(int) source.area()];
    }

    /** A plane as the image's window shows it, given the values of each band. */
    static BufferedImage draw(Source source, int channel, Object[] bands) {
        ImagePlus image = source.image();
        ImageProcessor plane = source.processorOf(bands);
        if (image.isComposite()) {
            LUT colours = ((CompositeImage) image).getChannelLut(channel + 1);
            if (image.getCompositeMode() != IJ.GRAYSCALE) {
                plane.setLut(colours);
            }
            plane.setMinAndMax(colours.min, colours.max);
        } else if (source.bands() == 1) {
            plane.setMinAndMax(image.getDisplayRangeMin(), image.getDisplayRangeMax());
        }
        return picture(plane);
    }

    /** Takes plane {@code z} of the next band, and draws once all are there. */
    void addBand(Pixels result, Pixels removed, int z) {
        results.add(result.plane(z));
        float[] values = (float[]) removed.plane(z);
        for (int i = 0; i < values.length; i++) {
            meanNoise[i] += values[i] / source.bands();
        }
        if (results.size() == source.bands()) {
            after = draw(source, channel, results.toArray());
            ImageProcessor plane = new FloatProcessor(result.width(), result.height(), meanNoise);
            double range = Layout.noiseRange(plane);
            plane.setMinAndMax(-range, range);
            noise = picture(plane);
        }
    }

    BufferedImage after() {
        return after;
    }

    BufferedImage noise() {
        return noise;
    }

    private static BufferedImage picture(ImageProcessor plane) {
        return plane.convertToRGB().getBufferedImage();
    }
}
