package vsnr.imagej.dialog;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.ColorModel;
import java.util.function.Consumer;
import vsnr.imagej.stack.Source;

/** A plane, or a part of one. Only what is in view is turned into colours, so a new contrast costs next to nothing. */
final class Picture {
    /** Where it lies in the image. */
    final Rectangle bounds;
    final ImageProcessor plane;

    Picture(ImageProcessor plane, Rectangle bounds) {
        this.plane = plane;
        this.bounds = bounds;
    }

    /** Gives a plane the colours and the contrast that the image's window has now for a channel. */
    static Consumer<ImageProcessor> lookOf(Source source, int channel) {
        ImagePlus image = source.image();
        if (source.bands() > 1) {
            return plane -> { };
        }
        LUT own = image.isComposite() ? ((CompositeImage) image).getChannelLut(channel + 1) : null;
        ColorModel colours = own == null || image.getCompositeMode() == IJ.GRAYSCALE ? source.colours(false) : own;
        double min = own == null ? image.getDisplayRangeMin() : own.min;
        double max = own == null ? image.getDisplayRangeMax() : own.max;
        return plane -> {
            plane.setColorModel(colours == null ? plane.getDefaultColorModel() : colours);
            plane.setMinAndMax(min, max);
        };
    }

    /** Paints what lies in {@code visible}, in the image's coordinates, from every {@code step}th pixel. */
    void paint(Graphics2D g, Rectangle visible, int step, Consumer<ImageProcessor> look) {
        Rectangle part = bounds.intersection(visible);
        if (part.isEmpty()) {
            return;
        }
        // Without a range of its own, the plane would be searched for one.
        look.accept(plane);
        plane.setRoi(part.x - bounds.x, part.y - bounds.y, part.width, part.height);
        ImageProcessor shown = step == 1 ? plane.crop()
            : plane.resize(Math.max(1, part.width / step), Math.max(1, part.height / step));
        plane.resetRoi();
        look.accept(shown);
        g.drawImage(shown.convertToRGB().getBufferedImage(), part.x, part.y, part.width, part.height, null);
    }

    /** Fills a small area with the middle of what lies in {@code visible}. Pixels are averaged, as the eye does. */
    void paintSmall(Graphics2D g, Rectangle visible, Dimension size, Consumer<ImageProcessor> look) {
        Rectangle part = bounds.intersection(visible);
        double scale = Math.max(size.getWidth() / part.width, size.getHeight() / part.height);
        if (part.isEmpty() || scale == 0) {
            return;
        }
        part.grow((int) (size.width / scale - part.width) / 2, (int) (size.height / scale - part.height) / 2);
        look.accept(plane);
        plane.setRoi(part.x - bounds.x, part.y - bounds.y, part.width, part.height);
        ImageProcessor shown = plane.crop();
        plane.resetRoi();
        look.accept(shown);
        g.drawImage(shown.convertToRGB().resize(size.width, size.height, true).getBufferedImage(), 0, 0, null);
    }
}
