package vsnr.imagej.dialog;

import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.Line;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.gui.RoiListener;
import ij.io.RoiEncoder;
import ij.measure.Calibration;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.awt.EventQueue;
import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.function.Consumer;
import vsnr.imagej.stack.Checksum;

/** Tells the dialog, on Swing's thread, what the user does to the image. */
final class ImageWatcher implements ImageListener, RoiListener {
    /** A shorter line is a slip of the mouse. */
    private static final double SHORTEST_LINE = 4;

    private final ImagePlus image;
    private final Consumer<Change> listener;
    /** The selection from before the dialog. If it is a line, it was drawn for something else, such as a profile. */
    private final Roi leftOver;
    private boolean watching = true;
    private int slice;
    private String content;
    private byte[] area;
    private Point2D point;

    /** What changed. */
    enum Change {
        /** The contrast or the colours, or nothing at all. */
        LOOK,
        /** Another plane is on display. */
        PLANE,
        /** The pixels, their size or scale, or the area selection. */
        CONTENT,
        /** A line was drawn or moved. */
        LINE,
        /** A point was set or moved. */
        POINT,
        /** The image is gone. */
        CLOSED
    }

    ImageWatcher(ImagePlus image, Consumer<Change> listener) {
        this.image = image;
        this.listener = listener;
        leftOver = image.getRoi();
        compare();
        areaChanged();
        pointChanged();
    }

    void start() {
        ImagePlus.addImageListener(this);
        Roi.addRoiListener(this);
    }

    void stop() {
        watching = false;
        ImagePlus.removeImageListener(this);
        Roi.removeRoiListener(this);
    }

    /** The line that was drawn since the dialog opened, or null. */
    Line line() {
        Roi roi = image.getRoi();
        boolean drawn = roi != leftOver && roi instanceof Line && ((Line) roi).getRawLength() >= SHORTEST_LINE;
        return drawn ? (Line) roi : null;
    }

    /** The latest point of the selection, or null. As for rings, ImageJ has 0 in the middle of the first pixel. */
    Point2D point() {
        return point;
    }

    @Override
    public void imageOpened(ImagePlus opened) {
        // Other images are of no concern.
    }

    @Override
    public void imageClosed(ImagePlus closed) {
        later(closed, () -> listener.accept(Change.CLOSED));
    }

    @Override
    public void imageUpdated(ImagePlus updated) {
        later(updated, () -> {
            Change change = compare();
            listener.accept(change != Change.CLOSED && areaChanged() ? Change.CONTENT : change);
        });
    }

    @Override
    public void roiModified(ImagePlus owner, int event) {
        later(owner, () -> {
            if (areaChanged()) {
                listener.accept(Change.CONTENT);
            }
            if (line() != null) {
                listener.accept(Change.LINE);
            }
            if (pointChanged()) {
                listener.accept(Change.POINT);
            }
        });
    }

    private void later(ImagePlus subject, Runnable action) {
        if (subject == image) {
            EventQueue.invokeLater(() -> {
                if (watching) {
                    action.run();
                }
            });
        }
    }

    /** ImageJ reports every redrawing as an update, so only the pixels themselves tell whether they changed. */
    private Change compare() {
        ImageProcessor plane = image.getProcessor();
        Object pixels = plane == null ? null : plane.getPixels();
        if (pixels == null) {
            return Change.CLOSED;
        }
        Calibration scale = image.getCalibration();
        String now = Arrays.toString(image.getDimensions()) + scale.pixelWidth + " " + scale.pixelHeight + " "
            + scale.pixelDepth + " " + image.getBitDepth() + " " + new Checksum().add(pixels).value();
        Change change = slice != image.getCurrentSlice() ? Change.PLANE : now.equals(content) ? Change.LOOK
            : Change.CONTENT;
        slice = image.getCurrentSlice();
        content = now;
        return change;
    }

    private boolean pointChanged() {
        Roi roi = image.getRoi();
        FloatPolygon points = roi instanceof PointRoi ? roi.getFloatPolygon() : new FloatPolygon();
        int last = points.npoints - 1;
        Point2D before = point;
        point = last < 0 ? null : new Point2D.Double(Math.round(100.0 * points.xpoints[last]) / 100.0,
            Math.round(100.0 * points.ypoints[last]) / 100.0);
        return point != null && !point.equals(before);
    }

    private boolean areaChanged() {
        Roi roi = image.getRoi();
        byte[] newArea = roi != null && roi.isArea() ? RoiEncoder.saveAsByteArray(roi) : null;
        boolean changed = !Arrays.equals(area, newArea);
        area = newArea;
        return changed;
    }
}
