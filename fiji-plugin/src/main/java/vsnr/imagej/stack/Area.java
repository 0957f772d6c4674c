package vsnr.imagej.stack;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import ij.plugin.frame.RoiManager;
import java.awt.BasicStroke;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Stroke;
import java.awt.geom.Path2D;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A part of one slice or of all, as macros write it: {@code rectangle x y w h}, {@code stroke width x y x y ...} or
 * {@code roi} and ImageJ's own encoding of any selection, each with {@code slice n} after it if it has one.
 */
public final class Area {
    private static final Pattern TEXT = Pattern.compile("(rectangle|stroke|roi) (.+?)(?: slice ([1-9]\\d{0,8}))?");
    /** Coordinates beyond this are no part of any image, and would exhaust the memory for their outline. */
    private static final double FARTHEST = 1e6;

    private final String text;
    /** Counted from 1 through the planes of a channel; 0 for all. */
    private final int slice;
    private final Roi roi;

    /** Reads the text of an area. */
    public Area(String given) {
        text = given.trim().replaceAll("[\\s,]+", " ");
        Matcher parts = TEXT.matcher(text);
        try {
            roi = parts.matches() ? parse(parts.group(1), parts.group(2)) : null;
        } catch (IllegalArgumentException | IndexOutOfBoundsException | NegativeArraySizeException e) {
            throw refusal();
        }
        if (roi == null) {
            throw refusal();
        }
        slice = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
    }

    /** Any of ImageJ's selections, of which a line counts with its width. {@code slice} is 0 for all. */
    public static Area of(Roi selection, int slice) {
        Roi area = selection.isArea() ? selection : Roi.convertLineToArea(selection);
        Rectangle box = area.getBounds();
        return in(slice, area.getType() == Roi.RECTANGLE && area.getCornerDiameter() == 0
            ? "rectangle " + box.x + " " + box.y + " " + box.width + " " + box.height
            : "roi " + Base64.getEncoder().encodeToString(RoiEncoder.saveAsByteArray(area)));
    }

    /** The selection that an image has now. {@code slice} is 0 for all. */
    public static Area ofSelection(ImagePlus image, int slice) {
        if (image.getRoi() == null) {
            throw new IllegalArgumentException("nothing is selected; select a part of the image first");
        }
        return of(image.getRoi(), slice);
    }

    /** What a round brush covers along a path. {@code slice} is 0 for all. */
    public static Area stroke(int width, List<Point> path, int slice) {
        return in(slice, "stroke " + width + path.stream().map(at -> " " + at.x + " " + at.y)
            .collect(Collectors.joining()));
    }

    /** The ROI Manager's selected areas, or else all, each in the slice that it has there. */
    public static List<Area> ofManager(Source source) {
        RoiManager manager = RoiManager.getInstance2();
        if (manager == null || manager.getCount() == 0) {
            throw new IllegalArgumentException("the ROI Manager is empty; add selections to it first");
        }
        int perPlane = source.channels() / source.bands();
        return Stream.of(manager.getSelectedRoisAsArray()).map(roi -> of(roi, source.planes() == 1 ? 0
            : !roi.hasHyperStackPosition() ? (roi.getPosition() + perPlane - 1) / perPlane
            : roi.getZPosition() == 0 && source.slices() > 1 ? 0
            : Math.max(0, roi.getTPosition() - 1) * source.slices() + Math.max(1, roi.getZPosition())))
            .collect(Collectors.toList());
    }

    /** Whether a selection, which may be null, is one of the ROI Manager's, as it is after a click in its list. */
    public static boolean isInManager(Roi selection) {
        return selection != null && Stream.of(RoiManager.getInstance2().getRoisAsArray()).anyMatch(selection::equals);
    }

    /** The slice, from 1; 0 if it is in all. */
    public int slice() {
        return slice;
    }

    /** Whether it is in a plane, counted from 0. */
    public boolean isIn(int plane) {
        return slice == 0 || slice == plane + 1;
    }

    /** The pixels that it covers. */
    public Roi roi() {
        return roi;
    }

    @Override
    public String toString() {
        return text;
    }

    private static Area in(int slice, String shape) {
        return new Area(slice == 0 ? shape : shape + " slice " + slice);
    }

    private IllegalArgumentException refusal() {
        return new IllegalArgumentException("\"" + text.substring(0, Math.min(text.length(), 60)) + "\" is no area; "
            + "write rectangle x y width height, or stroke width x y x y ..., with ; between areas");
    }

    /** Null if the numbers do not make the shape. */
    private static Roi parse(String shape, String rest) {
        if (shape.equals("roi")) {
            return RoiDecoder.openFromByteArray(Base64.getDecoder().decode(rest));
        }
        double[] values = Stream.of(rest.split(" ")).mapToDouble(Double::parseDouble).toArray();
        if (!DoubleStream.of(values).allMatch(value -> Math.abs(value) < FARTHEST)) {
            return null;
        }
        if (shape.equals("rectangle")) {
            return values.length == 4 && values[2] >= 1 && values[3] >= 1
                ? new Roi((int) values[0], (int) values[1], (int) values[2], (int) values[3]) : null;
        }
        // The brush passes through the middle of each pixel.
        Path2D path = new Path2D.Double();
        path.moveTo(values[1] + 0.5, values[2] + 0.5);
        for (int i = 1; i < values.length; i += 2) {
            path.lineTo(values[i] + 0.5, values[i + 1] + 0.5);
        }
        Stroke brush = new BasicStroke((float) values[0], BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
        return values[0] < 1 ? null : new ShapeRoi(new java.awt.geom.Area(brush.createStrokedShape(path)));
    }
}
