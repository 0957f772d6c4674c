package vsnr.imagej.dialog;

import ij.process.ImageProcessor;
import java.awt.BorderLayout;
import java.util.function.Consumer;
import javax.swing.ButtonGroup;
import javax.swing.JPanel;
import javax.swing.JRadioButton;
import vsnr.imagej.stack.Source;

/** The preview, and the choice of what it shows. */
final class PreviewPanel {
    final JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
    final PreviewCanvas canvas;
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

    PreviewPanel(int imageWidth, int imageHeight) {
        canvas = Widgets.named(new PreviewCanvas(imageWidth, imageHeight), "preview", null);
        both.setSelected(true);
        panel.add(canvas);
        panel.add(Widgets.row(both, result, noise, null,
            Widgets.button("Fit", "Show the whole plane. The wheel zooms too", () -> canvas.setZoom(0)),
            Widgets.button("1:1", "Show every pixel. Drag to move around", () -> canvas.setZoom(1))),
            BorderLayout.SOUTH);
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
            double range = preview.noiseRange;
            canvas.show(null, preview.noise, "Removed noise" + stage, shown -> shown.setMinAndMax(-range, range));
        } else {
            canvas.show(both.isSelected() ? before : null, preview.after, "After" + stage, look);
        }
    }
}
