package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.tests.Gui.awaitText;
import static vsnr.tests.Gui.click;
import static vsnr.tests.Gui.type;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.process.Blitter;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.EventQueue;
import java.awt.Point;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shadows, rings, lines, pick-up and fans. The filters are given, or their pattern is blatant. */
class InstrumentsTest extends Dialogs {
    private static final double[] ERRORS = new Random(4).doubles(2 * WIDTH, -60, 60).toArray();
    private static final DoubleBinaryOperator RINGS = (x, y) -> between(Math.hypot(x - 70, y - 90));
    private static final DoubleBinaryOperator FAN =
        (x, y) -> between(100 + (x - 99.5) / (1 + Math.tan(Math.toRadians(10)) * (y - 79.5) / 100) / 2);
    private static final DoubleBinaryOperator SCARS = (x, y) -> y % 23 == 3 && Math.abs(x - y - 20) < 15 ? 60 : 0;

    private static double between(double place) {
        return ERRORS[(int) place] + place % 1 * (ERRORS[(int) place + 1] - ERRORS[(int) place]);
    }

    /** A disc with a little white noise, under a pattern. */
    private static ImagePlus under(String title, DoubleBinaryOperator pattern) {
        FloatProcessor plane = new FloatProcessor(WIDTH, HEIGHT);
        Random random = new Random(1);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                double scene = Math.hypot(x - 130, y - 60) < 25 ? 1300 : 800;
                plane.setf(x, y, (float) (scene + 2 * random.nextGaussian() + pattern.applyAsDouble(x, y)));
            }
        }
        return new ImagePlus(title, plane);
    }

    private static double error(ImagePlus image) {
        ImageProcessor difference = image.getProcessor().duplicate();
        difference.copyBits(under("truth", (x, y) -> 0).getProcessor(), 0, 0, Blitter.SUBTRACT);
        return difference.getStats().stdDev;
    }

    private static void assertCleans(ImagePlus image, ImagePlus result) {
        assertTrue(error(result) < error(image) / 2, image.getTitle() + ": " + error(result) + " of " + error(image));
    }

    /** The macro cleans, its result's settings make the result again, and so does Batch. */
    private static void check(Path folder, String name, String options, DoubleBinaryOperator pattern) throws Exception {
        ImagePlus image = showAtLeft(under(name, pattern));
        ImagePlus result = denoise(image, options);
        assertCleans(image, result);
        Path settings = Files.write(folder.resolve(name + ".txt"),
            result.getProp("VSNR_settings").getBytes(StandardCharsets.UTF_8));
        assertTrue(samePixels(result, denoise(image, "settings=[" + settings + "]")), name);
        Path input = Files.createDirectory(folder.resolve(name));
        IJ.saveAsTiff(image.duplicate(), input.resolve(name + ".tif").toString());
        macro("run('VSNR Batch...', " + quoted("input=[" + input + "] output=[" + folder + "/clean] " + options) + ")");
        assertTrue(samePixels(result, IJ.openImage(folder + "/clean/" + name + ".tif")), name);
    }

    @Test
    void eachTypeCleansItsPatternInMacrosSettingsAndBatch(@TempDir Path folder) throws Exception {
        check(folder, "shadows", "type=shadow angle=180 length=80 level=1",
            (x, y) -> x < 150 && y % 17 == 3 ? -150 * Math.exp((x - 150) / 80) : 0);
        check(folder, "rings", "type=rings center_x=70 center_y=90 level=8", RINGS);
        check(folder, "lines", "type=lines angle=0 drift=1 level=1", (x, y) -> ERRORS[(int) y]);
        check(folder, "pickup", "type=pickup period=7 level=1",
            (x, y) -> 40 * Math.sin(2 * Math.PI * x / 7 + ERRORS[(int) y]));
        check(folder, "fan", "length=inf fan=10 level=8", FAN);
    }

    @Test
    void scarsAreFoundNamedAndRecorded(@TempDir Path folder) throws Exception {
        ImagePlus image = showAtLeft(under("scan", SCARS));
        startRecorder();
        openDialog(image, ".*");
        awaitText("details", "Scars.* rows.*");
        ImagePlus result = pressOk("vsnr_scan");
        assertTrue(error(result) < error(image) / 10, error(result) + " of " + error(image));
        assertReplays(image, result);
        check(folder, "scars", "type=shadow angle=0 sharp", SCARS);
    }

    @Test
    void underASelectionACentreAndAFanStillReferToTheWholeImage() throws Exception {
        for (ImagePlus image : new ImagePlus[] {under("rings", RINGS), under("fan", FAN)}) {
            showAtLeft(image);
            EventQueue.invokeAndWait(() -> image.setRoi(110, 90, 80, 60));
            ImagePlus result = denoise(image, image.getTitle().equals("fan") ? "length=inf fan=10 level=8"
                : "type=rings center_x=70 center_y=90 level=8");
            EventQueue.invokeAndWait(() -> result.setRoi(110, 90, 80, 60));
            assertTrue(result.getStatistics().stdDev < image.getStatistics().stdDev / 2, image.getTitle());
        }
    }

    @Test
    void thePointToolSetsTheCentreOfRings() throws Exception {
        ImagePlus image = showAtLeft(under("slice", RINGS));
        EventQueue.invokeAndWait(() -> image.setRoi(new PointRoi(150, 20)));
        startRecorder();
        openFilters(image, ".*tripes found");
        chooseTool("point");
        Gui.click(image.getCanvas(), new Point(30, 40));
        awaitText("center_x", "30");
        Gui.click(image.getCanvas(), new Point(70, 90));
        chooseTool("rectangle");
        awaitText("center_x", "70");
        awaitText("center_y", "90");
        click("more");
        type("level", "8");
        awaitText("details", ".*Rings .*70\\D+90.*");
        ImagePlus result = pressOk("vsnr_slice");
        assertTrue(recordedLine().matches(".*=rings center_x(_\\d)?=70 center_y(_\\d)?=90 .*"), recordedLine());
        assertCleans(image, result);
        assertReplays(image, result);
    }

    @Test
    void theDialogEditsEachTypeAndOffersOnlyItsWeights() throws Exception {
        ImagePlus image = showAtLeft(under("plain", (x, y) -> 0));
        startRecorder();
        openFilters(image, "No stripes found");
        click("Add...");
        click("Shadows or curtains");
        click("more");
        type("level", "1");
        type("fan", "5");
        chooseTool("line");
        Gui.drag(image.getCanvas(), new Point(100, 130), new Point(100, 30));
        chooseTool("rectangle");
        awaitText("details", "Shadows .*from the bottom.*");
        awaitText("fan", "-5");
        click("Add...");
        click("Bars");
        type("level", "1");
        assertNull(Gui.onSwing(() -> Gui.showing(each -> "alpha".equals(each.getName()))));
        ImagePlus result = pressOk("vsnr_plain");
        assertEquals("type=shadow angle=270 length=120 width=0.7 fan=-5 level=1 type_2=lines angle_2=90 "
            + "period_2=10 level_2=1", result.getProp("VSNR_options"));
        assertReplays(image, result);
    }
}
