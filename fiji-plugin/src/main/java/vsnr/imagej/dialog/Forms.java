package vsnr.imagej.dialog;

import ij.ImagePlus;
import java.util.Optional;
import java.util.stream.Stream;
import vsnr.imagej.macro.Arguments;

/** The dialogs of Batch, Analyze and Simulate Noise. Each gives macro options, or nothing if it is cancelled. */
public final class Forms {
    private static final String DETECTED = "Found in the image";
    private static final String LAST_USED = "As last used in VSNR Denoise";
    private static final String FROM_FILE = "From the settings file below";
    private static final String STRIPES = "Stripes as given below";
    private static final String WHITE = "White noise";
    private static final String SEPARATE = "A folder of separate images or stacks";
    private static final String PLANES = "A folder with the planes of one stack";
    private static final String OPEN_STACK = "The open stack";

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
        form.folder("output", "Output folder");
        form.choice("filters", "Filters and model", DETECTED, LAST_USED, FROM_FILE);
        form.file("settings", "Settings file");
        form.onlyFor("settings", "filters", FROM_FILE);
        form.flag("float", "32-bit results");
        form.preset("overwrite", "false");
        form.flag("overwrite", "Replace existing results");
        form.message("Results are TIFF files. Esc stops, and running again resumes.");
        if (!form.ask()) {
            return Optional.empty();
        }
        String source = form.take("source");
        String input = form.take("input");
        String first = source.equals(OPEN_STACK) ? "" : Arguments.pair("input", input);
        return form.options(first + (source.equals(PLANES) ? " stack " : " ") + filters(form));
    }

    /** The options of VSNR Analyze. */
    public static Optional<String> analyze(ImagePlus image) {
        Form form = new Form("VSNR Analyze", "analyze");
        addFilter(form, image, DETECTED, STRIPES, WHITE, LAST_USED, FROM_FILE);
        form.text("gamma", "Share of nonzero values (gamma)", "1");
        form.text("points", "Points in the plot", "12");
        form.flag("small_alpha", "Show the closed-form result for small alpha");
        return form.ask() ? form.options(filters(form)) : Optional.empty();
    }

    /** The options of VSNR Simulate Noise. */
    public static Optional<String> simulate(ImagePlus image) {
        Form form = new Form("VSNR Simulate Noise", "simulate");
        addFilter(form, image, STRIPES, WHITE, FROM_FILE);
        form.choice("distribution", "Distribution", "gaussian", "bernoulli");
        form.text("sigma", "Standard deviation (sigma)", "10");
        form.text("gamma", "Bernoulli share (gamma)", "0.01");
        form.onlyFor("gamma", "distribution", "bernoulli");
        form.text("seed", "Seed", "0");
        form.flag("multiplicative", "Multiply by a gain (sigma is that of its logarithm)");
        form.flag("float", "32-bit result");
        form.flag("noise", "Show the noise too");
        return form.ask() ? form.options(filters(form)) : Optional.empty();
    }

    private static void addFilter(Form form, ImagePlus image, String... choices) {
        if (!Double.isNaN(ImageWatcher.lineAngle(image))) {
            form.preset("filters", STRIPES);
            form.preset("angle", String.valueOf(ImageWatcher.lineAngle(image)));
        }
        form.choice("filters", "Filter", choices);
        form.text("angle", "Angle (90 is vertical)", "90");
        form.text("length", "Length in pixels", "60");
        form.text("width", "Width in pixels", "1");
        Stream.of("angle", "length", "width").forEach(key -> form.onlyFor(key, "filters", STRIPES));
        if (choices[0].equals(DETECTED)) {
            form.text("level", "Level (empty: estimated)", "");
            form.onlyFor("level", "filters", STRIPES, WHITE);
        }
        form.file("settings", "Settings file");
        form.onlyFor("settings", "filters", FROM_FILE);
    }

    /** Takes the fields about filters, and gives the options of those that the choice calls for. */
    private static String filters(Form form) {
        String file = form.take("settings");
        String[] stripes = Stream.of("angle", "length", "width").map(key -> Arguments.pair(key, form.take(key)))
            .toArray(String[]::new);
        String level = form.take("level");
        String weight = level.isEmpty() ? "" : " " + Arguments.pair("level", level);
        switch (form.take("filters")) {
            case STRIPES:
                return String.join(" ", stripes) + weight;
            case WHITE:
                return "type=dirac" + weight;
            case LAST_USED:
                return SettingsMenu.lastUsed();
            case FROM_FILE:
                return Arguments.pair("settings", file);
            default:
                return "";
        }
    }
}
