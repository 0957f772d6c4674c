package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.tests.Gui.await;
import static vsnr.tests.Gui.awaitText;
import static vsnr.tests.Gui.click;
import static vsnr.tests.Gui.find;
import static vsnr.tests.Gui.type;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.ImageWindow;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.util.Random;
import java.util.stream.IntStream;
import javax.swing.JPopupMenu;
import javax.swing.SwingUtilities;
import org.junit.jupiter.api.Test;

/** Where the dialog could mislead its user, or lose their work. */
class PitfallsTest extends Dialogs {
    @Test
    void noiseTooFaintToMatterLooksFlatAndHasAScale() throws Exception {
        ImagePlus image = striped("cells.tif", 1);
        image.setProcessor(image.getProcessor().convertToFloat());
        showAtLeft(image);
        openDialog(image, "Stripes found");
        Component canvas = find("preview");
        click("Removed noise");
        await("bold stripes", () -> Gui.contrast(canvas, -140) > 20 && Gui.contrast(canvas, 140) > 20);
        await("a scale from black to white", () -> {
            ImageProcessor row = new ColorProcessor(Gui.look(canvas).getSubimage(0, canvas.getHeight() - 18, 200, 1));
            return IntStream.of(row.getHistogram()).filter(count -> count > 0).count() > 80;
        });
        type("strength", "1e-9");
        await("a flat grey", () -> Gui.contrast(canvas, -140) < 1 && Gui.contrast(canvas, 140) < 1);
        ImagePlus noise = macro("selectImage('cells.tif'); run('VSNR Denoise...', 'strength=1e-9 noise');"
            + "selectImage('vsnr_noise_cells.tif');");
        assertTrue(noise.getDisplayRangeMax() > 100 * noise.getStatistics().max);
    }

    @Test
    void cleaningThatRoundingUndoesHasItsRemedy() throws Exception {
        ImagePlus image = IJ.createImage("faint", "8-bit black", WIDTH, HEIGHT, 1);
        Random random = new Random(1);
        double[] columns = random.doubles(WIDTH, -0.45, 0.45).toArray();
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            image.getProcessor().set(i, (int) Math.round(50 + columns[i % WIDTH] + 0.5 * random.nextGaussian()));
        }
        openDialog(showAtLeft(image), "Stripes found");
        click("Make a 32-bit result");
        assertEquals(32, pressOk("vsnr_faint").getBitDepth());
    }

    @Test
    void escapeOnAMenuClosesOnlyTheMenu() throws Exception {
        openFilters(open("cells.tif", 1), "Stripes found");
        type("length", "41");
        for (String menu : new String[] {"Add...", "Settings...", "Selections..."}) {
            click(menu);
            Component popup = find("the menu", each -> each instanceof JPopupMenu);
            Gui.press(KeyEvent.VK_ESCAPE);
            await("the menu to close", () -> !popup.isShowing());
            awaitText("length", "41");
        }
        Component canvas = find("preview");
        Gui.press(KeyEvent.VK_ESCAPE);
        await("the dialog to close", () -> !canvas.isShowing());
    }

    @Test
    void aSelectedBandJoinsItsSurroundings() throws Exception {
        ImagePlus image = IJ.createImage("band", "32-bit black", WIDTH, HEIGHT, 1);
        Random random = new Random(1);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            double band = Math.abs(i % WIDTH - 100) < 6 ? 600 : 0;
            image.getProcessor().setf(i, (float) (800 + i / WIDTH + band + 5 * random.nextGaussian()));
        }
        showAtLeft(image);
        EventQueue.invokeAndWait(() -> image.setRoi(80, 0, 40, HEIGHT));
        ImageProcessor result = denoise(image, "length=inf level=50").getProcessor();
        // With its mean kept, the whole selection would stand 165 above the rest.
        for (int x = 70; x < 130; x++) {
            result.setRoi(x, 0, 1, HEIGHT);
            assertEquals(879.5, result.getStats().mean, 10, "column " + x);
        }
    }

    @Test
    void theDialogLeavesALargeImageInSight() throws Exception {
        Rectangle screen = new Rectangle(IJ.getScreenSize());
        ImagePlus image = IJ.createImage("large", "8-bit ramp", screen.width * 2 / 3, screen.height / 2, 3);
        ImageWindow.setNextLocation(screen.width / 6, 120);
        show(image);
        openDialog(image, ".* found");
        Window dialog = SwingUtilities.getWindowAncestor(find("preview"));
        await("both to be in sight", () -> !dialog.getBounds().intersects(image.getWindow().getBounds())
            && screen.contains(dialog.getBounds()) && screen.contains(image.getWindow().getBounds()));
        assertTrue(find("preview").getHeight() >= 400 && image.getCanvas().getWidth() >= 300);
    }
}
