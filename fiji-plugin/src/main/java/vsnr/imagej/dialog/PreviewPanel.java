package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.image.BufferedImage;
import javax.swing.ButtonGroup;
import javax.swing.JPanel;
import javax.swing.JRadioButton;

/** The preview, and the choice of what it shows. */
final class PreviewPanel {
    final JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
    final PreviewCanvas canvas;
    private final ButtonGroup views = new ButtonGroup();
    private final JRadioButton both = view("Before and after", "Drag the divider to compare");
    private final JRadioButton result = view("After", "The result alone");
    private final JRadioButton noise = view("Removed noise", "It should show stripes, and nothing of the specimen");
    private BufferedImage before;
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

    void showInput(BufferedImage input) {
        before = input;
        update();
    }

    /** Null takes the last result away. */
    void showPreview(Preview shown) {
        preview = shown;
        canvas.setProgress(-1);
        update();
    }

    private JRadioButton view(String text, String tip) {
        JRadioButton button = Widgets.named(new JRadioButton(text), text, tip);
        button.addActionListener(event -> update());
        views.add(button);
        return button;
    }

    private void update() {
        if (preview == null) {
            canvas.show(before, null, "");
        } else if (noise.isSelected()) {
            canvas.show(null, preview.noise(), "Removed noise");
        } else {
            canvas.show(both.isSelected() ? before : null, preview.after(), "After");
        }
    }
}
