package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Font;
import java.awt.Insets;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;

/** Says what was found, or what is wrong. */
final class StatusPanel {
    final JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
    private final JLabel headline = Widgets.named(new JLabel(" "), "headline", null);
    private final JTextArea details = Widgets.named(Widgets.paragraph("", 4), "details", null);
    private final JButton multiply;
    private final JButton add;
    private final Color usual = headline.getForeground();
    /** Readable on light and dark themes alike. */
    private final Color alarm = usual.getGreen() < 128 ? new Color(0xb00020) : new Color(0xff8080);

    /** The other model, which a button offers. */
    enum Offer { NONE, GAIN, ADDED }

    StatusPanel(Consumer<Boolean> setMultiplicative) {
        multiply = Widgets.button("Treat as a gain", "Switch to the multiplicative model",
            () -> setMultiplicative.accept(true));
        add = Widgets.button("Treat as added", "Switch to the additive model", () -> setMultiplicative.accept(false));
        multiply.setMargin(new Insets(0, Widgets.GAP, 0, Widgets.GAP));
        add.setMargin(multiply.getMargin());
        add.setVisible(false);
        JScrollPane scroller = new JScrollPane(details);
        scroller.setBorder(null);
        scroller.getViewport().setOpaque(false);
        JPanel top = Widgets.row(headline, null, multiply, add);
        top.setPreferredSize(top.getPreferredSize());
        multiply.setVisible(false);
        panel.add(top, BorderLayout.NORTH);
        panel.add(scroller);
    }

    void show(String title, Collection<String> sentences, Offer offer) {
        set(title, sentences.stream().filter(sentence -> !sentence.isEmpty()).distinct().map(StatusPanel::sentence)
            .collect(Collectors.joining(" ")), usual);
        multiply.setVisible(offer == Offer.GAIN);
        add.setVisible(offer == Offer.ADDED);
    }

    void showProblem(String title, String message) {
        set(title, message, alarm);
        multiply.setVisible(false);
        add.setVisible(false);
    }

    private void set(String title, String text, Color colour) {
        headline.setFont(details.getFont().deriveFont(Font.BOLD, details.getFont().getSize2D() + 2));
        headline.setText(title);
        headline.setForeground(colour);
        details.setText(text);
        details.setCaretPosition(0);
    }

    private static String sentence(String text) {
        return Character.toUpperCase(text.charAt(0)) + text.substring(1) + (text.endsWith(".") ? "" : ".");
    }
}
