package vsnr.imagej.dialog;

import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.Line;
import ij.gui.Roi;
import ij.gui.RoiListener;
import ij.io.RoiEncoder;
import ij.measure.Calibration;
import ij.process.ImageProcessor;
import java.awt.EventQueue;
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
        /** The image is gone. */
        CLOSED
    }

    ImageWatcher(ImagePlus image, Consumer<Change> listener) {
        this.image = image;
        this.listener = listener;
        leftOver = image.getRoi();
        compare();
        areaChanged();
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

    /** The direction of a line drawn since the dialog opened, from 0 to 180 degrees as filters count them; or NaN. */
    double lineAngle() {
        Roi roi = image.getRoi();
        if (roi == leftOver || !(roi instanceof Line) || ((Line) roi).getRawLength() < SHORTEST_LINE) {
            return Double.NaN;
        }
        Line line = (Line) roi;
        double degrees = Math.toDegrees(Math.atan2(line.y2d - line.y1d, line.x2d - line.x1d));
        return Math.floorMod(Math.round(10 * degrees), 1800L) / 10.0;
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
            if (!Double.isNaN(lineAngle())) {
                listener.accept(Change.LINE);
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

    private boolean areaChanged() {
        Roi roi = image.getRoi();
        byte[] newArea = roi != null && roi.isArea() ? RoiEncoder.saveAsByteArray(roi) : null;
        boolean changed = !Arrays.equals(area, newArea);
        area = newArea;
        return changed;
    }
}
