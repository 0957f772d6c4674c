package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.tests.Gui.await;
import static vsnr.tests.Gui.click;
import static vsnr.tests.Gui.find;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.gui.Line;
import ij.process.ImageProcessor;
import java.awt.Choice;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Point;
import java.awt.TextField;
import java.awt.event.ItemEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.swing.SwingUtilities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plain dialogs of Batch, Analyze and Simulate Noise. */
class FormsTest extends Dialogs {
    private static void set(String name, String text) throws Exception {
        fill(find(name), text);
    }

    /** AWT's own popups cannot be found on the screen, so this sends the event that a pick sends. */
    private static void pick(String name, String item) throws Exception {
        Choice choice = (Choice) find(name);
        EventQueue.invokeAndWait(() -> {
            choice.select(item);
            choice.dispatchEvent(new ItemEvent(choice, ItemEvent.ITEM_STATE_CHANGED, item, ItemEvent.SELECTED));
        });
    }

    @Test
    void batchObeysABrowsedSettingsFileAndItsOtherFields(@TempDir Path folder) throws Exception {
        Path input = Files.createDirectories(folder.resolve("raw/day 1"));
        ImagePlus image = open("cells.tif", 2);
        IJ.saveAsTiff(image.duplicate(), input.resolve("a.tif").toString());
        Path settings = Files.write(folder.resolve("s.txt"), Arrays.asList("filter: gabor", "level: 2"));
        // Picking the file that the field remembers counts as much as picking another.
        Prefs.set("vsnr.batch.settings", settings.toString());
        IJ.doCommand(image, "VSNR Batch...");
        Component unused = find("settings");
        Component used = find("output");
        await("the unused field to look so", () -> Gui.look(unused).getRGB(30, 10) != Gui.look(used).getRGB(30, 10));
        click("Help");
        Gui.click(find("about"), new Point(5, 5));
        SwingUtilities.getWindowAncestor(find("about")).dispose();

        Gui.click(unused.getParent().getComponent(1), new Point(9, 9));
        answerFileDialog(settings);
        await("the file to count", unused::isEnabled);
        set("input", input.getParent().toString());
        set("output", folder.resolve("clean").toString());
        set("strength", "1,5");
        set("keep_out", "bottom 30");
        click("recursive");
        click("volume");
        pick("results", "One file for each plane, named by z and t");
        click("OK");
        await("the batch to end", () -> String.valueOf(IJ.getLog()).contains("2 written"));
        EventQueue.invokeAndWait(() -> image.setRoi(0, 0, WIDTH, HEIGHT - 30));
        assertArrayEquals((short[]) denoise(image, "level=2 strength=1.5 volume").getStack().getPixels(2),
            (short[]) IJ.openImage(folder.resolve("clean/day 1/a_z0002.tif").toString()).getProcessor().getPixels());
    }

    @Test
    void batchTakesAnInstrument(@TempDir Path folder) throws Exception {
        IJ.saveAsTiff(striped("a", 1), folder.resolve("a.tif").toString());
        startRecorder();
        IJ.doCommand("VSNR Batch...");
        set("input", folder.toString());
        set("output", folder.resolve("clean").toString());
        pick("instrument", "CT slice");
        click("OK");
        await("the batch to end", () -> String.valueOf(IJ.getLog()).contains("1 written"));
        assertTrue(recordedLine().contains(" instrument=ct_slice"), recordedLine());
    }

    @Test
    void simulateStartsWithSigmasThatSuitTheImageAndTheModel() throws Exception {
        ImagePlus image = IJ.createImage("ramp", "8-bit ramp", 200, 200, 1);
        image.getProcessor().multiply(0.5);
        image.getProcessor().add(40);
        show(image);
        IJ.doCommand(image, "VSNR Simulate Noise...");
        pick("multiplicative", "A gain");
        ImagePlus noisy = pressOk("noisy_ramp");
        assertTrue(noisy.getStatistics().min > 0 && noisy.getStatistics().max < 255 && !samePixels(image, noisy));
        assertFalse(String.valueOf(IJ.getLog()).contains("ends of their range"));
        macro("selectImage('ramp'); run('VSNR Simulate Noise...', 'sigma=10 multiplicative');");
        assertTrue(IJ.getLog().contains("ends of their range"), IJ.getLog());
    }

    @Test
    void simulateMakesRingsThatAnalyzeRefuses() throws Exception {
        ImagePlus image = IJ.createImage("blank", "32-bit black", 100, 80, 1);
        show(image);
        startRecorder();
        IJ.doCommand(image, "VSNR Simulate Noise...");
        pick("filters", "Pick-up");
        assertEquals("0", ((TextField) find("angle")).getText());
        pick("filters", "Rings");
        assertFalse(find("angle").isEnabled());
        set("center_x", "40");
        set("center_y", "30");
        ImagePlus noisy = pressOk("noisy_blank");
        assertTrue(recordedLine().contains("\"type=rings length=inf width=0.7 center_x=40 center_y=30 "),
            recordedLine());
        assertReplays(image, noisy);
        ImageProcessor rings = noisy.getProcessor();
        assertEquals(10, rings.getStats().stdDev, 2);
        for (int radius = 1; radius < 30; radius++) {
            assertEquals(rings.getf(40 + radius, 30), rings.getf(40, 30 - radius), 0.01);
        }
        String error = errorOf("run('VSNR Analyze...', 'type=rings center_x=40 center_y=30 level=1');", "");
        assertTrue(error.contains("rings"), error);
    }

    @Test
    void analyzeGivesTheClosedFormFromItsDialogAndIgnoresALeftOverLine() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        EventQueue.invokeAndWait(() -> image.setRoi(new Line(10, 10, 190, 12)));
        startRecorder();
        IJ.doCommand(image, "VSNR Analyze...");
        set("points", "0");
        click("small_alpha");
        assertFalse(samePixels(image, pressOk("vsnr_small_alpha_cells.tif")));
        assertEquals("run(\"VSNR Analyze...\", \"gamma=1 points=0 small_alpha white=0.05\");", recordedLine());
    }
}
