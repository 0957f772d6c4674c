package vsnr.imagej.batch;

import ij.ImagePlus;
import java.awt.Rectangle;
import java.util.Locale;

/** A region of every image that is neither used nor changed, such as an SEM's data bar. */
final class KeepOut {
    private static final String NUMBER = "\\d{1,9}";

    private final String[] words;

    /** Takes a side and its pixels, as in "bottom 64", or the x, y, width and height of a rectangle. */
    KeepOut(String text) {
        words = text.toLowerCase(Locale.ROOT).replaceAll("[\\h\\s,;]+", " ").trim().split(" ");
        if (!toString().matches("((top|bottom|left|right)|" + NUMBER + " " + NUMBER + " " + NUMBER + ") " + NUMBER)) {
            throw new IllegalArgumentException("keep_out is \"" + text + "\"; it must be a side and its pixels, as in "
                + "[bottom 64], or a rectangle, as in [x, y, width, height]");
        }
    }

    /** The region in an image; throws if it misses the image or leaves nothing of it. */
    Rectangle in(ImagePlus image) {
        Rectangle whole = new Rectangle(image.getWidth(), image.getHeight());
        Rectangle region = whole.intersection(bounds(whole.width, whole.height));
        if (region.isEmpty() || region.equals(whole)) {
            throw new IllegalArgumentException("keep_out is \"" + this + "\", which covers "
                + (region.isEmpty() ? "none" : "all") + " of " + whole.width + " x " + whole.height + " pixels");
        }
        return region;
    }

    @Override
    public String toString() {
        return String.join(" ", words);
    }

    private Rectangle bounds(int width, int height) {
        switch (words[0]) {
            case "top":
                return new Rectangle(width, number(1));
            case "bottom":
                return new Rectangle(0, height - number(1), width, number(1));
            case "left":
                return new Rectangle(number(1), height);
            case "right":
                return new Rectangle(width - number(1), 0, number(1), height);
            default:
                return new Rectangle(number(0), number(1), number(2), number(3));
        }
    }

    private int number(int index) {
        return Integer.parseInt(words[index]);
    }
}
