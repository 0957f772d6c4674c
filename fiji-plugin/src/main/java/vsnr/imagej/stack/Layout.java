package vsnr.imagej.stack;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.util.Arrays;

/** Puts planes together as an image that looks like their source: same axes, scale, colours, labels and metadata. */
public final class Layout {
    private static final Color[] BAND_COLOURS = {Color.red, Color.green, Color.blue};
    private static final double NOISE_RANGE_IN_DEVIATIONS = 4;
    /** As a share of the image's own standard deviation. */
    private static final double LEAST_NOISE_RANGE = 0.05;

    private final Source source;
    private final Kind kind;

    /** What the planes hold. */
    public enum Kind {
        /** Values of the source's own type. */
        SAME_TYPE,
        /** Values on the source's scale, as floats. */
        FLOAT,
        /** Differences around zero, as floats. */
        NOISE
    }

    /** Gives the array of a plane, with channels and planes as {@link Source} counts them. */
    public interface Planes {
        /** The array of a plane. */
        Object get(int channel, int plane);
    }

    /** A layout for planes that were computed from {@code source}. */
    public Layout(Source source, Kind kind) {
        this.source = source;
        this.kind = kind;
    }

    /** The layout of the result of a request. */
    public static Layout ofResult(Source source, Request request) {
        return new Layout(source, request.wants(Output.FLOAT) ? Kind.FLOAT : Kind.SAME_TYPE);
    }

    /** ImageJ's channels in the new image. Only an image of the source's type packs three bands into one. */
    public int channels() {
        return source.channels() / packed();
    }

    /** An image in memory, showing the same plane as the source. */
    public ImagePlus inMemory(String title, Planes planes) {
        ImageStack stack = emptyStack();
        for (int index = 1; index <= channels() * source.planes(); index++) {
            stack.addSlice(label(index), pixels(planes, index));
        }
        ImagePlus image = dress(title, stack, source.slices());
        int plane = source.currentPlane();
        image.setPosition(source.currentChannel() / packed() + 1, plane % source.slices() + 1,
            plane / source.slices() + 1);
        if (kind == Kind.NOISE) {
            centreDisplay(image);
        }
        return image;
    }

    /** An image whose planes are computed when they are read, for saving a stack that would not fit in memory. */
    public ImagePlus onDemand(String title, Planes planes) {
        if (source.planes() == 1) {
            return inMemory(title, planes);
        }
        ImagePlus like = source.image;
        VirtualStack stack = new VirtualStack(like.getWidth(), like.getHeight(), channels() * source.planes()) {
            @Override
            public ImageProcessor getProcessor(int index) {
                ImageStack one = emptyStack();
                one.addSlice(null, pixels(planes, index));
                return one.getProcessor(1);
            }

            @Override
            public String getSliceLabel(int index) {
                return label(index);
            }
        };
        stack.setBitDepth(kind == Kind.SAME_TYPE ? like.getBitDepth() : Float.SIZE);
        return dress(title, stack, source.slices());
    }

    /** An image of one plane of the source, with all its channels. */
    public ImagePlus onePlane(String title, Planes planes, int plane) {
        ImageStack stack = emptyStack();
        for (int index = plane * channels() + 1; index <= (plane + 1) * channels(); index++) {
            stack.addSlice(label(index), pixels(planes, index));
        }
        return dress(title, stack, 1);
    }

    private int packed() {
        return kind == Kind.SAME_TYPE ? source.bands() : 1;
    }

    private ImageStack emptyStack() {
        return new ImageStack(source.image.getWidth(), source.image.getHeight(),
            kind == Kind.NOISE ? null : source.colours(kind == Kind.SAME_TYPE));
    }

    private String label(int index) {
        return source.label(source.stackIndex((index - 1) % channels() * packed(), (index - 1) / channels()));
    }

