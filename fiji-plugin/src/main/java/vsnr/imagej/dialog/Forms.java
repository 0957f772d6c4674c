package vsnr.imagej.dialog;

import static vsnr.imagej.dialog.FilterChoice.DETECTED;
import static vsnr.imagej.dialog.FilterChoice.FROM_FILE;
import static vsnr.imagej.dialog.FilterChoice.LAST_USED;

import ij.ImagePlus;
import java.util.Optional;
import java.util.stream.Stream;
import vsnr.Parameter;
import vsnr.imagej.files.FileStack;
import vsnr.imagej.macro.Arguments;

/** The dialogs of Batch, Analyze and Simulate Noise. Each gives macro options, or nothing if it is cancelled. */
public final class Forms {
    private static final String SEPARATE = "A folder of separate images or stacks";
    private static final String PLANES = "A folder with the planes of one stack";
    private static final String OPEN_STACK = "The open stack";
    private static final String AS_INPUT = "Divided into files as the input is";
    private static final String BY_PLANE = "One file for each plane, named by z and t";
    private static final String HYPERSTACK = "One file for each stack or hyperstack";
    private static final String ADDED = "Added to the image";
    private static final String GAIN = "A gain";
    /** Simulated noise starts at this share of the image's own standard deviation. */
    private static final double NOISE_SHARE = 0.25;

    private Forms() {
    }

    /** The options of VSNR Batch. The image may be null. */
    public static Optional<String> batch(ImagePlus image) {
        Form form = new Form("VSNR Batch", "batch");
        if (image != null && image.getStackSize() > 1) {
            if (image.getImageStack().isVirtual()) {
                form.preset("source", OPEN_STACK);
            }
            form.choice("source", "Clean", SEPARATE, PLANES, OPEN_STACK);
        } else {
            form.choice("source", "Clean", SEPARATE, PLANES);
        }
        form.folder("input", "Input folder");
        form.onlyFor("input", "source", SEPARATE, PLANES);
        form.flag("one_stack", "Even if names differ in more than numbers");
        form.onlyFor("one_stack", "source", PLANES);
        form.flag("recursive", "Include its subfolders");
        form.onlyFor("recursive", "source", SEPARATE, PLANES);
        form.folder("output", "Output folder");
        form.choice("results", "Results", AS_INPUT, BY_PLANE, HYPERSTACK);
        form.choice("filters", "Filters and model", DETECTED, LAST_USED, FROM_FILE);
        Parameter instrument = OptionPanels.instrument();
        form.choice(instrument.name, instrument.title, instrument.choices.values().toArray(new String[0]));
        form.onlyFor(instrument.name, "filters", DETECTED);
        form.file("settings", "Settings file");
        form.onlyFor("settings", "filters", FROM_FILE);
        form.text("strength", "Strength (blank: 1, or the file's)", "");
        form.text("keep_out", "Keep out (bottom 64, or x, y, w, h)", "");
        form.flag("volume", "Solve each stack in 3D");
        Stream.of("strength", "volume").forEach(key -> form.onlyFor(key, "filters", DETECTED, FROM_FILE));
        form.flag("float", "32-bit results");
        form.flag("report", "Write a report on all images");
        form.preset("overwrite", "false");
        form.flag("overwrite", "Replace existing results");
        form.message("Results are TIFF files. Esc stops, and running again resumes.");
        if (!form.ask()) {
            return Optional.empty();
        }
        String source = form.take("source");
        String input = form.take("input");
        String results = form.take("results");
        String chosen = form.take(instrument.name);
        // The first is the default.
        String named = instrument.choices.keySet().stream().skip(1)
            .filter(name -> instrument.choices.get(name).equals(chosen))
            .map(name -> Arguments.pair(instrument.name, name)).findFirst().orElse("");
        // An open stack that has no file for each plane gets them.
        boolean byPlane = results.equals(BY_PLANE)
            || results.equals(AS_INPUT) && source.equals(OPEN_STACK) && FileStack.of(image) == null;
        return form.options(source.equals(OPEN_STACK) ? "" : Arguments.pair("input", input),
            source.equals(PLANES) ? "stack" : "",
            byPlane ? "results=planes" : results.equals(HYPERSTACK) ? "results=hyperstack" : "",
            FilterChoice.take(form), named);
    }

    /** The options of VSNR Analyze. */
    public static Optional<String> analyze() {
        Form form = new Form("VSNR Analyze", "analyze");
        FilterChoice.addForAnalysis(form);
        form.text("gamma", "Share of nonzero values (gamma)", "1");
        form.text("points", "Points in the plot", "12");
        form.flag("small_alpha", "Show the closed-form result for small alpha");
        form.text("white", "Level of white noise, which it needs", "0.05");
        form.onlyFor("white", "small_alpha", "true");
        return form.ask() ? form.options(FilterChoice.take(form)) : Optional.empty();
    }

    /** The options of VSNR Simulate Noise. */
    public static Optional<String> simulate(ImagePlus image) {
        Form form = new Form("VSNR Simulate Noise", "simulate");
        FilterChoice.addForSimulation(form);
        form.choice("distribution", "Distribution", "gaussian", "bernoulli");
        form.text("gamma", "Bernoulli share (gamma)", "0.01");
        form.onlyFor("gamma", "distribution", "bernoulli");
        form.choice("multiplicative", "The noise is", ADDED, GAIN);
        double spread = image.getProcessor().duplicate().getStats().stdDev;
        form.preset("sigma", spread > 0 ? Numbers.rounded(NOISE_SHARE * spread, 2) : "10");
        form.text("sigma", "Standard deviation (sigma)", "");
        form.onlyFor("sigma", "multiplicative", ADDED);
        form.text("gain_sigma", "Sigma of the gain (0.1 is 10 %)", "0.1");
        form.onlyFor("gain_sigma", "multiplicative", GAIN);
        form.text("seed", "Seed", "0");
        form.flag("float", "32-bit result");
        form.flag("noise", "Show the noise too");
        if (!form.ask()) {
            return Optional.empty();
        }
        String gain = "multiplicative " + Arguments.pair("sigma", form.take("gain_sigma"));
        return form.options(FilterChoice.take(form), form.take("multiplicative").equals(GAIN) ? gain : "");
    }
}
