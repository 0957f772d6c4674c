package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.Macro;
import ij.Prefs;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.gui.ImageWindow;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import ij.process.ImageProcessor;
import ij.text.TextWindow;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Window;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;

/**
 * One plain ImageJ for all tests, in a German locale, with nothing installed but the two built jars.
 *
 * <p>Tests change its windows, menus and tools on the event thread only, because ImageJ paints them without locks.
 * Commands and macros run on other threads, as they do for users.
 */
abstract class RunningImageJ {
    static final Path ROOT = Paths.get("../..").toAbsolutePath().normalize();
    static final Path JAR = ROOT.resolve("fiji-plugin/target/VSNR_.jar");
    static final String GIVEN = "angle=90 length=60 width=1 level=8";
    static final int WIDTH = 200;
    static final int HEIGHT = 160;

    private static final BlockingQueue<String> UNCAUGHT = new LinkedBlockingQueue<>();

    @BeforeAll
    static void start() throws Exception {
        if (IJ.getInstance() != null) {
            return;
        }
        Path plugins = Files.createDirectories(Paths.get("target/My ImageJ/plugins").toAbsolutePath());
        for (Path jar : new Path[] {JAR, JAR.resolveSibling("VSNR_Old_Macros.jar")}) {
            Files.copy(jar, plugins.resolve(jar.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
        System.setProperty("plugins.dir", plugins.getParent().toString());
        Locale.setDefault(Locale.GERMANY);
        Thread.setDefaultUncaughtExceptionHandler((thread, e) -> {
            StringWriter stack = new StringWriter();
            e.printStackTrace(new PrintWriter(stack));
            UNCAUGHT.add("the thread \"" + thread.getName() + "\" died of " + stack);
        });
        EventQueue.invokeAndWait(() -> new ImageJ(null, ImageJ.EMBEDDED).setLocation(0, 0));
    }

    @AfterEach
    void closeEverything() throws Exception {
        List<String> faults = new ArrayList<>();
        EventQueue.invokeAndWait(() -> {
            TextWindow exception = (TextWindow) WindowManager.getWindow("Exception");
            if (exception != null) {
                faults.add("ImageJ showed an exception: " + exception.getTextPanel().getText());
                exception.close(false);
            }
            for (int id : WindowManager.getIDList() == null ? new int[0] : WindowManager.getIDList()) {
                WindowManager.getImage(id).changes = false;
                WindowManager.getImage(id).close();
            }
            if (Recorder.getInstance() != null) {
                Recorder.getInstance().close();
            }
        });
        clearLog();
        EventQueue.invokeAndWait(() -> {
            for (Window window : Window.getWindows()) {
                if (window instanceof GenericDialog) {
                    // Merely disposing of it counts as OK, and its command would run on into the next test.
                    ((GenericDialog) window).windowClosing(null);
                } else if (window instanceof Dialog) {
                    window.dispose();
                } else if (window != IJ.getInstance()) {
                    window.setVisible(false);
                }
            }
        });
        Prefs.setGuiScale(1);
        Prefs.getControlPanelProperties().keySet().removeIf(key -> key.toString().startsWith(".vsnr"));
        UNCAUGHT.drainTo(faults);
        assertTrue(faults.isEmpty(), String.join("\n", faults));
    }

    static void clearLog() throws Exception {
        EventQueue.invokeAndWait(() -> IJ.log("\\Clear"));
    }

    /** Waits for the window to become active, as a macro does: later, it would take the place of the current image. */
    static ImagePlus show(ImagePlus image) throws Exception {
        EventQueue.invokeAndWait(image::show);
        image.waitTillActivated();
        // ImageJ ties the image to this thread if it tires of waiting.
        WindowManager.setTempCurrentImage(null);
        return image;
    }

    /** Shows an image below the toolbar, where no dialog covers it. */
    static ImagePlus showAtLeft(ImagePlus image) throws Exception {
        ImageWindow.setNextLocation(10, 150);
        return show(image);
    }

    static ImagePlus open(String title, int slices) throws Exception {
        return showAtLeft(striped(title, slices));
    }

    /** A disc under vertical stripes, in 16 bits. */
    static ImagePlus striped(String title, int slices) {
        ImageStack stack = ImageStack.create(WIDTH, HEIGHT, slices, 16);
        Random random = new Random(1);
        for (int z = 0; z < slices; z++) {
            double[] columns = random.doubles(WIDTH, -200, 200).toArray();
            for (int i = 0; i < WIDTH * HEIGHT; i++) {
                double scene = Math.hypot(i % WIDTH - 90 - z, i / WIDTH - 80) < 45 ? 1800 : 800;
                stack.setVoxel(i % WIDTH, i / WIDTH, z, scene + columns[i % WIDTH] + 10 * random.nextGaussian());
            }
        }
        return new ImagePlus(title, stack);
    }

    /** Runs a macro on a thread named as ImageJ names them, and returns its error, or null. */
    static String errorOf(String code, String argument) throws Exception {
        Interpreter interpreter = new Interpreter();
        FutureTask<String> task = new FutureTask<>(() -> {
            // With this, an error in a command still ends the macro, but opens no message box.
            interpreter.setIgnoreErrors(true);
            try {
                interpreter.run(code, argument);
            } catch (RuntimeException e) {
                assertEquals(Macro.MACRO_CANCELED, e.getMessage());
            }
            return interpreter.getErrorMessage();
        });
        new Thread(task, "Macro$").start();
        return task.get(Gui.PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    /** Runs a macro that must succeed, and returns the image that it leaves in front. */
    static ImagePlus macro(String code) throws Exception {
        assertNull(errorOf(code, ""));
        return WindowManager.getCurrentImage();
    }

    static ImagePlus denoise(ImagePlus image, String options) throws Exception {
        return macro("selectImage(" + image.getID() + "); run(\"VSNR Denoise...\", " + quoted(options) + ");");
    }

    static String quoted(Object text) {
        return "\"" + Recorder.fixString(text.toString()) + "\"";
    }

    static boolean samePixels(ImagePlus a, ImagePlus b) {
        boolean same = a.getStackSize() == b.getStackSize();
        for (int n = 1; same && n <= a.getStackSize(); n++) {
            same = Objects.deepEquals(a.getStack().getPixels(n), b.getStack().getPixels(n));
        }
        return same;
    }

    /** The standard deviation of the top rows, which hold nothing but stripes and a white noise of 10. */
    static double stripes(ImagePlus image) {
        ImageProcessor plane = image.getProcessor().duplicate();
        plane.setRoi(0, 0, WIDTH, 20);
        return plane.getStats().stdDev;
    }
}