    private Object pixels(Planes planes, int index) {
        Object[] bands = new Object[packed()];
        Arrays.setAll(bands, band -> planes.get((index - 1) % channels() * packed() + band, (index - 1) / channels()));
        if (kind == Kind.SAME_TYPE) {
            return source.encoding.join(bands);
        }
        if (kind == Kind.NOISE || source.encoding == Encoding.SIGNED_SHORT
            || !source.image.getCalibration().calibrated()) {
            return bands[0];
        }
        // A 32-bit image has no calibration function, so it holds calibrated values, as after Image>Type>32-bit.
        Calibration calibration = source.image.getCalibration();
        float[] values = ((float[]) bands[0]).clone();
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) calibration.getCValue((double) values[i]);
        }
        return values;
    }

    private ImagePlus dress(String title, ImageStack stack, int slices) {
        ImagePlus like = source.image;
        ImagePlus image = like.createImagePlus();
        image.setStack(title, stack);
        image.setDimensions(channels(), slices, stack.getSize() / channels() / slices);
        if (channels() > 1 && (like.isComposite() || source.bands() > packed())) {
            int mode = like.isComposite() ? like.getCompositeMode() : IJ.COMPOSITE;
            image = new CompositeImage(image, kind == Kind.NOISE ? IJ.GRAYSCALE : mode);
        }
        image.setOpenAsHyperStack(like.getOpenAsHyperStack() || like.isHyperStack() || image.getNDimensions() > 3);
        Calibration calibration = like.getCalibration().copy();
        if (kind != Kind.SAME_TYPE && calibration.calibrated()) {
            calibration.disableDensityCalibration();
            if (kind == Kind.FLOAT) {
                calibration.setValueUnit(like.getCalibration().getValueUnit());
            }
        }
        image.setCalibration(calibration);
        if (like.getOverlay() != null && stack.getSize() == like.getStackSize()) {
            image.setOverlay(like.getOverlay().duplicate());
        }
        if (kind != Kind.NOISE && image.getBitDepth() != 24) {
            copyDisplay(image);
        }
        return image;
    }

    private void copyDisplay(ImagePlus image) {
        ImagePlus like = source.image;
        if (!image.isComposite()) {
            image.setDisplayRange(shown(like.getDisplayRangeMin()), shown(like.getDisplayRangeMax()));
            return;
        }
        CompositeImage composite = (CompositeImage) image;
        LUT[] luts = like.isComposite() ? like.getLuts() : new LUT[channels()];
        for (int c = 0; c < channels(); c++) {
            if (luts[c] == null) {
                luts[c] = LUT.createLutFromColor(BAND_COLOURS[c % BAND_COLOURS.length]);
                luts[c].max = 255;
            }
            luts[c].min = shown(luts[c].min);
            luts[c].max = shown(luts[c].max);
        }
        composite.setLuts(luts);
        if (like.isComposite()) {
            boolean[] active = ((CompositeImage) like).getActiveChannels();
            System.arraycopy(active, 0, composite.getActiveChannels(), 0, active.length);
        }
    }

    private double shown(double stored) {
        return kind == Kind.FLOAT ? source.image.getCalibration().getCValue(stored) : stored;
    }

    private void centreDisplay(ImagePlus image) {
        if (!image.isComposite()) {
            double range = noiseRange(image.getProcessor(), source.image.getProcessor());
            image.setDisplayRange(-range, range);
            return;
        }
        LUT[] luts = image.getLuts();
        for (int c = 0; c < luts.length; c++) {
            luts[c].max = noiseRange(image.getImageStack().getProcessor(source.currentPlane() * channels() + c + 1),
                source.processor(c, source.currentPlane()));
            luts[c].min = -luts[c].max;
        }
        ((CompositeImage) image).setLuts(luts);
    }

    /** The value to show as white in a plane of noise; its negative is black. Noise too faint to see looks so. */
    public static double noiseRange(ImageProcessor noise, ImageProcessor image) {
        double range = Math.max(NOISE_RANGE_IN_DEVIATIONS * noise.getStats().stdDev,
            LEAST_NOISE_RANGE * image.getStats().stdDev);
        return range > 0 ? range : 1;
    }
}
