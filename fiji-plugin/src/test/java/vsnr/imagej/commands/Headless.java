package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.macro.Interpreter;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/** Runs a command as Fiji's --headless does: in batch mode, where building any window throws. */
final class Headless {
    /** The images that the command opened, in order. */
    final List<ImagePlus> opened = new ArrayList<>();
    final String log;
    /** Null if all went well. */
    final String error;

    Headless(Command command, ImagePlus image, String options) {
        this(command, "", image, options);
    }

    Headless(Command command, String argument, ImagePlus image, String options) {
        PrintStream console = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Thread.currentThread().setName("Run$_test");
        Interpreter.batchMode = true;
        WindowManager.setTempCurrentImage(image);
        Macro.setOptions(options);
        System.setOut(new PrintStream(printed));
        try {
            command.run(argument);
            for (int id : Interpreter.getBatchModeImageIDs()) {
                opened.add(Interpreter.getBatchModeImage(id));
            }
        } finally {
            System.setOut(console);
            opened.forEach(Interpreter::removeBatchModeImage);
            WindowManager.setTempCurrentImage(null);
            Macro.setOptions(null);
        }
        log = printed.toString();
        String message = IJ.getErrorMessage();
        error = message == null ? null : message.replace('\n', ' ');
    }

    String titles() {
        return opened.stream().map(ImagePlus::getTitle).reduce((a, b) -> a + " " + b).orElse(String.valueOf(error));
    }
}
