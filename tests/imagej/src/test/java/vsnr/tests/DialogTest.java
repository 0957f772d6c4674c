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
import static vsnr.tests.Gui.type;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.Roi;
import ij.io.FileSaver;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Point;
import java.awt.event.KeyEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import javax.swing.JEditorPane;
import javax.swing.JList;
import javax.swing.text.html.HTMLDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DialogTest extends Dialogs {
    @Test
    void okAloneRemovesTheStripesThatThePreviewShowedGone() throws Exception {
        ImagePlus image = open("cells.tif", 2);
        ImagePlus original = image.duplicate();
        startRecorder();
        openFilters(image, "Stripes found");
        awaitText("angle", "90|89\\.9.*|90\\.0.*");
        Component preview = find("preview");
        await("stripes on the left only", () -> Gui.contrast(preview, -140) > 5 * Gui.contrast(preview, 140));
        double cleaned = Gui.contrast(preview, 140);
        click("Removed noise");
        await("stripes on the right", () -> Gui.contrast(preview, 140) > 5 * cleaned);
        assertFalse(image.isLocked() || image.changes);

        ImagePlus result = pressOk("vsnr_cells.tif");
        assertTrue(stripes(result) < 15 && stripes(image) > 100, "left " + stripes(result));
        assertTrue(samePixels(original, image));
        assertEquals("run(\"VSNR Denoise...\", \"\");", recordedLine());
        assertReplays(image, result);
    }

    @Test
    void everyEditIsRecordedAndRememberedButNeverReachesAMacro() throws Exception {
        ImagePlus kernel = IJ.createImage("it's \"my\" \\ kernel]", "32-bit ramp", 5, 3, 1);
        show(kernel);
        EventQueue.invokeAndWait(() -> kernel.getWindow().setLocation(10, 450));
        ImagePlus image = open("cells.tif", 3);
        ImagePlus automatic = denoise(image, "");
        EventQueue.invokeAndWait(automatic::hide);
        startRecorder();
        openFilters(image, "Stripes found");
        type("length", "40,5");
        click("more");
        type("level", "6");
        click("Add...");
        click("White noise");
        click("Remove");
        click("Add...");
        click("Kernel from " + kernel.getTitle());
        choose("prior", 1);
        type("level", "0.01");
        Component slider = find("strength slider");
        Gui.drag(slider, new Point(slider.getWidth() / 2, 8), new Point(slider.getWidth() * 3 / 4, 8));
        awaitText("strength", "[234].*");
        Gui.tab(1);
        click("volume");
        click("more");
        choose("boundary", 1);
        type("max_iterations", "9");
        Gui.tab(3);
        click("float");
        click("noise");

        ImagePlus result = pressOk("vsnr_cells.tif");
        assertTrue(recordedLine()
            .matches(".*length=40.5 .*level=6 .*kernel_\\d=.*prior_\\d=l1 .*strength=[234].* volume "
            + "boundary=periodic max_iterations=9 float noise.*"), recordedLine());
        assertEquals(32, WindowManager.getImage("vsnr_noise_cells.tif").getBitDepth());
        assertReplays(image, result);
        assertTrue(samePixels(automatic, denoise(image, "")));

        openFilters(image, "Stripes found");
        awaitText("strength", "[234].*");
        awaitText("details", "(?i).*boundary: periodic.*");
        click("Settings...");
        click("Last used, with its filters");
        awaitText("length", "40.5");
        click("Cancel");
    }

    @Test
    void aDrawnLineSetsTheAngleAndAnAreaLimitsTheChange() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        openFilters(image, "Stripes found");
        chooseTool("line");
        Gui.drag(image.getCanvas(), new Point(20, 30), new Point(120, 130));
        awaitText("angle", "45");
        chooseTool("rectangle");
        type("angle", "90");
        EventQueue.invokeAndWait(() -> image.setRoi(new Roi(0, 0, WIDTH, HEIGHT / 2)));
        awaitText("details", ".*Only the selection.*");
        ImagePlus result = pressOk("vsnr_cells.tif");
        assertTrue(stripes(result) < 15, "left " + stripes(result));
        for (int i = WIDTH * HEIGHT / 2; i < WIDTH * HEIGHT; i++) {
            assertEquals(image.getProcessor().get(i), result.getProcessor().get(i));
        }
    }

    @Test
    void aBadValueIsExplainedAndSettingsGoThroughAFile(@TempDir Path folder) throws Exception {
        ImagePlus image = IJ.createImage("flat", "8-bit white", 100, 100, 1);
        show(image);
        openFilters(image, "No stripes found");
        click("Add...");
        click("Stripes");
        type("width", "-1");
        awaitText("details", "width is -1.*");
        assertFalse(find("OK").isEnabled());
        type("width", "2");
        awaitText("headline", "Your filters");

        Path file = folder.resolve("my settings.txt");
        answerFileDialog("Save...", file);
        await("the file", () -> Files.exists(file));
        assertTrue(Files.readAllLines(file).contains("width: 2"));
        click("Detect");
        awaitText("headline", "No stripes found");
        assertEquals(0, ((JList<?>) find("filters")).getModel().getSize());
        answerFileDialog("Load...", file);
        awaitText("width", "2");
        EventQueue.invokeAndWait(image::close);
        await("the dialog to follow its image", () -> Gui.showing(each -> "preview".equals(each.getName())) == null);
    }

    @Test
    void savedDetectedFiltersGiveTheSameResult(@TempDir Path folder) throws Exception {
        ImagePlus image = open("cells.tif", 2);
        openDialog(image, "Stripes found");
        Path file = folder.resolve("found.txt");
        answerFileDialog("Save...", file);
        ImagePlus result = pressOk("vsnr_cells.tif");
        assertTrue(Files.readAllLines(file).contains("filter: gabor"));
        assertTrue(samePixels(result, denoise(image, "settings=[" + file + "]")));
    }

    @Test
    void thePreviewFollowsTheChannelAndOffersTheOtherModel() throws Exception {
        ImagePlus image = IJ.createImage("gains", "32-bit grayscale-mode", 256, 256, 2, 1, 1);
        Random random = new Random(3);
        double[] columns = random.doubles(256, 0.7, 1.3).toArray();
        for (int i = 0; i < 256 * 256; i++) {
            double scene = Math.hypot(i % 256 - 128, i / 256 - 128) < 90 ? 1000 : 100;
            image.getStack().setVoxel(i % 256, i / 256, 1, scene * columns[i % 256] + random.nextGaussian());
        }
        show(image);
        openDialog(image, "No stripes found");
        EventQueue.invokeAndWait(() -> image.setC(2));
        awaitText("details", ".*taken for a gain.*");
        click("Treat them as added");
        awaitText("details", ".*Multiplicative: no.*");
        click("Treat them as a gain");
        awaitText("details", ".*Multiplicative: yes.*");
        assertEquals("multiplicative", pressOk("vsnr_gains").getProp("VSNR_options"));

        // The gain was that image's, and would hide the next one's stripes.
        openDialog(open("cells.tif", 1), "Stripes found");
        assertNull(pressOk("vsnr_cells.tif").getProp("VSNR_options"));
    }

    @Test
    void anEditedFilterKeepsItsNoiseModelWhichCanBeEditedToo(@TempDir Path folder) throws Exception {
        ImagePlus image = open("cells.tif", 3);
        Path file = Files.write(folder.resolve("model.txt"), ("filter: gabor\nwidth: 2\nbin: 2\nmirror: x\nlevel: 2\n"
            + "dark: 5.123456789\nclip_high: 60000\nfilter: dirac\nlevel: 0.001\nclip_high: 60000").getBytes("UTF-8"));
        startRecorder();
        openFilters(image, "Stripes found");
        answerFileDialog("Load...", file);
        awaitText("headline", "Your filters");
        click("more");
        awaitText("bin", "2");
        type("length", "50");
        click("shared");
        awaitText("details", ".*solved together.*");
        Gui.tab(2);
        awaitText("dark", "5.12346");
        type("pedestal", "-1");
        awaitText("details", "pedestal is -1.*");
        assertFalse(find("OK").isEnabled());
        type("pedestal", "3");
        type("clip_high", "50000");

        ImagePlus result = pressOk("vsnr_cells.tif");
        assertEquals("angle=90 length=50 width=2 shared bin=2 mirror=x level=2 dark=5.123456789 pedestal=3 "
            + "clip_high=50000 type_2=dirac level_2=0.001 pedestal_2=3 clip_high_2=50000",
            result.getProp("VSNR_options"));
        assertReplays(image, result);
    }

    @Test
    void binAlongSurvivesTheDialogTheRecorderMacrosAndSettingsFiles(@TempDir Path folder) throws Exception {
        ImagePlus image = open("cells.tif", 1);
        Path file = Files.write(folder.resolve("binned.txt"),
            "filter: gabor\nlength: 90\nwidth: 0.5\nbin_along: 2\nlevel: 8".getBytes("UTF-8"));
        Path saved = folder.resolve("saved.txt");
        startRecorder();
        openFilters(image, "Stripes found");
        answerFileDialog("Load...", file);
        click("more");
        awaitText("bin_along", "2");
        type("bin_along", "4");
        awaitText("headline", "Your filters");
        answerFileDialog("Save...", saved);

        ImagePlus result = pressOk("vsnr_cells.tif");
        assertEquals("run(\"VSNR Denoise...\", \"angle=90 length=90 width=0.5 bin_along=4 level=8\");", recordedLine());
        assertReplays(image, result);
        assertTrue(result.getProp("VSNR_settings").contains("bin_along: 4"), result.getProp("VSNR_settings"));
        assertTrue(samePixels(result, denoise(image, "settings=[" + saved + "]")));
        assertFalse(samePixels(result, denoise(image, "length=90 width=0.5 level=8")));
        assertTrue(stripes(result) < 15, "left " + stripes(result));
    }

    @Test
    void anEndlessSolveFreezesNothingAndEscapeEndsIt() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        openFilters(image, "Stripes found");
        type("length", "60");
        Gui.tab(1);
        click("more");
        type("tolerance", "0");
        type("max_iterations", "999999999");
        Gui.tab(0);
        click("OK");
        await("the work to start", image::isLocked);
        Gui.click(image.getCanvas(), new Point(5, 5));
        await("the image to have the focus", () -> image.getWindow().isFocused());
        Gui.press(KeyEvent.VK_ESCAPE);
        await("the work to stop", () -> !image.isLocked());
        assertEquals(1, WindowManager.getImageCount());
    }

    @Test
    void helpOpensTheManualFromTheJar() throws Exception {
        openDialog(open("cells.tif", 1), "Stripes found");
        click("Help");
        JEditorPane manual = (JEditorPane) find("manual");
        awaitText("manual", ".*<img .*");
        assertEquals("jar", ((HTMLDocument) manual.getDocument()).getBase().getProtocol());
        awaitText("about", "VSNR \\d+\\.\\d+\\.\\d+.* cite:.*Fehrenbach.*2012.*2014.");
    }

    @Test
    void thePlainDialogsRecordLinesThatReplay(@TempDir Path folder) throws Exception {
        ImagePlus image = open("cells.tif", 2);
        startRecorder();
        IJ.doCommand(image, "VSNR Simulate Noise...");
        assertReplays(image, pressOk("noisy_cells.tif"));

        startRecorder();
        IJ.doCommand(image, "VSNR Analyze...");
        pressOk("vsnr_analysis_cells.tif");
        assertEquals("run(\"VSNR Analyze...\", \"gamma=1 points=12\");", recordedLine());

        startRecorder();
        Path input = Files.createDirectory(folder.resolve("raw data"));
        new FileSaver(image).saveAsTiff(input.resolve("a.tif").toString());
        IJ.doCommand(image, "VSNR Batch...");
        GenericDialog batch = (GenericDialog) find("the batch dialog", each -> each instanceof GenericDialog);
        fill(batch.getStringFields().get(0), "\"" + input + "\"");
        fill(batch.getStringFields().get(1), folder.resolve("clean"));
        click("OK");
        await("the batch to end", () -> String.valueOf(IJ.getLog()).contains("1 written"));
        macro(recordedLine());
        assertTrue(IJ.getLog().contains("0 written, 1 already done"), IJ.getLog());
    }
}
