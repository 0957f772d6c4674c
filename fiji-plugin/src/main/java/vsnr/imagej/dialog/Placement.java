package vsnr.imagej.dialog;

import ij.IJ;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import java.awt.Dimension;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import javax.swing.JDialog;

/** Where a new window goes. */
public final class Placement {
    private static final int STEP = 16;
    /** How much worse it is to cover the original or the Log than some other window, or a title bar than the rest. */
    private static final int WANTED = 8;
    /** The height of a title bar, by which a covered window can still be found and raised. */
    private static final int TITLE = 32;
    /** An image's window that is narrower than this is of no use to draw on. */
    private static final int LEAST_IMAGE = 200;
    private static final int MOST_ZOOMS = 8;

    private Placement() {
    }

    /** Moves a window to where it covers the least, above all of an image's window and the Log. Either may be null. */
    public static void clearOf(Window window, Window image) {
        if (window == null) {
            return;
        }
        Rectangle screen = GUI.getMaxWindowBounds(image == null ? window : image);
        Window log = WindowManager.getWindow("Log");
        Map<Rectangle, Integer> weights = new HashMap<>();
        for (Window other : Window.getWindows()) {
            if (other != window && other.isVisible()) {
                int weight = other == image || other == log || other == IJ.getInstance() ? WANTED : 1;
                weights.merge(other.getBounds(), weight, Integer::sum);
                weights.merge(new Rectangle(other.getX(), other.getY(), other.getWidth(), TITLE), WANTED * weight,
                    Integer::sum);
            }
        }
        Point near = image == null ? new Point((int) screen.getCenterX() - window.getWidth() / 2, screen.y)
            : image.getLocation();
        window.setLocation(best(window.getSize(), screen, weights, near));
        if (log != null && log.isVisible() && window instanceof ImageWindow
            && log.getBounds().intersects(window.getBounds())) {
            // What was just written there should be seen. The result keeps the focus.
            log.setAutoRequestFocus(false);
            log.toFront();
            log.setAutoRequestFocus(true);
        }
    }

    /** A window without an owner. One that ImageJ's toolbar owned would stay behind whatever covers that. */
    static JDialog window(String title) {
        JDialog window = new JDialog((Window) null, title);
        if (IJ.getInstance() != null) {
            window.setIconImages(IJ.getInstance().getIconImages());
        }
        return window;
    }

    /** Shows a dialog, no larger than the screen, in front of every other window and clear of an image's. */
    static void open(Window dialog, Window image) {
        fit(dialog, image);
        dialog.setVisible(true);
    }

    /** The same, but if the dialog would cover the image, that moves to the left, and both shrink until they fit. */
    static void openBeside(Window dialog, ImageWindow image) {
        Rectangle screen = GUI.getMaxWindowBounds(image == null ? dialog : image);
        fit(dialog, image);
        int room = screen.width - dialog.getMinimumSize().width;
        if (image != null && dialog.getBounds().intersects(image.getBounds()) && room >= LEAST_IMAGE) {
            for (int step = 0; step < MOST_ZOOMS && image.getWidth() > room; step++) {
                image.getCanvas().zoomOut(0, 0);
            }
            image.setLocation(screen.x, image.getY());
            int width = Math.min(dialog.getWidth(), screen.width - Math.min(room, image.getWidth()));
            dialog.setBounds(screen.x + screen.width - width, screen.y + screen.height - dialog.getHeight(), width,
                dialog.getHeight());
        }
        dialog.setVisible(true);
    }

    private static void fit(Window dialog, Window image) {
        Rectangle screen = GUI.getMaxWindowBounds(image == null ? dialog : image);
        dialog.setSize(Math.min(dialog.getWidth(), screen.width), Math.min(dialog.getHeight(), screen.height));
        clearOf(dialog, image);
    }

    private static Point best(Dimension size, Rectangle screen, Map<Rectangle, Integer> weights, Point near) {
        Point best = null;
        double least = Double.POSITIVE_INFINITY;
        for (int y : stops(screen.y, screen.height - size.height)) {
            for (int x : stops(screen.x, screen.width - size.width)) {
                double cost = near.distance(x, y);
                for (Map.Entry<Rectangle, Integer> other : weights.entrySet()) {
                    Rectangle overlap = other.getKey().intersection(new Rectangle(new Point(x, y), size));
                    cost += overlap.isEmpty() ? 0 : (double) other.getValue() * overlap.width * overlap.height;
                }
                if (cost < least) {
                    least = cost;
                    best = new Point(x, y);
                }
            }
        }
        return best;
    }

    private static int[] stops(int start, int room) {
        return IntStream.rangeClosed(0, (Math.max(0, room) + STEP - 1) / STEP)
            .map(i -> start + Math.min(i * STEP, Math.max(0, room))).toArray();
    }
}
