package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static vsnr.tests.Gui.await;
import static vsnr.tests.Gui.awaitText;
import static vsnr.tests.Gui.click;
import static vsnr.tests.Gui.find;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.Button;
import java.awt.EventQueue;
import java.awt.FileDialog;
import java.awt.Point;
import java.awt.TextField;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The steps that the tests of the dialogs share. */
abstract class Dialogs extends RunningImageJ {
    /** Chooses the command as the menu does, and waits for the first preview. */
    static void openDialog(ImagePlus image, String headline) throws Exception {
        IJ.doCommand(image, "VSNR Denoise...");
        awaitText("headline", headline);
    }

    /** The same, and then shows the filters. */
    static void openFilters(ImagePlus image, String headline) throws Exception {
        openDialog(image, headline);
        click("Filters...");
    }

    static ImagePlus pressOk(String title) throws Exception {
        click("OK");
        return awaitImage(title);
    }

    static ImagePlus awaitImage(String title) throws Exception {
        await(title, () -> WindowManager.getImage(title) != null && WindowManager.getImage(title).isVisible());
        ImagePlus result = WindowManager.getImage(title);
        await("the command to end", () -> IntStream.of(WindowManager.getIDList())
            .noneMatch(id -> WindowManager.getImage(id).isLocked()));
        EventQueue.invokeAndWait(() -> result.setTitle("from the dialog " + result.getID()));
        return result;
    }

    /** Opens an empty recorder, in place of any other. */
    static void startRecorder() throws Exception {
        EventQueue.invokeAndWait(() -> {
            if (Recorder.getInstance() != null) {
                Recorder.getInstance().close();
            }
            new Recorder().setLocation(0, 650);
        });
    }

    static void chooseTool(String name) throws Exception {
        EventQueue.invokeAndWait(() -> IJ.setTool(name));
    }

    static void fill(Object field, Object text) throws Exception {
        EventQueue.invokeAndWait(() -> ((TextField) field).setText(text.toString()));
    }

    /** The one VSNR line that was recorded. */
    static String recordedLine() {
        Object[] lines = Stream.of(Recorder.getInstance().getText().split("\n"))
            .filter(line -> line.contains("VSNR")).toArray();
        assertEquals(1, lines.length, Recorder.getInstance().getText());
        return (String) lines[0];
    }

    static void assertReplays(ImagePlus image, ImagePlus result) throws Exception {
        assertTrue(samePixels(result, macro("selectImage(" + image.getID() + ");" + recordedLine())), recordedLine());
    }

    /** Saves or loads the Denoise dialog's settings. */
    static void answerFileDialog(String command, Path file) throws Exception {
        click("Settings...");
        click(command);
        answerFileDialog(file);
    }

    /** Answers Java's own file chooser, whose last field takes a path. */
    static void answerFileDialog(Path file) throws Exception {
        assumeTrue(IJ.isLinux(), "the system's file chooser cannot be driven");
        FileDialog chooser = (FileDialog) find("a file dialog", each -> each instanceof FileDialog);
        fill(Gui.tree(chooser).filter(each -> each instanceof TextField).reduce((a, b) -> b).get(), file);
        Gui.click(Gui.tree(chooser).filter(each -> each instanceof Button).findFirst().get(), new Point(9, 9));
        await("the chooser to close", () -> !chooser.isVisible());
    }
}
