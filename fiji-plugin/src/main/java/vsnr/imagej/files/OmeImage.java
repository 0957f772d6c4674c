package vsnr.imagej.files;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import ij.util.Tools;
import java.awt.Color;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.w3c.dom.Element;

/** One image of an OME description: its axes and scale, and the page and file of each plane. */
final class OmeImage {
    private static final String MICROMETRE = "\u00b5m";
    private static final List<String> LENGTHS = Arrays.asList("pm", "\u00c5", "nm", MICROMETRE, "mm", "cm", "m");
    private static final double[] METRES = {1e-12, 1e-10, 1e-9, 1e-6, 1e-3, 1e-2, 1};
    /** More than any instrument writes, and few enough to list. */
    private static final long MOST_PLANES = 1 << 24;

    private final Element pixels;
    private final List<Element> channels;
    /** Of C, Z and T. A colour page is one channel. */
    private final int[] sizes;
    /** The axes, fastest first. */
    private final int[] order;

    /** Where a plane belongs, and where it is stored. */
    static final class Plane {
        /** Its C, Z and T, from 0. */
        final int[] at;
        final int page;
        /** The name and UUID of its file; both empty for the file of the description. */
        final String file;
        final String uuid;

        Plane(int[] at, int page, String file, String uuid) {
            this.at = at;
            this.page = page;
            this.file = file;
            this.uuid = uuid;
        }
    }

    OmeImage(Element pixels) {
        this.pixels = pixels;
        channels = OmeXml.within(pixels, "Channel");
        int samples = channels.isEmpty() ? 1 : Math.max(1, whole(channels.get(0), "SamplesPerPixel", 1));
        sizes = new int[] {Math.max(1, whole(pixels, "SizeC", 1) / samples), whole(pixels, "SizeZ", 1),
            whole(pixels, "SizeT", 1)};
        order = pixels.getAttribute("DimensionOrder").chars().map("CZT"::indexOf).filter(axis -> axis >= 0).distinct()
            .toArray();
        if (order.length != sizes.length || sizes[1] < 1 || sizes[2] < 1
            || (double) sizes[0] * sizes[1] * sizes[2] > MOST_PLANES) {
            throw new IllegalArgumentException("the sizes or the order of its axes make no sense");
        }
    }

    int channelCount() {
        return sizes[0];
    }

    /** Every plane that is stored, in whichever file. */
    List<Plane> planes() {
        int total = sizes[0] * sizes[1] * sizes[2];
        List<Plane> planes = new ArrayList<>();
        List<Element> runs = OmeXml.within(pixels, "TiffData");
        for (int i = 0; runs.isEmpty() && i < total; i++) {
            planes.add(new Plane(position(i), i, "", ""));
        }
        for (Element run : runs) {
            int first = 0;
            for (int i = order.length - 1; i >= 0; i--) {
                first = first * sizes[order[i]] + whole(run, "First" + "CZT".charAt(order[i]), 0);
            }
            int page = whole(run, "IFD", 0);
            int count = Math.min(total - first, whole(run, "PlaneCount", run.hasAttribute("IFD") ? 1 : total));
            List<Element> link = OmeXml.within(run, "UUID");
            String file = link.isEmpty() ? "" : link.get(0).getAttribute("FileName");
            String uuid = link.isEmpty() ? "" : link.get(0).getTextContent().trim();
            for (int i = 0; i < count; i++) {
                planes.add(new Plane(position(first + i), page + i, file, uuid));
            }
        }
        return planes;
    }

    /** The values that some planes take on C, Z and T, each in rising order. */
    static int[][] axesOf(Collection<Plane> planes) {
        return IntStream.range(0, 3)
            .mapToObj(axis -> planes.stream().mapToInt(plane -> plane.at[axis]).distinct().sorted().toArray())
            .toArray(int[][]::new);
    }

