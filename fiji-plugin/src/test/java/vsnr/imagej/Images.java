package vsnr.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.function.Executable;

/** Images and assertions that the tests share. */
public final class Images {
    public static final int WIDTH = 72;
    public static final int HEIGHT = 64;
    public static final String GIVEN = "angle=90 length=60 width=1 level=8";

    private Images() {
    }

    /** A disc under vertical stripes that differ in every plane and band. */
    public static ImagePlus striped(int bitDepth, int channels, int slices, int frames) {
        ImageStack stack = ImageStack.create(WIDTH, HEIGHT, channels * slices * frames, bitDepth);
        Random random = new Random(1);
        for (int n = 1; n <= stack.getSize(); n++) {
            ImageProcessor plane = stack.getProcessor(n);
            for (int band = 0; band < plane.getNChannels(); band++) {
                ImageProcessor values = plane.toFloat(band, null);
                double[] columns = random.doubles(WIDTH, -20, 20).toArray();
                for (int i = 0; i < WIDTH * HEIGHT; i++) {
                    boolean inside = Math.hypot(i % WIDTH - 30 - n, i / WIDTH - 30) < 15;
                    values.setf(i, (float) ((inside ? 180 : 80) + columns[i % WIDTH] + random.nextGaussian()));
                }
                plane.setPixels(band, values.toFloat(0, null));
            }
            stack.setSliceLabel("plane " + n, n);
        }
        ImagePlus image = new ImagePlus("image.tif", stack);
        image.setDimensions(channels, slices, frames);
        return image;
    }

    /** A moving disc under one gain for each column, the same in every plane, above a dark level of 100. */
    public static ImagePlus shaded(int slices) {
        int side = 160;
        ImageStack stack = ImageStack.create(side, side, slices, 16);
        Random random = new Random(3);
        double[] columns = random.doubles(side, 0.7, 1.3).toArray();
        for (int z = 0; z < slices; z++) {
            for (int i = 0; i < side * side; i++) {
                boolean inside = Math.hypot(i % side - 45 - 8 * z, i / side - 80) < 40;
                double light = (inside ? 3000 : 400) * columns[i % side];
                stack.setVoxel(i % side, i / side, z, 100 + light + Math.sqrt(light) * random.nextGaussian());
            }
        }
        return new ImagePlus("shaded.tif", stack);
    }

    /** Fails unless both have the same planes, to the bit. */
    public static void assertSamePixels(ImagePlus expected, ImagePlus actual) {
        assertEquals(expected.getStackSize(), actual.getStackSize());
        for (int n = 1; n <= expected.getStackSize(); n++) {
            assertSamePlane(expected.getImageStack().getProcessor(n), actual.getImageStack().getProcessor(n));
        }
    }

    /** Fails unless both are the same, to the bit. */
    public static void assertSamePlane(ImageProcessor expected, ImageProcessor actual) {
        assertTrue(Objects.deepEquals(expected.getPixels(), actual.getPixels()), "the pixels differ");
    }

    /** Fails unless the call is refused with a message that holds {@code cause}. */
    public static void assertRefused(String cause, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
