package vsnr.imagej.commands;

import ij.IJ;
import ij.plugin.PlugIn;
import java.awt.GraphicsEnvironment;
import vsnr.imagej.dialog.Manual;

/** VSNR Manual, which opens even where the native library does not. */
public final class Help implements PlugIn {
    @Override
    public void run(String argument) {
        if (GraphicsEnvironment.isHeadless()) {
            IJ.log("VSNR: the manual needs a display; its text is in VSNR_.jar, under vsnr/manual.");
        } else {
            Manual.open("fiji.md");
        }
    }
}