    /** The planes on these axes in ImageJ's order; throws if one of them is not among {@code planes}. */
    static List<Plane> arrange(Collection<Plane> planes, int[][] axes) throws IOException {
        Map<String, Plane> byPosition = new HashMap<>();
        planes.forEach(plane -> byPosition.put(Arrays.toString(plane.at), plane));
        List<Plane> arranged = new ArrayList<>();
        for (int t : axes[2]) {
            for (int z : axes[1]) {
                for (int c : axes[0]) {
                    Plane plane = byPosition.get(Arrays.toString(new int[] {c, z, t}));
                    if (plane == null) {
                        throw new IOException("it lacks channel " + (c + 1) + " of slice " + (z + 1) + " in frame "
                            + (t + 1) + ", which its OME metadata call for");
                    }
                    arranged.add(plane);
                }
            }
        }
        return arranged;
    }

    /** A channel's name, or null. */
    String channelName(int channel) {
        return channel < channels.size() && channels.get(channel).hasAttribute("Name")
            ? channels.get(channel).getAttribute("Name") : null;
    }

    /** Gives an image, whose planes are in ImageJ's order, these axes and the colours of its channels. */
    ImagePlus shape(ImagePlus image, int[][] axes) {
        image.setDimensions(axes[0].length, axes[1].length, axes[2].length);
        image.setOpenAsHyperStack(image.getNDimensions() > 3 || axes[0].length > 1);
        if (axes[0].length == 1 || image.getBitDepth() == 24) {
            return image;
        }
        CompositeImage composite = new CompositeImage(image, IJ.COLOR);
        LUT[] luts = composite.getLuts();
        for (int c = 0; c < luts.length && axes[0][c] < channels.size(); c++) {
            // The colour is red, green, blue and alpha in one integer.
            double colour = Tools.parseDouble(channels.get(axes[0][c]).getAttribute("Color"));
            if (!Double.isNaN(colour)) {
                LUT coloured = LUT.createLutFromColor(new Color((int) (long) colour >>> Byte.SIZE));
                coloured.min = luts[c].min;
                coloured.max = luts[c].max;
                luts[c] = coloured;
            }
        }
        composite.setLuts(luts);
        return composite;
    }

    /** Sets the voxel size, all in the unit of x, and the frame interval, as far as they are known. */
    void calibrate(Calibration scale) {
        if (length("X") > 0) {
            scale.setUnit(unit("X"));
            scale.pixelWidth = length("X");
            scale.pixelHeight = length("Y") > 0 ? length("Y") : length("X");
            scale.pixelDepth = length("Z") > 0 ? length("Z") : scale.pixelDepth;
        }
        double interval = Tools.parseDouble(pixels.getAttribute("TimeIncrement"));
        if (interval > 0) {
            scale.frameInterval = interval;
            String unit = pixels.getAttribute("TimeIncrementUnit");
            scale.setTimeUnit(unit.isEmpty() || unit.equals("s") ? "sec" : unit);
        }
    }

    /** In the unit of x; NaN if it is not given, or cannot be converted. */
    private double length(String axis) {
        double given = Tools.parseDouble(pixels.getAttribute("PhysicalSize" + axis));
        int from = LENGTHS.indexOf(unit(axis));
        int to = LENGTHS.indexOf(unit("X"));
        return unit(axis).equals(unit("X")) ? given : from < 0 || to < 0 ? Double.NaN
            : given * METRES[from] / METRES[to];
    }

    private String unit(String axis) {
        String unit = pixels.getAttribute("PhysicalSize" + axis + "Unit");
        // Writers spell the micro sign in several ways, or in another encoding than they declare.
        return unit.matches("|um|microns?|[^\\x00-\\x7f]+m") ? MICROMETRE : unit;
    }

    private int[] position(int index) {
        int[] at = new int[sizes.length];
        int rest = index;
        for (int axis : order) {
            at[axis] = rest % sizes[axis];
            rest /= sizes[axis];
        }
        return at;
    }

    private static int whole(Element element, String name, int fallback) {
        return element.hasAttribute(name) ? Integer.parseUnsignedInt(element.getAttribute(name).trim()) : fallback;
    }
}
