package vsnr.imagej.stack;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.process.ByteProcessor;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.awt.image.ColorModel;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vsnr.Options;
import vsnr.PixelType;
import vsnr.Pixels;
import vsnr.imagej.files.FileStack;
import vsnr.imagej.files.OmeXml;

/**
 * An ImageJ image of any kind, seen as channels of planes, both counted from 0. Red, green and blue are channels too.
 * A channel's planes run through the slices of the first frame, then of the next. The image is only ever read.
 */
public final class Source {
    private static final String[] BANDS = {"Red", "Green", "Blue"};

    final ImagePlus image;
    final Encoding encoding;
    private final ImageStack stack;
    private final int[] dimensions;
    private final byte[] selection;
    private final BitSet annotations;
    private Marks marks = Marks.NONE;
    private Map<Integer, String> failures;

    /** If {@code roi} is an area, only the pixels in it count. */
    public Source(ImagePlus image, Roi roi) {
        this(image, roi, null);
    }

    /** The same without the pixels in {@code keepOut}, which may be null. */
    public Source(ImagePlus image, Roi roi, Rectangle keepOut) {
        if (image == null || image.getProcessor() == null || image.getWidth() < 1 || image.getHeight() < 1) {
            throw new IllegalArgumentException("the image is empty, or has been closed");
        }
        this.image = image;
        encoding = Encoding.of(image);
        dimensions = image.getDimensions();
        // Asking a single image for its stack would give it one, with a label.
        stack = image.getStackSize() > 1 ? FileStack.strict(image.getImageStack(), image.getBitDepth()) : null;
        boolean selected = roi != null && roi.isArea();
        selection = selected || keepOut != null ? fill(selected ? roi : null, keepOut) : null;
        boolean hasTable = encoding == Encoding.BYTE && !image.isComposite();
        annotations = hasTable ? Palette.annotations(image.getProcessor()) : new BitSet();
        if (hasTable && Palette.isIndexed(image.getProcessor())) {
            throw new IllegalArgumentException("the pixels are indices into a palette, not intensities; choose "
                + "Image>Type>RGB Color first, or the Grays lookup table if they are intensities after all");
        }
    }

    /** Has these marks in every mask from now on, and returns this. */
    public Source marked(Marks newMarks) {
        newMarks.requirePlanes(planes());
        marks = newMarks;
        return this;
    }

    /** The areas to protect and to repair, and the slices to clean. */
    public Marks marks() {
        return marks;
    }

    /** The options of a channel's request, for this image's voxels and masks. */
    public Options optionsOf(Request own) {
        return own.optionsFor(image.getCalibration()).withOption("marks", selection != null || marks.hasAreas());
    }

    /** The image that is read. */
    public ImagePlus image() {
        return image;
    }

    /** The type of the values. */
    public PixelType type() {
        return encoding.type;
    }

    /** The channels in each of ImageJ's planes: 3 for RGB, or else 1. */
    public int bands() {
        return encoding.bands();
    }

    /** The number of channels. */
    public int channels() {
        return dimensions[2] * bands();
    }

    /** What the user calls a channel. */
    public String channelName(int channel) {
        return channels() == BANDS.length && bands() > 1 ? BANDS[channel] : "Channel " + (channel + 1);
    }

    /** Whether the planes stay on their disk. */
    public boolean isVirtual() {
        return stack != null && stack.isVirtual();
    }

    /** A warning if ImageJ shows the channels of an OME-TIFF file as slices; otherwise empty. */
    public String axesWarning() {
        int described = channels() > 1 || planes() == 1 ? 1 : OmeXml.channelsOf(image.getInfoProperty(), planes());
        return described == 1 ? "" : "The file has " + described + " channels, which ImageJ opened as slices, so they "
            + "are treated as one. Use Image>Hyperstacks>Stack to Hyperstack first, or VSNR Batch on its folder.";
    }

    /** The planes of a channel in one frame. */
    public int slices() {
        return dimensions[3];
    }

    /** The planes of a channel in all frames. */
    public int planes() {
        return dimensions[3] * dimensions[4];
    }

    /** The pixels in a plane. */
    public long area() {
        return (long) dimensions[0] * dimensions[1];
    }

    /** The channel on display; the red one of an RGB image. */
    public int currentChannel() {
        return (image.getCurrentSlice() - 1) % dimensions[2] * bands();
    }

    /** The plane on display. */
    public int currentPlane() {
        return (image.getCurrentSlice() - 1) / dimensions[2];
    }

