package vsnr.imagej.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.assertSamePlane;
import static vsnr.imagej.Images.striped;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.plugin.Duplicator;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vsnr.imagej.Vsnr;
import vsnr.imagej.old_macros.OldCommand;

class CommandsTest {
    private static Headless old(String plugin, ImagePlus image, Path folder, String... lines) throws IOException {
        Path file = Files.write(folder.resolve("old parameters.txt"), Arrays.asList(lines));
        return new Headless(new OldCommand(), plugin, image, "where=[Text File (.txt)] choose=[" + file + "]");
    }

    @Test
    void denoiseOpensItsOutputsWithTheResultLast() {
        ImagePlus image = striped(8, 1, 1, 1);
        Headless run = new Headless(new Denoise(), image, GIVEN + " type_2=dirac noise components convergence");
        assertEquals("vsnr_convergence_image.tif vsnr_component1_image.tif vsnr_component2_image.tif "
            + "vsnr_noise_image.tif vsnr_image.tif", run.titles());
        assertSamePixels(Vsnr.denoise(image), new Headless(new Denoise(), image, "").opened.get(0));
        assertFalse(image.isLocked());
    }

    @Test
    void denoiseSaysWhenAnImageIsCleanOrItsStripesAreGains() {
        Headless clean = new Headless(new Denoise(), IJ.createImage("flat", "8-bit white", 64, 64, 1), "convergence");
        assertTrue(clean.log.matches("(?is)VSNR: flat: no stripes.*"), clean.log);
        ImagePlus gains = IJ.createImage("gains", "32-bit", 256, 256, 1);
        Random random = new Random(3);
        double[] columns = random.doubles(256, 0.7, 1.3).toArray();
        for (int i = 0; i < 256 * 256; i++) {
            double scene = Math.hypot(i % 256 - 128, i / 256 - 128) < 90 ? 1000 : 100;
            gains.getProcessor().setf(i, (float) (scene * columns[i % 256] + random.nextGaussian()));
        }
        assertTrue(new Headless(new Denoise(), gains, "").log.contains("taken for a gain"));
        assertFalse(new Headless(new Denoise(), gains, "multiplicative").log.contains("multiplicative"));
    }

    @Test
    void denoiseSaysWhenItStopsShort() {
        String log = new Headless(new Denoise(), striped(8, 1, 2, 1), GIVEN + " max_iterations=2").log;
        assertEquals(1, log.split("\n").length, log);
        assertTrue(log.contains("max_iterations"), log);
    }

    @Test
    void everyCommandNamesItsErrors() {
        ImagePlus image = striped(8, 1, 1, 1);
        Object[][] cases = {{new Denoise(), "width=0", "width is 0"}, {new Denoise(), "fraction=1", "fraction"},
            {new Analyze(), GIVEN + " filter=2", "filter is 2"}, {new Analyze(), "points=2.5", "whole number"},
            {new Analyze(), "noise", "unknown key"}, {new Simulate(), "seed=1", "sigma is missing"},
            {new Simulate(), "sigma=1 distribution=poisson", "poisson"}, {new Batch(), "input=a", "output is missing"}};
        for (Object[] bad : cases) {
            Headless run = new Headless((Command) bad[0], image, (String) bad[1]);
            assertTrue(run.opened.isEmpty() && run.error.contains((String) bad[2]), run.titles());
            assertFalse(image.isLocked());
        }
        assertTrue(new Headless(new Denoise(), null, GIVEN).error.contains("no image is open"));
    }

    @Test
    void analyzeFillsTheResultsTableAndPlots() {
        ImagePlus image = striped(32, 1, 1, 1);
        Headless run = new Headless(new Analyze(), image, "type=dirac level=0.5 points=4 gamma=0,5 small_alpha");
        assertEquals("vsnr_small_alpha_image.tif vsnr_analysis_image.tif", run.titles());
        ResultsTable table = ResultsTable.getResultsTable();
        double squares = 0;
        for (float value : (float[]) image.getProcessor().getPixels()) {
            squares += value * value;
        }
        assertEquals(Math.sqrt(squares), table.getValue("image_norm", table.size() - 1), 1e-2);
        // A level is the paper's bound over the image's norm, and the corrected bound is the root of 2 larger.
        assertEquals(0.5 * Math.sqrt(2 * squares), table.getValue("upper_bound", table.size() - 1), 1);
        assertEquals(0, run.opened.get(0).getProcessor().getStats().stdDev, 1e-2);
        assertTrue(run.log.contains("prior"), run.log);
    }

