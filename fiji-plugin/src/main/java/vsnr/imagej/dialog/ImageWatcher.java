package vsnr.imagej.dialog;

import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.Line;
import ij.gui.Roi;
import ij.gui.RoiListener;
import ij.io.RoiEncoder;
import java.awt.EventQueue;
import java.util.Arrays;
import java.util.function.Consumer;

/** Tells the dialog, on Swing's thread, what the user does to the image. */
final class ImageWatcher implements ImageListener, RoiListener {
    /** A shorter line is a slip of the mouse. */
    private static final double SHORTEST_LINE = 4;

    private final ImagePlus image;
    private final Consumer<Change> listener;
    private boolean watching = true;
    private int slice;
    private double[] range;
    private byte[] area;

    /** What changed. */
    enum Change {
        /** Another plane or contrast is on display. */
        VIEW,
        /** The pixels or the area selection. */
        CONTENT,
        /** A line was drawn or moved. */
        LINE,
        /** The image is gone. */
        CLOSED
    }

    ImageWatcher(ImagePlus image, Consumer<Change> listener) {
        this.image = image;
        this.listener = listener;
        viewChanged();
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

    /** The direction of the image's straight line selection, from 0 to 180 degrees as filters count them; or NaN. */
    static double lineAngle(ImagePlus image) {
        Roi roi = image.getRoi();
        if (!(roi instanceof Line) || ((Line) roi).getRawLength() < SHORTEST_LINE) {
            return Double.NaN;
        }
        Line line = (Line) roi;
        return Math.floorMod(Math.round(10 * Math.toDegrees(Math.atan2(line.y2d - line.y1d, line.x2d - line.x1d))),
            1800L)
            / 10.0;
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
        later(updated, () -> listener.accept(image.getProcessor() == null ? Change.CLOSED
            : viewChanged() ? Change.VIEW : Change.CONTENT));
    }

    @Override
    public void roiModified(ImagePlus owner, int event) {
        later(owner, () -> {
            if (areaChanged()) {
                listener.accept(Change.CONTENT);
            }
            if (!Double.isNaN(lineAngle(image))) {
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

    private boolean viewChanged() {
        double[] newRange = {image.getDisplayRangeMin(), image.getDisplayRangeMax()};
        boolean changed = slice != image.getCurrentSlice() || !Arrays.equals(range, newRange);
        slice = image.getCurrentSlice();
        range = newRange;
        return changed;
    }

    private boolean areaChanged() {
        Roi roi = image.getRoi();
        byte[] newArea = roi != null && roi.isArea() ? RoiEncoder.saveAsByteArray(roi) : null;
        boolean changed = !Arrays.equals(area, newArea);
        area = newArea;
        return changed;
    }
}
