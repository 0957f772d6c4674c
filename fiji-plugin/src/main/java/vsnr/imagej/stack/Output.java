package vsnr.imagej.stack;

import java.util.Locale;

/** What may be asked for beside the cleaned image. */
public enum Output {
    /** The result unrounded, in place of the input's type. */
    FLOAT("32-bit result"),
    /** The input less the result. */
    NOISE("The removed noise"),
    /** The parts that sum to the noise. */
    COMPONENTS("The noise of each filter"),
    /** The error against the iteration. */
    CONVERGENCE("Convergence plot"),
    /** How much was removed from each plane, and its stripes before and after. */
    FIGURES("Table of figures");

    /** The label of its checkbox. */
    public final String title;

    Output(String title) {
        this.title = title;
    }

    /** Its key in a macro. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
