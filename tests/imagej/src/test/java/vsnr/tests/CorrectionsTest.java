package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.tests.Gui.await;
import static vsnr.tests.Gui.awaitText;
import static vsnr.tests.Gui.choose;
import static vsnr.tests.Gui.click;
import static vsnr.tests.Gui.find;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Point;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JComboBox;
import javax.swing.JList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a wrong answer to the right one: the instrument, the other ways, drawing, and the slices of a stack. */
class CorrectionsTest extends Dialogs {
    /** Drags over the preview from one pixel of the image to another. It shows the image at twice its size. */
    private static void draw(String tool, int fromX, int fromY, int toX, int toY) throws Exception {
        click(tool);
        Component canvas = find("preview");
        int left = canvas.getWidth() / 2 - WIDTH + 1;
        int top = canvas.getHeight() / 2 - HEIGHT + 1;
        Gui.drag(canvas, new Point(left + 2 * fromX, top + 2 * fromY), new Point(left + 2 * toX, top + 2 * toY));
    }

    private static void add(ImagePlus image, Roi area, double value) {
        ImageProcessor plane = image.getProcessor();
        plane.setRoi(area);
        plane.add(value);
        plane.resetRoi();
    }

    private static double mean(ImagePlus image, int x, int y, int width, int height) {
        ImageProcessor plane = image.getProcessor().duplicate();
        plane.setRoi(x, y, width, height);
        return plane.getStats().mean;
    }

    @Test
    void theFirstViewHasNoParametersAndTheInstrumentIsRemembered() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        startRecorder();
        openDialog(image, "Stripes found");
        awaitText("figures", ".*\\d.*");
        assertNull(Gui.onSwing(() -> Gui.showing(each -> "angle".equals(each.getName()))));
        choose("instrument", 6);
        ImagePlus result = pressOk("vsnr_cells.tif");
        assertEquals("run(\"VSNR Denoise...\", \"instrument=camera\");", recordedLine());
        assertTrue(stripes(result) < 15, "left " + stripes(result));

