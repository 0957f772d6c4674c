package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.tests.Gui.await;
import static vsnr.tests.Gui.awaitText;
import static vsnr.tests.Gui.choose;
import static vsnr.tests.Gui.click;
import static vsnr.tests.Gui.find;
import static vsnr.tests.Gui.type;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.Menus;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.Line;
import ij.gui.Roi;
import ij.gui.RoiListener;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.lang.reflect.Field;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import javax.swing.JList;
import javax.swing.SwingUtilities;
import javax.swing.UIManager;
import javax.swing.plaf.nimbus.NimbusLookAndFeel;
import org.junit.jupiter.api.Test;

/** The Denoise dialog among other windows, and on images that change under it. */
class SurprisesTest extends Dialogs {
    /** The pixels of the preview's result, once it is finished; or else null. */
    private static Object previewed() throws Exception {
        Object canvas = Gui.showing(each -> "preview".equals(each.getName()));
        Object picture = field(canvas, "right");
        return picture == null || (Double) field(canvas, "progress") >= 0 ? null
            : ((ImageProcessor) field(picture, "plane")).getPixels();
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }

    private static long count(Component component, IntPredicate colour) throws Exception {
        return IntStream.of((int[]) new ColorProcessor(Gui.look(component)).getPixels()).map(rgb -> rgb & 0xffffff)
            .filter(colour).count();
    }

    /** Two channels of two slices; the first has no stripes. */
    private static ImagePlus hyperstack() throws Exception {
        ImageStack stack = striped("planes", 4).getStack();
        for (int n = 1; n <= 3; n += 2) {
            stack.getProcessor(n).set(500);
        }
        ImagePlus image = new ImagePlus("two.tif", stack);
        image.setDimensions(2, 2, 1);
        return show(new CompositeImage(image, IJ.GRAYSCALE));
    }

    @Test
    void aLineLeftFromAProfileTurnsNothingAndResultsGetTheirOwnTitleAndPlace() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        EventQueue.invokeAndWait(() -> IJ.log("in the way"));
        Window log = WindowManager.getWindow("Log");
        EventQueue.invokeAndWait(() -> {
            log.setBounds(230, 150, 300, 200);
            log.setVisible(true);
            image.setRoi(new Line(10, 10, 190, 12));
        });
        startRecorder();
        IJ.doCommand(image, "Remove Stripes/Curtains/Rings (VSNR)...");
        awaitText("headline", "Stripes found");
        // A live profile's line is dragged about.
        EventQueue.invokeAndWait(() -> {
            image.getRoi().nudge(KeyEvent.VK_DOWN);
            image.getRoi().notifyListeners(RoiListener.MOVED);
        });
        ImagePlus first = pressOk("vsnr_cells.tif");
        assertTrue(stripes(first) < 15, "left " + stripes(first));
        assertEquals("run(\"VSNR Denoise...\", \"\");", recordedLine());

