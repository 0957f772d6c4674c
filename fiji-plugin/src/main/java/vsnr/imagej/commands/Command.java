package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.Menus;
import ij.WindowManager;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import vsnr.Library;
import vsnr.VsnrException;
import vsnr.imagej.dialog.Placement;

/**
 * What the commands share. A dialog only gathers macro options, which are recorded and then run as a macro's are, so
 * the recorded line cannot differ from what was done.
 */
public abstract class Command implements PlugIn {
    /** Moves ImageJ's progress bar, and stops the work once Esc is pressed. */
    protected static final DoubleConsumer PROGRESS = done -> {
        if (IJ.escapePressed() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
        IJ.showProgress(Math.min(done, 0.999));
    };

    private static final int MESSAGE_COLUMNS = 90;

    /** Work that may fail on a file. */
    protected interface Work {
        /** Does it. */
        void run() throws IOException;
    }

    /** The name in the menu. */
    protected abstract String name();

    /** Shows the dialog, which ends in {@link #accept} unless it is cancelled. The image may be null. */
    protected abstract void ask(ImagePlus image);

    /** Does the work. The image may be null. */
    protected abstract void execute(ImagePlus image, String options) throws IOException;

    @Override
    public void run(String argument) {
        String options = Macro.getOptions();
        boolean recording = Recorder.record && isCalledAs(Recorder.getCommand());
        if (recording) {
            Recorder.disableCommandRecording();
        }
        ImagePlus image = WindowManager.getCurrentImage();
        guard(() -> {
            Library.engine();
            if (options == null && !calledByScript() && !GraphicsEnvironment.isHeadless()) {
                ask(image);
                return;
            }
            String given = options == null ? "" : options.trim();
            if (recording) {
                record(image, given);
            }
            execute(image, given);
        });
    }

    /** Records and runs what a dialog gathered. */
    protected final void accept(ImagePlus image, String options) {
        guard(() -> {
            if (Recorder.record) {
                record(image, options);
            }
            execute(image, options);
        });
    }

    /** Returns the image, or refuses to go on without one. */
    protected static ImagePlus require(ImagePlus image) {
        if (image == null) {
            throw new IllegalArgumentException("no image is open; open one first");
        }
        return image;
    }

    /** Keeps other commands from changing the image while it is read. */
    protected static void whileLocked(ImagePlus image, Work work) throws IOException {
        if (!require(image).lockSilently()) {
            throw new IllegalArgumentException("\"" + image.getTitle() + "\" is in use by another command");
        }
        try {
            IJ.showStatus("VSNR: working (Esc stops)");
            work.run();
        } finally {
            image.unlock();
        }
    }

    /** Writes the library's messages about an image to the Log. */
    protected static void log(String title, List<String> messages) {
        messages.forEach(message -> IJ.log("VSNR: " + title + ": " + message));
    }

    /** Opens a result under a title that no other image has, where it covers the least. */
    protected static void show(ImagePlus result, ImagePlus original) {
        result.setTitle(freeTitle(result.getTitle()));
        result.show();
        Placement.clearOf(result.getWindow(), original.getWindow());
    }

    /** The title, with -1, -2 and so on before its extension if an open image has it. */
    protected static String freeTitle(String title) {
        // ImageJ's own would turn a second a-1.tif into a-2.tif, which may be another image's name.
        String free = title;
        for (int n = 1; WindowManager.getImage(free) != null; n++) {
            free = title.replaceFirst("(\\.[A-Za-z]\\w{0,3})?$", "-" + n + "$1");
        }
        return free;
    }

    /** A command may have more than one name in the menus. */
    private boolean isCalledAs(String command) {
        return name().equals(command) || command != null && Menus.getCommands() != null
            && getClass().getName().equals(Menus.getCommands().get(command));
    }

    /**
     * ImageJ hands over empty options as none, so only the call stack tells run("...", "") from a click in the menu.
     */
    private static boolean calledByScript() {
        return Arrays.stream(new Throwable().getStackTrace())
            .anyMatch(frame -> frame.getClassName().equals("ij.IJ") && frame.getMethodName().equals("run"));
    }

    /** The recorder's own line would not escape quotes and backslashes. */
    private void record(ImagePlus image, String options) {
        String call = "\"" + name() + "\", \"" + Recorder.fixString(options) + "\");\n";
        if (Recorder.scriptMode()) {
            Recorder.recordString((image == null ? "IJ.run(" : "IJ.run(imp, ") + call);
            return;
        }
        if (image != null && image != WindowManager.getCurrentImage()) {
            Recorder.recordString("selectImage(\"" + Recorder.fixString(image.getTitle()) + "\");\n");
        }
        Recorder.recordString("run(" + call);
    }

    private void guard(Work work) {
        IJ.resetEscape();
        try {
            work.run();
        } catch (CancellationException e) {
            IJ.showStatus("VSNR: cancelled");
            Macro.abort();
        } catch (IllegalArgumentException | VsnrException | IOException e) {
            fail(e.getMessage());
        } catch (UncheckedIOException e) {
            fail(e.getCause().getMessage());
        } finally {
            IJ.showProgress(1.0);
        }
    }

    private void fail(String message) {
        IJ.showStatus("");
        IJ.showProgress(1.0);
        Interpreter macro = Interpreter.getInstance();
        // Under -batch ImageJ has no window, yet it would show a macro's error in a box and wait for a click.
        if (macro != null && IJ.getInstance() == null) {
            IJ.log(name().replace("...", "") + ": " + message + " (macro line " + macro.getLineNumber() + ")");
            macro.abortMacro();
            Macro.abort();
            return;
        }
        // ImageJ's message boxes do not wrap, and would grow past the screen.
        String wrapped = message.replaceAll("(?m)(?=.{" + MESSAGE_COLUMNS + "})(.{1," + MESSAGE_COLUMNS + "}) ",
            "$1\n");
        IJ.error(name().replace("...", ""), wrapped);
    }
}
