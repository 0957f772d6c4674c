package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.util.Hashtable;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JTextField;

/** A logarithmic slider from a tenth to ten, beside a field that takes any value. */
final class StrengthControl {
    private static final int STEPS_A_DECADE = 20;

    final JPanel panel = new JPanel(new BorderLayout(Widgets.GAP, 0));
    private final JSlider slider = Widgets.named(new JSlider(-STEPS_A_DECADE, STEPS_A_DECADE, 0), "strength slider",
        "Raise it if stripes remain; lower it if the removed noise shows the specimen");
    private final JTextField field;
    private boolean following;

    StrengthControl(Runnable onChange) {
        field = Widgets.field("strength", slider.getToolTipText(), onChange);
        field.setColumns(4);
        slider.addChangeListener(event -> {
            if (!following) {
                field.setText(Numbers.rounded(Math.pow(10, (double) slider.getValue() / STEPS_A_DECADE), 2));
            }
        });
        Hashtable<Integer, JLabel> marks = new Hashtable<>();
        for (int decade = -1; decade <= 1; decade++) {
            JLabel mark = new JLabel(Numbers.rounded(Math.pow(10, decade), 1));
            mark.setFont(Widgets.font().deriveFont(Widgets.font().getSize2D() - 1));
            marks.put(decade * STEPS_A_DECADE, mark);
        }
        slider.setLabelTable(marks);
        slider.setPaintLabels(true);
        slider.setMajorTickSpacing(STEPS_A_DECADE / 4);
        JPanel top = new JPanel(new BorderLayout());
        top.add(field, BorderLayout.NORTH);
        JLabel label = new JLabel("Strength");
        label.setVerticalAlignment(JLabel.TOP);
        label.setLabelFor(field);
        panel.add(label, BorderLayout.WEST);
        panel.add(slider);
        panel.add(top, BorderLayout.EAST);
    }

    String text() {
        return field.getText();
    }

    void setText(String strength) {
        field.setText(strength);
    }

    /** Moves the slider to a value that was typed or loaded. */
    void follow(double strength) {
        if (!slider.getValueIsAdjusting()) {
            following = true;
            slider.setValue((int) Math.round(STEPS_A_DECADE * Math.log10(Math.max(strength, 0.1))));
            following = false;
        }
    }
}