    @Test
    void simulateAddsSeededNoiseThatDiffersByChannel() {
        ImagePlus image = striped(16, 2, 2, 1);
        String options = "angle=0 sigma=5 seed=3 float noise";
        Headless run = new Headless(new Simulate(), image, options);
        assertEquals("noise_image.tif noisy_image.tif", run.titles());
        ImageStack noise = run.opened.get(0).getStack();
        assertEquals(5, Math.hypot(noise.getProcessor(4).getStats().stdDev, noise.getProcessor(4).getStats().mean),
            0.01);
        assertEquals(image.getStack().getVoxel(9, 9, 3) + noise.getVoxel(9, 9, 3),
            run.opened.get(1).getStack().getVoxel(9, 9, 3), 1e-4);
        assertTrue(noise.getVoxel(9, 9, 0) != noise.getVoxel(9, 9, 1));
        assertSamePixels(run.opened.get(1), new Headless(new Simulate(), image, options).opened.get(1));
    }

    @Test
    void theGpuCommandsCleanEverythingAndIgnoreSelections(@TempDir Path folder) throws IOException {
        ImagePlus image = striped(16, 2, 3, 1);
        image.getCalibration().pixelDepth = 2;
        String meaning = "type=dirac level=0.1 boundary=periodic offset=1 max_iterations=30";
        ImagePlus planes = Vsnr.denoise(image, meaning);
        ImagePlus volumes = Vsnr.denoise(image, meaning + " volume spacing_z=2");
        image.setRoi(new Roi(1, 1, 9, 9));
        String[] file = {"Iteration_Number: 30", "***", "Filter_Type: Dirac", "Noise_Level: 0.1", "***"};
        assertEquals("vsnr_image.tif", old("GPU_2D", image, folder, file).titles());
        assertSamePixels(planes, old("GPU_2D", image, folder, file).opened.get(0));
        assertSamePixels(volumes, old("GPU_3D", image, folder, file).opened.get(0));
    }

    @Test
    void theMacroCommandsCleanWhatIsOnDisplayThenOpenTheNoise(@TempDir Path folder) throws IOException {
        ImagePlus image = striped(8, 2, 3, 1);
        image.setPosition(2, 2, 1);
        image.getCalibration().pixelDepth = 2;
        Headless plane = old("MACRO_2D", image, folder, "Denoising_Algorithm: TV", "Iteration_Number: 50.0", "***",
            "Filter_Type: Gabor", "Noise_Level: 2.0", "Sigma_X: 30", "Sigma_Y: 1", "Angle: 90", "***");
        assertEquals("Denoised Image Noise", plane.titles());
        ImageProcessor expected = Vsnr.denoise(image, "length=30 level=2 boundary=periodic max_iterations=50 float")
            .getStack().getProcessor(4);
        assertSamePlane(expected, plane.opened.get(0).getProcessor());

        Headless volume = old("MACRO_3D", image, folder, "Denoising_Algorithm: H1", "Iteration_Number: 50.0", "***",
            "Filter_Type: Dirac", "Noise_Level: 0.05", "***");
        assertSamePixels(Vsnr.denoise(new Duplicator().run(image, 2, 2, 1, 3, 1, 1),
            "type=dirac fraction=0.05 model=h1 volume spacing_z=1 boundary=periodic max_iterations=50 float"),
            volume.opened.get(0));
        assertTrue(new Headless(new OldCommand(), "MACRO_2D", image, "where=[Graphical Interface]").error
            .contains("choose is missing"));
    }
}
