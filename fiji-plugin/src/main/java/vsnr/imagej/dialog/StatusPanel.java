package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Font;
import java.awt.Insets;
import java.util.Collection;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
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
    private final JButton offer = Widgets.button("offer", null, () -> this.action.run());
    private final Color usual = headline.getForeground();
    /** Readable on light and dark themes alike. */
    private final Color alarm = usual.getGreen() < 128 ? new Color(0xb00020) : new Color(0xff8080);
    private Runnable action;

    StatusPanel() {
        headline.setFont(Widgets.font().deriveFont(Font.BOLD, Widgets.font().getSize2D() + 2));
        offer.setFont(Widgets.font());
        offer.setMargin(new Insets(0, Widgets.GAP, 0, Widgets.GAP));
        JScrollPane scroller = new JScrollPane(details);
        scroller.setBorder(BorderFactory.createEmptyBorder());
        scroller.setOpaque(false);
        scroller.getViewport().setOpaque(false);
        JPanel top = Widgets.row(headline, null, offer);
        top.setPreferredSize(top.getPreferredSize());
        offer.setVisible(false);
        panel.add(top, BorderLayout.NORTH);
        panel.add(scroller);
    }

    void show(String title, Collection<String> sentences) {
        set(title, sentences.stream().filter(sentence -> !sentence.isEmpty()).distinct().map(StatusPanel::sentence)
            .collect(Collectors.joining(" ")), usual);
    }

    /** Puts a button beside what was just shown. */
    void offer(String text, String tip, Runnable offered) {
        action = offered;
        Widgets.named(offer, text, tip).setText(text);
        offer.setVisible(true);
    }

    void showProblem(String title, String message) {
        set(title, message, alarm);
    }

    private void set(String title, String text, Color colour) {
        headline.setText(title);
        headline.setForeground(colour);
        offer.setVisible(false);
        if (!text.equals(details.getText())) {
            details.setText(text);
            details.setCaretPosition(0);
        }
    }

    private static String sentence(String text) {
        return Widgets.capital(text) + (text.endsWith(".") ? "" : ".");
    }
}
