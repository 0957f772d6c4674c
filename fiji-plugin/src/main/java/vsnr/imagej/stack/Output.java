package vsnr.imagej.stack;

import java.util.Locale;

/** What may be asked for beside the cleaned image. */
public enum Output {
    /** The result in 32 bits, unrounded, in place of the input's type. */
    FLOAT,
    /** The removed noise. */
    NOISE,
    /** The noise of each filter. */
    COMPONENTS,
    /** A plot of the error against the iteration. */
    CONVERGENCE;

    /** Its key in a macro. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
