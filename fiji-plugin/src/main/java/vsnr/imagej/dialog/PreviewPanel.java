package vsnr.imagej.dialog;

import ij.process.ImageProcessor;
import java.awt.BorderLayout;
import java.util.function.Consumer;
import javax.swing.ButtonGroup;
import javax.swing.JPanel;
import javax.swing.JRadioButton;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** The preview, and the choice of what it shows, and the strip of a stack. */
final class PreviewPanel {
    final PreviewCanvas canvas;
    private final Strip strip;
    private final boolean isStack;
    private final ButtonGroup views = new ButtonGroup();
    private final JRadioButton both = view("Before and after", "Drag the divider to compare");
    private final JRadioButton result = view("After", "The result alone");
    private final JRadioButton noise = view("Removed noise", "It should show stripes, and nothing of the specimen");
    private Source source;
    private int channel;
    private int plane;
    private Picture before;
    private Consumer<ImageProcessor> look;
    private Preview preview;
    /** The filter whose noise is shown alone, or -1. */
    private int alone = -1;

    /** {@code onView} is told when another part comes into view, and {@code onRange} when slices are dragged over. */
    PreviewPanel(Source source, Runnable onView, Consumer<String> onRange) {
        canvas = Widgets.named(new PreviewCanvas(source.image().getWidth(), source.image().getHeight(), onView),
            "preview", null);
        strip = Widgets.named(new Strip(onRange), "strip", null);
        isStack = source.planes() > 1;
        both.setSelected(true);
    }

    /** The canvas, with the tools above it and all else below. */
    JPanel around(Tools tools) {
        JPanel below = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
        below.add(Widgets.row(both, result, noise, null,
            Widgets.button("Fit", "Show the whole plane. The wheel zooms too", () -> canvas.setZoom(0)),
            Widgets.button("1:1", "Show every pixel. Drag to move around", () -> canvas.setZoom(1))),
            BorderLayout.SOUTH);
        if (isStack) {
            below.add(strip, BorderLayout.NORTH);
            below.add(tools.stackBar);
        }
        JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
        panel.add(tools.bar, BorderLayout.NORTH);
        panel.add(canvas);
        panel.add(below, BorderLayout.SOUTH);
        return panel;
    }

    /** The colours and the contrast of the image. */
    Consumer<ImageProcessor> look() {
        return look;
    }

    /** Turns to the noise when a filter's is first asked for alone; -1 is for all. Returns {@code filter}. */
    int showAlone(int filter) {
        if (filter >= 0 && alone < 0) {
            noise.setSelected(true);
        }
        alone = filter;
        return filter;
    }

    /** Brings the strip up to date. */
    void measureSlices(int measured, Verdict verdict) {
        if (isStack && verdict != null) {
            strip.measure(source, measured, verdict);
        }
    }

    void forgetSlices() {
        strip.forget();
    }

    void close() {
        strip.close();
    }

    /** Shows a plane. The last result stays until the next is there, unless it is that of another plane. */
    void showInput(Source newSource, int newChannel, int newPlane, Picture input) {
        if (before == null || channel != newChannel || plane != newPlane || !before.bounds.equals(input.bounds)
            || before.plane.getBitDepth() != input.plane.getBitDepth()) {
            preview = null;
        }
        source = newSource;
        channel = newChannel;
        plane = newPlane;
        before = input;
        canvas.setImage(input.bounds.width, input.bounds.height, source.image().getRoi());
        followLook();
    }

    /** Takes the colours and the contrast that the image has now. */
    void followLook() {
        if (source != null && source.image().getProcessor() != null) {
            look = Picture.lookOf(source, channel);
            update();
        }
    }

    /** Null takes the last result away. */
    void showPreview(Preview shown) {
        preview = shown;
        canvas.setProgress(shown == null || shown.whole ? -1 : 0);
        update();
    }

    private JRadioButton view(String text, String tip) {
        JRadioButton button = Widgets.named(new JRadioButton(text), text, tip);
        button.addActionListener(event -> update());
        views.add(button);
        return button;
    }

    private void update() {
        String stage = preview == null || preview.whole ? "" : " (first look)";
        if (preview == null) {
            canvas.show(before, null, "", look);
        } else if (noise.isSelected()) {
            canvas.showNoise(preview.noise, preview.noiseName + stage, preview.noiseRange);
        } else {
            canvas.show(both.isSelected() ? before : null, preview.after, "After" + stage, look);
        }
    }
}
