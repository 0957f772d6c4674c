package vsnr.imagej.dialog;

import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.ImageProcessor;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Cursor;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;

/** Shows two pictures beside a divider. Dragging moves them or the divider, or draws; the wheel zooms. */
final class PreviewCanvas extends JPanel {
    private static final long serialVersionUID = 1;
    private static final Color BACKGROUND = new Color(0x303030);
    private static final Color ACCENT = new Color(0xffc832);
    private static final int GRIP = 9;
    private static final double MOST_ZOOM = 16;
    private static final double ZOOM_STEP = 1.25;

    private int imageWidth;
    private int imageHeight;
    private transient Picture left;
    private transient Picture right;
    private transient Consumer<ImageProcessor> look;
    /** The outline of the area selection in the image's coordinates, or null. */
    private transient Shape selection;
    private transient Map<Shape, Color> outlines = Collections.emptyMap();
    /** What dragging does; null moves the picture. */
    private transient Pen pen;
    private final transient List<Point> path = new ArrayList<>();
    private final transient Runnable onView;
    private String rightName = "";
    /** The value that white stands for, if the picture is noise; or else 0. */
    private double range;
    private double divider = 0.5;
    /** Screen pixels for each of the image's; 0 fits the whole image. */
    private double zoom;
    private double centreX;
    private double centreY;
    private double progress = -1;

    /** {@code onView} is told when another part of the image has come into view. */
    PreviewCanvas(int imageWidth, int imageHeight, Runnable onView) {
        this.onView = onView;
        setPreferredSize(new Dimension(512, 448));
        setImage(imageWidth, imageHeight, null);
        Mouse mouse = new Mouse();
        addMouseListener(mouse);
        addMouseMotionListener(mouse);
        addMouseWheelListener(mouse);
    }

    /** Takes the size of the image, and its selection, which may be null. A new size starts the view anew. */
    void setImage(int width, int height, Roi roi) {
        if (width != imageWidth || height != imageHeight) {
            imageWidth = width;
            imageHeight = height;
            centreX = width / 2.0;
            centreY = height / 2.0;
            // Stripes are about a pixel wide, so they can only be judged at a whole zoom, and not shrunk.
            Dimension view = getWidth() > 0 ? getSize() : getPreferredSize();
            zoom = Math.max(1, Math.min(view.width / width, view.height / height));
        }
        selection = roi != null && roi.isArea() ? outlineOf(roi) : null;
    }

    /** In the image's coordinates. */
    static Shape outlineOf(Roi roi) {
        ShapeRoi area = new ShapeRoi(roi);
        return AffineTransform.getTranslateInstance(area.getXBase(), area.getYBase())
            .createTransformedShape(area.getShape());
    }

    void setOutlines(Map<Shape, Color> shapes) {
        outlines = shapes;
        repaint();
    }

    void setPen(Pen newPen) {
        pen = newPen;
    }

    /** The part of the image that is in view, and a pixel around it. */
    Rectangle visiblePart() {
        AffineTransform view = view();
        return new Rectangle((int) (-view.getTranslateX() / scale()) - 1, (int) (-view.getTranslateY() / scale()) - 1,
            (int) (getWidth() / scale()) + 4, (int) (getHeight() / scale()) + 4);
    }

    /** Either picture may be null, and the other then fills the view. {@code newLook} colours both. */
    void show(Picture before, Picture other, String otherName, Consumer<ImageProcessor> newLook) {
        look = newLook;
        left = before;
        right = other;
        rightName = otherName;
        range = 0;
        repaint();
    }

    /** Shows noise alone, from black at minus {@code white} to white, and that scale. */
    void showNoise(Picture noise, String name, double white) {
        show(null, noise, name, plane -> plane.setMinAndMax(-white, white));
        range = white;
    }

    /** The share done, or a negative number once the picture is up to date. */
    void setProgress(double done) {
        progress = done;
        repaint();
    }

