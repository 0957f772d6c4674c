package vsnr.imagej.dialog;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.FontMetrics;
import java.awt.GradientPaint;
import java.awt.Graphics2D;

/** The words and the scale that lie over the preview. */
final class CanvasLabels {
    private static final Color TAG = new Color(0, 0, 0, 170);
    private static final int SCALE_WIDTH = 96;

    private CanvasLabels() {
    }

    /** Draws text in a corner of a canvas of this size. */
    static void tag(Graphics2D g, Dimension canvas, String text, boolean atRight, boolean atBottom) {
        FontMetrics metrics = g.getFontMetrics();
        int width = metrics.stringWidth(text) + 12;
        int x = atRight ? canvas.width - Widgets.GAP - width : Widgets.GAP;
        int top = plate(g, canvas, x, width, atBottom);
        g.drawString(text, x + 6, top + 2 + metrics.getAscent());
    }

    /** Draws, at the bottom left, which values black and white stand for. */
    static void scale(Graphics2D g, Dimension canvas, double range) {
        FontMetrics metrics = g.getFontMetrics();
        String black = "\u2212" + Numbers.rounded(range, 2);
        String white = "+" + Numbers.rounded(range, 2);
        int start = Widgets.GAP + 12 + metrics.stringWidth(black);
        int top = plate(g, canvas, Widgets.GAP, metrics.stringWidth(black + white) + SCALE_WIDTH + 24, true);
        g.drawString(black, Widgets.GAP + 6, top + 2 + metrics.getAscent());
        g.drawString(white, start + SCALE_WIDTH + 6, top + 2 + metrics.getAscent());
        g.setPaint(new GradientPaint(start, 0, Color.black, start + SCALE_WIDTH, 0, Color.white));
        g.fillRect(start, top + 4, SCALE_WIDTH, metrics.getHeight() - 4);
    }

    /** Draws the ground for a line of text, and returns its top. */
    private static int plate(Graphics2D g, Dimension canvas, int x, int width, boolean atBottom) {
        int height = g.getFontMetrics().getHeight() + 4;
        int top = atBottom ? canvas.height - Widgets.GAP - height : Widgets.GAP;
        g.setColor(TAG);
        g.fillRoundRect(x, top, width, height, 8, 8);
        g.setColor(Color.white);
        return top;
    }
}