        openDialog(image, "Stripes found");
        assertEquals(6, ((JComboBox<?>) find("instrument")).getSelectedIndex());
    }

    @Test
    void otherWaysOpenByThemselvesWhenNothingIsFoundAndAClickTakesOne() throws Exception {
        ImagePlus image = IJ.createImage("grain", "32-bit black", WIDTH, HEIGHT, 1);
        Random random = new Random(5);
        IntStream.range(0, WIDTH * HEIGHT).forEach(i -> image.getProcessor().setf(i, (float) random.nextGaussian()));
        image.resetDisplayRange();
        showAtLeft(image);
        startRecorder();
        openDialog(image, "No stripes found");
        Component way = find("way 1");
        await("its thumbnail",
            () -> new ColorProcessor(Gui.look(way).getSubimage(20, 20, 80, 60)).getStats().stdDev > 3);
        click("way 1");
        awaitText("headline", "Your filters");
        click("Undo");
        awaitText("headline", "No stripes found");
        click("way 1");
        ImagePlus result = pressOk("vsnr_grain");
        assertFalse(samePixels(image, result));
        assertReplays(image, result);
    }

    @Test
    void whatIsDrawnOnThePreviewIsDoneUndoneAndRecorded() throws Exception {
        ImagePlus image = striped("cells.tif", 1);
        // A fibre along the stripes, and a scar.
        add(image, new Roi(20, 40, 1, 90), 500);
        add(image, new Roi(160, 100, 30, 3), 9000);
        showAtLeft(image);
        startRecorder();
        openDialog(image, "Stripes found");
        draw("Protect", 20, 40, 20, 130);
        awaitText("headline", "Your filters");
        draw("Repair", 10, 10, 50, 50);
        click("Undo");
        draw("Repair", 158, 99, 191, 103);
        draw("Stripe", 30, 140, 150, 143);
        awaitText("details", ".*along the rows.*");
        ImagePlus result = pressOk("vsnr_cells.tif");
        assertTrue(recordedLine().matches(".* angle_\\d=0 .*protect=\\[stroke 8 20 40 .*20 130] "
            + "repair=\\[rectangle 158 99 34 5]\"\\);"), recordedLine());
        assertEquals(500, mean(result, 20, 40, 1, 90) - mean(result, 30, 40, 10, 90), 30);
        assertEquals(mean(result, 160, 110, 30, 10), mean(result, 160, 100, 30, 3), 30);
        assertReplays(image, result);
    }

    @Test
    void selectionsAndTheRoiManagerMarkTooInTheDialogAndInMacros() throws Exception {
        ImagePlus image = open("cells.tif", 2);
        Roi oval = new OvalRoi(10, 60, 20, 30);
        Roi band = new Roi(150, 0, 4, HEIGHT);
        band.setPosition(2);
        assertTrue(samePixels(denoise(image, "repair=[rectangle 5 5 9 9 slice 1]"), macro("setBatchMode(true);"
            + "selectImage('cells.tif'); makeRectangle(5, 5, 9, 9); Roi.setPosition(1); roiManager('add');"
            + "run('VSNR Denoise...', 'repair=manager'); setBatchMode(false);")));
        EventQueue.invokeAndWait(() -> Stream.of("vsnr_cells.tif", "vsnr_cells-1.tif")
            .forEach(title -> WindowManager.getImage(title).close()));
        RoiManager manager = Gui.onSwing(RoiManager::new);
        try {
            EventQueue.invokeAndWait(() -> {
                manager.setLocation(0, 450);
                manager.add((ImagePlus) null, band, -1);
                image.setRoi(oval);
            });
            ImagePlus byMacro = denoise(image, "protect=selection repair=manager");
            ImagePlus expected = denoise(image, "protect=selection repair=[rectangle 150 0 4 160 slice 2]");
            assertTrue(stripes(byMacro) < 15 && samePixels(expected, byMacro), "left " + stripes(byMacro));
            EventQueue.invokeAndWait(() -> Stream.of(byMacro, expected).forEach(ImagePlus::hide));
            startRecorder();
            openDialog(image, ".* found");
            click("every slice");
            click("Selections...");
            click("Protect the selection");
            click("Selections...");
            click("Repair the ROI Manager's areas");
            ImagePlus result = pressOk("vsnr_cells.tif");
            assertTrue(samePixels(expected, result), recordedLine());
            assertReplays(image, result);
        } finally {
            EventQueue.invokeAndWait(manager::close);
        }
    }

    @Test
    void theStripLeadsToASliceAndARangeIsCleanedAlone() throws Exception {
        ImagePlus image = open("cells.tif", 4);
        startRecorder();
        openDialog(image, "Stripes found");
        Component strip = find("strip");
        int quarter = strip.getWidth() / 4;
        await("a bar for the last slice", () -> (Gui.look(strip).getRGB(3 * quarter + 20, 25) & 0xffffff) == 0x909090);
        Gui.drag(strip, new Point(quarter + 20, 20), new Point(2 * quarter + 20, 20));
        awaitText("details", "This slice is left as it is.*only slices 2-3.*");
        Gui.click(strip, new Point(2 * quarter + 20, 20));
        awaitText("details", ".*down the columns.*only slices 2-3.*");
        assertEquals(3, image.getCurrentSlice());
        ImagePlus result = pressOk("vsnr_cells.tif");
        assertEquals("run(\"VSNR Denoise...\", \"slices=2-3\");", recordedLine());
        denoise(image, "slices=2-3 figures");
        macro("a = Table.get('removed', 0, 'VSNR Figures'); b = Table.get('removed', 1, 'VSNR Figures') > 100;"
            + "print(a, b); close('VSNR Figures');");
        assertTrue(IJ.getLog().endsWith("0 1\n"), IJ.getLog());
        for (int n = 1; n <= 4; n++) {
            ImagePlus slice = new ImagePlus("", result.getStack().getProcessor(n));
            assertTrue(n == 2 || n == 3 ? stripes(slice) < 15
                : samePixels(slice, new ImagePlus("", image.getStack().getProcessor(n))), "slice " + n);
        }
    }

    @Test
    void aFilterIsSwitchedOffSeenAloneAndRemovesMoreToTheRight(@TempDir Path folder) throws Exception {
        ImagePlus image = open("cells.tif", 1);
        openDialog(image, "Stripes found");
        answerFileDialog("Load...", Files.write(folder.resolve("s.txt"), Arrays.asList("filter: gabor", "angle: 0",
            "level: 0.1", "filter: gabor", "alpha: 2", "filter: dirac", "level: 0.5")));
        click("Filters...");
        JList<?> list = (JList<?>) find("filters");
        Component canvas = find("preview");
        int row = list.getFixedCellHeight();
        Gui.click(list, new Point(9, 5 * row / 2));
        awaitText("details", "(?!.*White noise).*columns.*");
        for (int index = 0; index < 2; index++) {
            Gui.click(list, new Point(99, index * row + row / 2));
            Component slider = find("amount");
            Gui.drag(slider, new Point(slider.getWidth() / 2, 8), new Point(slider.getWidth() + 20, 8));
        }
        click("alone");
        await("the columns' noise", () -> Gui.contrast(canvas, 140) > 20);
        Gui.click(list, new Point(99, row / 2));
        await("the rows' noise", () -> Gui.contrast(canvas, 140) < 5);
        assertEquals("angle=0 length=60 width=1 level=1 angle_2=90 length_2=60 width_2=1 alpha_2=0.2",
            pressOk("vsnr_cells.tif").getProp("VSNR_options"));
    }
}