    /** Where ImageJ keeps a plane, counted from 1. */
    public int stackIndex(int channel, int plane) {
        return plane * dimensions[2] + channel / bands() + 1;
    }

    /** From now on a plane that cannot be read is masked, not thrown. Returns why, by {@link #stackIndex}. */
    public Map<Integer, String> tolerateUnreadablePlanes() {
        failures = new HashMap<>();
        return failures;
    }

    /** The planes from {@code start} up to, but without, {@code stop}. */
    public Chunk read(int channel, int start, int stop) {
        return read(channel, IntStream.range(start, stop).toArray(), () -> { });
    }

    /** The given planes. {@code afterEach} may throw to stop a slow disk. */
    Chunk read(int channel, int[] planes, Runnable afterEach) {
        Object[] arrays = new Object[planes.length];
        Object[] masks = new Object[planes.length];
        Map<List<Area>, byte[]> painted = new HashMap<>();
        for (int i = 0; i < planes.length; i++) {
            int index = stackIndex(channel, planes[i]);
            try {
                Object pixels = stack == null ? image.getProcessor().getPixels() : stack.getPixels(index);
                arrays[i] = encoding.split(pixels, channel % bands());
                byte[] mask = maskOf(planes[i], painted);
                masks[i] = annotations.isEmpty() ? mask : withoutAnnotations(mask, (byte[]) pixels);
            } catch (UncheckedIOException e) {
                if (failures == null) {
                    throw e;
                }
                failures.put(index, e.getCause().getMessage());
                arrays[i] = Pixels.create(type(), dimensions[0], dimensions[1], 1).plane(0);
                masks[i] = new byte[(int) area()];
            }
            afterEach.run();
        }
        return new Chunk(Pixels.of(type(), dimensions[0], dimensions[1], arrays), join(masks), annotations);
    }

    /** ImageJ's plane for the values of each band, which may be those of a part of the image. */
    public ImageProcessor processorOf(Object[] bands, int width, int height) {
        ImageStack one = new ImageStack(width, height);
        one.addSlice(null, encoding.join(bands));
        return one.getProcessor(1);
    }

    /** The lookup table for results of a type; null where the image has none that suits, or one for each channel. */
    public ColorModel colours(boolean sameType) {
        return bands() > 1 || image.isComposite() || !sameType && !annotations.isEmpty() ? null
            : image.getProcessor().getColorModel();
    }

    /** ImageJ's plane that holds a channel. */
    ImageProcessor processor(int channel, int plane) {
        return stack == null ? image.getProcessor() : stack.getProcessor(stackIndex(channel, plane));
    }

    /** The label of one of ImageJ's planes, or null. */
    String label(int stackIndex) {
        if (stack != null) {
            return stack.getSliceLabel(stackIndex);
        }
        return image.hasImageStack() ? image.getImageStack().getSliceLabel(1) : image.getProp("Slice_Label");
    }

    /** The masks of some planes, where null counts every pixel. One that they all share is passed once. */
    private Pixels join(Object[] masks) {
        if (Stream.of(masks).allMatch(mask -> mask == masks[0])) {
            return masks[0] == null ? null : Pixels.of(dimensions[0], dimensions[1], masks[0]);
        }
        byte[] all = fill(null, null);
        return Pixels.of(dimensions[0], dimensions[1],
            Stream.of(masks).map(mask -> mask == null ? all : mask).toArray());
    }

    /** Null if every pixel counts. Planes with the same marks share the mask that was {@code painted} first. */
    private byte[] maskOf(int plane, Map<List<Area>, byte[]> painted) {
        List<Area> own = marks.of(plane);
        return own == null ? selection : painted.computeIfAbsent(own, areas -> marks.paint(plane,
            new ByteProcessor(dimensions[0], dimensions[1], selection == null ? fill(null, null) : selection)));
    }

    private byte[] withoutAnnotations(byte[] given, byte[] values) {
        byte[] mask = given == null ? fill(null, null) : given.clone();
        IntStream.range(0, mask.length).filter(i -> annotations.get(values[i] & 0xff)).forEach(i -> mask[i] = 0);
        return mask;
    }

    private byte[] fill(Roi roi, Rectangle keepOut) {
        ByteProcessor mask = new ByteProcessor(dimensions[0], dimensions[1]);
        mask.setValue(1);
        mask.fill(roi == null ? new Roi(0, 0, dimensions[0], dimensions[1]) : roi);
        if (keepOut != null) {
            mask.setValue(0);
            mask.fill(new Roi(keepOut));
        }
        return (byte[]) mask.getPixels();
    }
}
