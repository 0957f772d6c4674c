package vsnr.imagej.dialog;

import ij.gui.GUI;
import java.awt.Rectangle;
import java.awt.Window;

/** Where a new window goes. */
final class Placement {
    private Placement() {
    }

    /** Next to an image's window, which may be null, covering as little of it as the screen allows. */
    static void beside(Window window, Window image) {
        if (image == null) {
            GUI.centerOnImageJScreen(window);
            return;
        }
        Rectangle screen = GUI.getMaxWindowBounds(image);
        Rectangle other = image.getBounds();
        boolean moreRoomOnTheRight = other.getCenterX() <= screen.getCenterX();
        int x = moreRoomOnTheRight ? other.x + other.width + Widgets.GAP : other.x - Widgets.GAP - window.getWidth();
        window.setLocation(Math.max(screen.x, Math.min(x, screen.x + screen.width - window.getWidth())),
            Math.max(screen.y, Math.min(other.y, screen.y + screen.height - window.getHeight())));
    }
}
