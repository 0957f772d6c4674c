package vsnr.imagej.commands;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import vsnr.Analysis;
import vsnr.Denoiser;
import vsnr.Filter;
import vsnr.Options;
import vsnr.PixelType;
import vsnr.Pixels;
import vsnr.imagej.dialog.Forms;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** VSNR Analyze: the paper's figures for one filter on the current plane or volume, and a plot of its bounds. */
public final class Analyze extends Command {
    /** To a results table, minus n decimal places means n of them and an exponent. */
    private static final int SCIENTIFIC = -4;

    @Override
    protected String name() {
        return "VSNR Analyze...";
    }

    @Override
    protected void ask(ImagePlus image) {
        require(image);
        Forms.analyze().ifPresent(options -> accept(image, options));
    }

    @Override
    protected void execute(ImagePlus image, String text) throws IOException {
        Arguments arguments = new Arguments(text);
        int filter = (int) arguments.count("filter", 1, Integer.MAX_VALUE);
        double gamma = arguments.number("gamma", 1);
        int points = (int) arguments.count("points", 12, Integer.MAX_VALUE);
        boolean smallAlpha = arguments.flag("small_alpha");
        String white = arguments.text("white", null);
        Request request = RequestReader.read(arguments, EnumSet.noneOf(Output.class));
        if (white != null && !smallAlpha) {
            throw new IllegalArgumentException("white is given without small_alpha, which alone uses it");
        }
        List<Filter> beside = white == null ? Collections.emptyList()
            : Collections.singletonList(Filter.dirac().withOption("level", white));
        whileLocked(image, () -> {
            Source source = new Source(image, null);
            // The green band carries most of an RGB image's brightness.
            int channel = source.currentChannel() + source.bands() / 2;
            request.requireChannels(source.channels());
            Options options = new Memo().judge(source, channel,
                request.forChannel(channel).optionsFor(image.getCalibration()), PROGRESS).options();
            requireFilter(options, filter);
            int depth = request.forChannel(channel).isVolume() ? source.slices() : 1;
            int first = source.currentPlane() / depth * depth;
            Pixels input = source.read(channel, first, first + depth).pixels();
            try (Denoiser denoiser = new Denoiser(options)) {
                denoiser.setProgress(PROGRESS);
                Analysis analysis = denoiser.analyze(input, filter - 1, gamma, points);
                if (smallAlpha) {
                    showSmallAlpha(options, beside, input, image);
                }
                report(image, analysis);
            }
        });
        IJ.showStatus("");
    }

    private static void requireFilter(Options options, int filter) {
        int count = options.filters().size();
        if (count == 0) {
            throw new IllegalArgumentException("no stripes were found, so there is no filter to analyse; give one");
        }
        if (filter < 1 || filter > count) {
            throw new IllegalArgumentException("filter is " + filter + "; it must be from 1 to " + count);
        }
    }

    /** The closed form needs every frequency in some filter, so those in {@code beside} are added. */
    private static void showSmallAlpha(Options options, List<Filter> beside, Pixels input, ImagePlus image) {
        List<Filter> filters = new ArrayList<>(options.filters());
        filters.addAll(beside);
        Pixels result = input.blank(PixelType.FLOAT32);
        try (Denoiser denoiser = new Denoiser(options.withFilters(filters))) {
            denoiser.setProgress(PROGRESS);
            denoiser.smallAlpha(input, result, null);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage()
                + (beside.isEmpty() ? " (a level of white noise, as in white=0.05, adds a Dirac filter)" : ""), e);
        }
        ImageStack stack = new ImageStack(input.width(), input.height());
        for (int z = 0; z < result.depth(); z++) {
            stack.addSlice(null, result.plane(z));
        }
        ImagePlus shown = new ImagePlus("vsnr_small_alpha_" + image.getTitle(), stack);
        shown.copyScale(image);
        shown.resetDisplayRange();
        show(shown, image);
    }

    private static void report(ImagePlus image, Analysis analysis) {
        String title = image.getTitle();
        ResultsTable table = ResultsTable.getResultsTable();
        table.incrementCounter();
        table.addLabel(title);
        add(table, "alpha", analysis.alpha());
        add(table, "image_norm", analysis.imageNorm());
        add(table, "upper_bound", analysis.upperBound());
        add(table, "lower_bound", analysis.lowerBound());
        add(table, "berry_esseen", analysis.berryEsseen());
        table.show("Results");
        log(title, Collections.singletonList(analysis.advice()));
        if (analysis.alphas().length > 0) {
            show(Plots.bounds(freeTitle("vsnr_analysis_" + title), analysis), image);
        }
    }

    private static void add(ResultsTable table, String column, double value) {
        table.addValue(column, value);
        table.setDecimalPlaces(table.getColumnIndex(column), column.equals("berry_esseen") ? 3 : SCIENTIFIC);
    }
}
