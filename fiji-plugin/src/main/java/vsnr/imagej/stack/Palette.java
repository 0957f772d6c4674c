package vsnr.imagej.stack;

import ij.process.ImageProcessor;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import vsnr.Library;

/**
 * Tells the lookup tables that show intensities from those that do not. Black and white, often markers, are skipped.
 */
final class Palette {
    /** A table for intensities steps by 1 to 6 levels in a band, and a palette by dozens. */
    private static final int JUMP = 3 * 16;

    private Palette() {
    }

    /** Whether most pixels of an 8-bit plane have a colour unlike those of the values next to theirs. */
    static boolean isIndexed(ImageProcessor plane) {
        if (!plane.isColorLut()) {
            return false;
        }
        IndexColorModel colours = (IndexColorModel) plane.getColorModel();
        long[] pixels = new long[2];
        int[] counts = new int[256];
        for (byte value : (byte[]) plane.getPixels()) {
            counts[value & 0xff]++;
        }
        for (int i = 1; i < 255; i++) {
            pixels[Math.min(step(colours, i), step(colours, i + 1)) > JUMP ? 1 : 0] += counts[i];
        }
        return pixels[1] > pixels[0];
    }

    /** The values that an 8-bit plane's table sets aside as colours for annotations, as Zeiss's SEMs do. */
    static BitSet annotations(ImageProcessor plane) {
        double[] colours = new double[3 * 256];
        Arrays.setAll(colours, i -> (plane.getColorModel().getRGB(i / 3) >> 16 - 8 * (i % 3) & 0xff) / 255.0);
        BitSet values = new BitSet();
        IntStream.of(Library.annotations(colours)).forEach(values::set);
        return values;
    }

    private static int step(IndexColorModel colours, int i) {
        return Math.abs(colours.getRed(i) - colours.getRed(i - 1))
            + Math.abs(colours.getGreen(i) - colours.getGreen(i - 1))
            + Math.abs(colours.getBlue(i) - colours.getBlue(i - 1));
    }
}
