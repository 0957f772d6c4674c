package vsnr.imagej.dialog;

import java.awt.Color;
import java.awt.Point;
import java.awt.Shape;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** What dragging over the preview does. A path holds the image's pixels that the pointer passed, in their order. */
final class Pen {
    final Color colour;
    /** What to show while the path grows, in the image's coordinates. */
    final Function<List<Point>, Shape> sketch;
    final Consumer<List<Point>> finish;

    Pen(Color colour, Function<List<Point>, Shape> sketch, Consumer<List<Point>> finish) {
        this.colour = colour;
        this.sketch = sketch;
        this.finish = finish;
    }
}
