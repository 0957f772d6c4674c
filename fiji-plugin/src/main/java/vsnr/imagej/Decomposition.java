package vsnr.imagej;

import ij.ImagePlus;
import java.util.List;
import vsnr.Report;
import vsnr.imagej.stack.Outcome;

/** An image taken apart into what is kept and what is removed. All parts are 32-bit, and none is shown. */
public final class Decomposition {
    private final Outcome outcome;

    Decomposition(Outcome outcome) {
        this.outcome = outcome;
    }

    /** The cleaned image. */
    public ImagePlus image() {
        return outcome.result();
    }

    /** The input minus the cleaned image. */
    public ImagePlus noise() {
        return outcome.noise();
    }

    /** The noise of each filter; they sum to {@link #noise}. */
    public List<ImagePlus> components() {
        return outcome.components();
    }

    /** For each channel, the report of the planes that took the most iterations. */
    public List<Report> reports() {
        return outcome.reports();
    }

    /** What the user should be told, such as that no stripes were found. */
    public List<String> messages() {
        return outcome.messages();
    }
}