    /** 0 fits the whole image. */
    void setZoom(double newZoom) {
        zoom = newZoom;
        repaint();
        EventQueue.invokeLater(onView);
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D g = (Graphics2D) graphics.create();
        g.setColor(BACKGROUND);
        g.fillRect(0, 0, getWidth(), getHeight());
        g.setRenderingHint(RenderingHints.KEY_INTERPOLATION, scale() == Math.rint(scale())
            ? RenderingHints.VALUE_INTERPOLATION_NEAREST_NEIGHBOR : RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        int split = left == null ? 0 : right == null ? getWidth() : dividerX();
        drawPart(g, left, 0, split);
        drawPart(g, right, split, getWidth());
        drawOutline(g, selection, Roi.getColor());
        outlines.forEach((shape, colour) -> drawOutline(g, shape, colour));
        if (!path.isEmpty()) {
            drawOutline(g, pen.sketch.apply(path), pen.colour);
        }
        if (left != null) {
            CanvasLabels.tag(g, getSize(), "Before", false, false);
        }
        if (right != null) {
            CanvasLabels.tag(g, getSize(), rightName, true, false);
        }
        if (range > 0) {
            CanvasLabels.scale(g, getSize(), range);
        }
        CanvasLabels.tag(g, getSize(), Math.round(100 * scale()) + "%", true, true);
        g.setColor(ACCENT);
        if (isSplit()) {
            g.fillRect(split - 1, 0, 2, getHeight());
            g.fillOval(split - GRIP, getHeight() / 2 - GRIP, 2 * GRIP, 2 * GRIP);
            g.setColor(BACKGROUND);
            for (int side = -1; side <= 1; side += 2) {
                g.fillPolygon(new int[] {split + 7 * side, split + 2 * side, split + 2 * side},
                    new int[] {getHeight() / 2, getHeight() / 2 - 4, getHeight() / 2 + 4}, 3);
            }
        }
        if (progress >= 0) {
            g.setColor(ACCENT);
            g.fillRect(0, getHeight() - 4, (int) (getWidth() * Math.max(progress, 0.03)), 4);
        }
        g.dispose();
    }

    private void drawPart(Graphics2D whole, Picture picture, int from, int to) {
        if (picture != null) {
            Graphics2D g = (Graphics2D) whole.create();
            g.clipRect(from, 0, to - from, getHeight());
            g.transform(view());
            picture.paint(g, visiblePart(), Math.max(1, (int) (1 / scale())), look);
            g.dispose();
        }
    }

    /** On black, so that it shows on any picture. */
    private void drawOutline(Graphics2D whole, Shape shape, Color colour) {
        if (shape != null) {
            Shape outline = view().createTransformedShape(shape);
            Graphics2D g = (Graphics2D) whole.create();
            g.setColor(Color.black);
            g.setStroke(new BasicStroke(3));
            g.draw(outline);
            g.setColor(colour);
            g.setStroke(new BasicStroke(1));
            g.draw(outline);
            g.dispose();
        }
    }

    /** From the image's coordinates to the canvas's. */
    private AffineTransform view() {
        centreX = clamp(centreX, imageWidth, getWidth());
        centreY = clamp(centreY, imageHeight, getHeight());
        return new AffineTransform(scale(), 0, 0, scale(), Math.rint(getWidth() / 2.0 - centreX * scale()),
            Math.rint(getHeight() / 2.0 - centreY * scale()));
    }

    /** Keeps the view on the image, or the image in the middle of a view that is larger. */
    private double clamp(double centre, int size, int view) {
        double half = Math.min(view / scale(), size) / 2;
        return Math.max(half, Math.min(size - half, centre));
    }

    private double fit() {
        return Math.min((double) getWidth() / imageWidth, (double) getHeight() / imageHeight);
    }

    /** Screen pixels for each of the image's. */
    double scale() {
        return zoom > 0 ? zoom : fit();
    }

    private boolean isSplit() {
        return left != null && right != null;
    }

    private int dividerX() {
        return (int) Math.round(divider * getWidth());
    }

    private final class Mouse extends MouseAdapter {
        private Point last;
        private boolean onDivider;

        @Override
        public void mouseMoved(MouseEvent event) {
            // A stripe may lie right under the divider, so a pen leaves it only its knob.
            onDivider = isSplit() && Math.abs(event.getX() - dividerX()) <= GRIP
                && (pen == null || Math.abs(event.getY() - getHeight() / 2) <= GRIP);
            setCursor(Cursor.getPredefinedCursor(onDivider ? Cursor.E_RESIZE_CURSOR
                : pen == null ? Cursor.HAND_CURSOR : Cursor.CROSSHAIR_CURSOR));
        }

        @Override
        public void mousePressed(MouseEvent event) {
            mouseMoved(event);
            last = event.getPoint();
            path.clear();
            if (pen != null && !onDivider && SwingUtilities.isLeftMouseButton(event)) {
                extendPath(event);
            }
        }

        @Override
        public void mouseReleased(MouseEvent event) {
            List<Point> drawn = new ArrayList<>(path);
            path.clear();
            repaint();
            if (drawn.isEmpty()) {
                onView.run();
            } else {
                pen.finish.accept(drawn);
            }
        }

        @Override
        public void mouseDragged(MouseEvent event) {
            if (onDivider) {
                divider = Math.max(0, Math.min(1, (double) event.getX() / getWidth()));
            } else if (!path.isEmpty()) {
                extendPath(event);
            } else {
                centreX -= (event.getX() - last.x) / scale();
                centreY -= (event.getY() - last.y) / scale();
            }
            last = event.getPoint();
            repaint();
        }

        @Override
        public void mouseWheelMoved(MouseWheelEvent event) {
            double old = scale();
            double wanted = old * Math.pow(ZOOM_STEP, -event.getPreciseWheelRotation());
            setZoom(Math.max(Math.min(1, fit()), Math.min(Math.max(MOST_ZOOM, fit()), wanted)));
            // The point under the pointer stays there.
            centreX += (event.getX() - getWidth() / 2.0) * (1 / old - 1 / zoom);
            centreY += (event.getY() - getHeight() / 2.0) * (1 / old - 1 / zoom);
        }

        /** Adds the image's pixel that is under the pointer, or nearest to it. */
        private void extendPath(MouseEvent event) {
            AffineTransform view = view();
            double x = (event.getX() - view.getTranslateX()) / scale();
            double y = (event.getY() - view.getTranslateY()) / scale();
            Point pixel = new Point((int) Math.max(0, Math.min(imageWidth - 1, x)),
                (int) Math.max(0, Math.min(imageHeight - 1, y)));
            if (path.isEmpty() || !pixel.equals(path.get(path.size() - 1))) {
                path.add(pixel);
            }
        }
    }
}