        EventQueue.invokeAndWait(() -> first.setTitle("vsnr_cells.tif"));
        ImagePlus second = denoise(image, GIVEN);
        assertEquals("vsnr_cells-1.tif", second.getTitle());
        for (Window other : new Window[] {image.getWindow(), log, first.getWindow()}) {
            await("the result to be clear of " + other.getName(),
                () -> !second.getWindow().getBounds().intersects(other.getBounds()));
        }
    }

    @Test
    void eachChannelHasItsOwnVerdictStrengthAndSwitch() throws Exception {
        ImagePlus image = hyperstack();
        startRecorder();
        openDialog(image, "No stripes found");
        awaitText("details", "(?!.*unchanged).*OK changes channel 2, but not channel 1.*");
        choose("channel", 1);
        awaitText("headline", "Stripes found");
        assertEquals(2, image.getC());
        type("strength", "3");
        click("clean");
        awaitText("details", "OK leaves the image unchanged.*");
        click("clean");
        EventQueue.invokeAndWait(() -> image.setC(1));
        awaitText("headline", "No stripes found");
        awaitText("strength", "1");
        click("clean");
        ImagePlus result = pressOk("vsnr_two.tif");
        assertEquals("channel_1=off channel_2=[strength=3]", result.getProp("VSNR_options"));
        assertTrue(stripes(new ImagePlus("", result.getStack().getProcessor(4))) < 15);
        assertReplays(image, result);
        EventQueue.invokeAndWait(() -> WindowManager.getImage("vsnr_two.tif").close());

        openDialog(image, "No stripes found");
        click("Settings...");
        click("Last used, with its filters");
        awaitText("headline", "Not cleaned");
        EventQueue.invokeAndWait(() -> image.setC(2));
        awaitText("strength", "3");
        click("same");
        assertEquals("strength=3 channel_1=off", pressOk("vsnr_two.tif").getProp("VSNR_options"));
    }

    @Test
    void oneSliceIsCleanedInPlaceAndUndone() throws Exception {
        ImagePlus image = hyperstack();
        ImagePlus original = image.duplicate();
        EventQueue.invokeAndWait(() -> image.setPosition(2, 2, 1));
        openDialog(image, "Stripes found");
        click("This slice");
        await("the slice to be clean", () -> image.changes && !image.isLocked());
        assertTrue(stripes(image) < 15);
        assertTrue(stripes(new ImagePlus("", image.getStack().getProcessor(2))) > 100);
        assertEquals(1, WindowManager.getImageCount());
        IJ.run(image, "Undo", "");
        assertTrue(samePixels(original, image));
    }

    @Test
    void thePreviewFollowsCropSelectionAndContrastAndOkTakesItOver() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        EventQueue.invokeAndWait(() -> image.setProcessor(image.getProcessor().resize(8 * WIDTH, 4 * HEIGHT)));
        openDialog(image, ".* found");
        Component canvas = find("preview");
        int background = 0x303030;
        EventQueue.invokeAndWait(() -> image.setProcessor(striped("small", 1).getProcessor()));
        await("the smaller image", () -> previewed() != null && ((short[]) previewed()).length == WIDTH * HEIGHT);
        EventQueue.invokeAndWait(() -> image.setRoi(new Roi(20, 0, 160, 150)));
        Gui.click(canvas, new Point(3, 3));
        await("the outline", () -> count(canvas, rgb -> rgb == (Roi.getColor().getRGB() & 0xffffff)) > 600);
        IJ.run(image, "Crop", "");
        await("the cropped image", () -> previewed() != null && ((short[]) previewed()).length == 160 * 150);
        await("it to be in view", () -> count(canvas, rgb -> rgb != background) > 300 * 280);

        Object solved = Gui.onSwing(SurprisesTest::previewed);
        EventQueue.invokeAndWait(() -> {
            image.setDisplayRange(0, 100);
            image.updateAndDraw();
            image.updateAndDraw();
        });
        await("the new contrast", () -> {
            assertSame(solved, previewed());
            return count(canvas, rgb -> rgb == 0xffffff) > 300 * 280;
        });
        assertSame(solved, pressOk("vsnr_cells.tif").getProcessor().getPixels());
    }

    @Test
    void theDialogOpensInFrontAtTheGuiScaleWithRoomForThreeFiltersInAnyTheme() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        Frame cover = new Frame("cover");
        cover.setBackground(Color.magenta);
        cover.setBounds(new Rectangle(IJ.getScreenSize()));
        EventQueue.invokeAndWait(() -> cover.setVisible(true));
        await("the cover", () -> count(cover, rgb -> rgb == 0xff00ff) > 500 * 500);
        String theme = UIManager.getLookAndFeel().getClass().getName();
        try {
            UIManager.setLookAndFeel(new NimbusLookAndFeel());
            Prefs.setGuiScale(1.5);
            openFilters(image, "Stripes found");
            Component canvas = find("preview");
            await("the dialog to be in front", () -> count(canvas, rgb -> rgb == 0xff00ff) == 0);
            assertEquals(18, find("angle").getFont().getSize());
            Window dialog = SwingUtilities.getWindowAncestor(canvas);
            EventQueue.invokeAndWait(() -> dialog.setSize(1280, 620));
            JList<?> list = (JList<?>) find("filters");
            await("the lower window", () -> canvas.getHeight() < 500);
            assertTrue(Gui.onSwing(
                () -> list.getParent().getHeight() >= 3 * list.getFontMetrics(list.getFont()).getHeight()));
        } finally {
            UIManager.setLookAndFeel(theme);
            cover.dispose();
        }
    }

    @Test
    void theCommandFinderFindsItByWhatItRemoves() {
        for (String word : new String[] {"stripe", "curtain", "ring"}) {
            Map<?, ?> commands = Menus.getCommands();
            assertTrue(commands.keySet().stream().anyMatch(name -> commands.get("VSNR Denoise...")
                .equals(commands.get(name)) && name.toString().toLowerCase(Locale.ROOT).contains(word)), word);
        }
    }
}
