package vsnr.imagej.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.striped;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.process.ImageProcessor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vsnr.imagej.Vsnr;

class MainTest {
    /** The exit code, a space, and the error output. */
    private static String run(Object... arguments) {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        return Main.run(Stream.of(arguments).map(String::valueOf).toArray(String[]::new),
            new PrintStream(new ByteArrayOutputStream()), new PrintStream(errors)) + " " + errors;
    }

    /** How much neighbouring columns differ in their means. */
    private static double stripiness(Path file) {
        ImageProcessor image = IJ.openImage(file.toString()).getProcessor();
        double sum = 0;
        for (int x = 1; x < image.getWidth(); x++) {
            double step = 0;
            for (int y = 0; y < image.getHeight(); y++) {
                step += image.getf(x, y) - image.getf(x - 1, y);
            }
            sum += Math.abs(step);
        }
        return sum;
    }

    @Test
    void withNoImageTheSampleIsCleaned(@TempDir Path folder) {
        assertEquals("0 ", run("--folder", folder.resolve("new")));
        double before = stripiness(folder.resolve("new/sample.tif"));
        assertTrue(stripiness(folder.resolve("new/vsnr_sample.tif")) < before / 5);
        assertEquals(1032, IJ.openImage(folder.resolve("new/before-after.png").toString()).getWidth());
    }

    @Test
    void pngAndTiffHoldTheResultsValues(@TempDir Path folder) {
        for (int bitDepth : new int[] {8, 16, 24}) {
            ImagePlus image = striped(bitDepth, 1, 1, 1);
            new FileSaver(image).saveAsTiff(folder.resolve("in.tif").toString());
            for (String name : new String[] {"out.png", "out.tif"}) {
                assertEquals("0 ", run(folder.resolve("in.tif"), folder.resolve(name), "--options", GIVEN));
                assertSamePixels(Vsnr.denoise(image, GIVEN), IJ.openImage(folder.resolve(name).toString()));
            }
        }
    }

    @Test
    void aFailureSaysWhyAndWritesNothing(@TempDir Path folder) throws IOException {
        Path input = folder.resolve("in.tif");
        new FileSaver(striped(32, 1, 1, 1)).saveAsTiff(input.toString());
        byte[] before = Files.readAllBytes(input);
        Object[][] cases = {{"never overwritten", input, folder.resolve("./in.tif")},
            {"no such file", folder.resolve("gone.tif"), folder.resolve("out.tif")},
            {"PNG holds no", input, folder.resolve("out.png")}, {".tif or .png", input, folder.resolve("out.jpg")},
            {"cannot write", input, folder.resolve("gone/out.tif")}, {"unexpected --option", "--option", "x"},
            {"width is -1", "--options", "width=-1"}};
        for (Object[] bad : cases) {
            String said = run(bad[1], bad[2]);
            assertTrue(said.startsWith("1 vsnr: ") && said.contains((String) bad[0]), said);
        }
        assertArrayEquals(before, Files.readAllBytes(input));
        assertArrayEquals(new String[] {"in.tif"}, folder.toFile().list());
    }
}
