package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Rectangle;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.Scrollable;

/** Fills the room that it is given, and scrolls rather than squeeze its controls if that is too low. */
final class ScrollingPanel extends JPanel implements Scrollable {
    private static final long serialVersionUID = 1;

    private ScrollingPanel(JComponent inside) {
        super(new BorderLayout());
        add(inside);
    }

    static JScrollPane around(JComponent inside) {
        JScrollPane scroller = new JScrollPane(new ScrollingPanel(inside));
        scroller.setBorder(BorderFactory.createEmptyBorder());
        return scroller;
    }

    @Override
    public Dimension getPreferredScrollableViewportSize() {
        return getPreferredSize();
    }

    @Override
    public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
        return 2 * Widgets.GAP;
    }

    @Override
    public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
        return visible.height;
    }

    @Override
    public boolean getScrollableTracksViewportWidth() {
        return true;
    }

    @Override
    public boolean getScrollableTracksViewportHeight() {
        return getParent().getHeight() >= getPreferredSize().height;
    }
}
