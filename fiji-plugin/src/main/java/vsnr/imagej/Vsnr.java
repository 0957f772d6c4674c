package vsnr.imagej;

import ij.ImagePlus;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import vsnr.Options;
import vsnr.Report;
import vsnr.Suggestion;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.Task;
import vsnr.imagej.stack.Outcome;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/**
 * VSNR Denoise for Groovy, Jython and Java. These methods open no window, need no display and may run on many threads
 * at once. They never change their image, and honour its area selection. Errors are exceptions, as in {@link vsnr}.
 */
public final class Vsnr {
    private static final DoubleConsumer INTERRUPTIBLE = done -> {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the thread was interrupted");
        }
    };

    private Vsnr() {
    }

    /** Finds the stripes, and returns the image without them. */
    public static ImagePlus denoise(ImagePlus image) {
        return denoise(image, new Options());
    }

    /** Returns the cleaned image. */
    public static ImagePlus denoise(ImagePlus image, Options options) {
        return run(image, new Request(options, EnumSet.noneOf(Output.class))).result();
    }

    /** Returns the cleaned image, given the options of a macro, such as "angle=90 length=60 width=1 level=8". */
    public static ImagePlus denoise(ImagePlus image, String macroOptions) {
        Task task = new Task(new Arguments(macroOptions), image);
        return new Outcome(task.source, task.resolve(INTERRUPTIBLE), INTERRUPTIBLE).result();
    }

    /** Returns the cleaned image in 32 bits, with the noise and its components. */
    public static Decomposition decompose(ImagePlus image, Options options) {
        return new Decomposition(
            run(image, new Request(options, EnumSet.of(Output.FLOAT, Output.NOISE, Output.COMPONENTS))));
    }

    /** Finds what {@code options} leave open for one channel, counted from 1; red, green and blue are channels. */
    public static Report detect(ImagePlus image, int channel, Options options) {
        return Verdict.detect(sourceOf(image, channel), channel - 1, spaced(image, options), INTERRUPTIBLE);
    }

    /** Finds up to six visibly different ways to clean one channel, best first. */
    public static List<Suggestion> suggest(ImagePlus image, int channel, Options options) {
        return Verdict.suggest(sourceOf(image, channel), channel - 1, spaced(image, options), INTERRUPTIBLE);
    }

    private static Options spaced(ImagePlus image, Options options) {
        return new Request(options, EnumSet.noneOf(Output.class)).optionsFor(image.getCalibration());
    }

    private static Source sourceOf(ImagePlus image, int channel) {
        Source source = sourceOf(image);
        if (channel < 1 || channel > source.channels()) {
            throw new IllegalArgumentException("channel is " + channel + "; it must be from 1 to " + source.channels());
        }
        return source;
    }

    private static Outcome run(ImagePlus image, Request request) {
        return new Outcome(sourceOf(image), request, INTERRUPTIBLE);
    }

    private static Source sourceOf(ImagePlus image) {
        return new Source(image, image == null ? null : image.getRoi());
    }
}
