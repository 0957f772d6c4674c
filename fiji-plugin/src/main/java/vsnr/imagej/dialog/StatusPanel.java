package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Font;
import java.awt.GridLayout;
import java.awt.Insets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import vsnr.Finding;

/** Says what was found and how much it changes the image, or what is wrong, and offers the remedies. */
final class StatusPanel {
    final JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
    private final JLabel headline = Widgets.named(new JLabel(" "), "headline", null);
    private final JTextArea details = Widgets.named(Widgets.paragraph("", 5), "details", null);
    private final JTextArea figures = Widgets.named(Widgets.paragraph("", 2), "figures", null);
    private final JPanel offers = new JPanel(new GridLayout(1, 0, Widgets.GAP / 2, 0));
    /** The findings whose remedies have buttons, by the buttons' names. */
    private final Map<String, Finding> offered = new LinkedHashMap<>();
    private final Consumer<Finding> onRemedy;
    private final Color usual = headline.getForeground();
    /** Readable on light and dark themes alike. */
    private final Color alarm = usual.getGreen() < 128 ? new Color(0xb00020) : new Color(0xff8080);

    StatusPanel(Consumer<Finding> onRemedy) {
        this.onRemedy = onRemedy;
        headline.setFont(Widgets.font().deriveFont(Font.BOLD, Widgets.font().getSize2D() + 2));
        JScrollPane scroller = new JScrollPane(details);
        scroller.setBorder(BorderFactory.createEmptyBorder());
        scroller.setOpaque(false);
        scroller.getViewport().setOpaque(false);
        // The room is kept, so that the slider below does not move while it is dragged.
        offers.setPreferredSize(button("offer").getPreferredSize());
        JPanel below = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
        below.add(figures);
        below.add(offers, BorderLayout.SOUTH);
        panel.add(headline, BorderLayout.NORTH);
        panel.add(scroller);
        panel.add(below, BorderLayout.SOUTH);
    }

    void show(String title, Collection<String> sentences, String numbers, List<Finding> remedies) {
        set(title, sentences.stream().filter(sentence -> !sentence.isEmpty()).distinct().map(StatusPanel::sentence)
            .collect(Collectors.joining(" ")), usual);
        figures.setText(numbers.isEmpty() ? "" : sentence(numbers));
        offer(remedies);
    }

    void showProblem(String title, String message) {
        set(title, message, alarm);
        figures.setText("");
        offer(Collections.emptyList());
    }

    /** The buttons stay unless others are needed, so that none is lost while it is being pressed. */
    private void offer(List<Finding> remedies) {
        List<String> before = new ArrayList<>(offered.keySet());
        offered.clear();
        remedies.forEach(finding -> offered.putIfAbsent(
            finding.remedy == null ? "Make a 32-bit result" : finding.remedyText, finding));
        if (!before.equals(new ArrayList<>(offered.keySet()))) {
            offers.removeAll();
            offered.forEach((text, finding) -> ((JButton) offers.add(button(text))).setToolTipText(text + ". "
                + finding.text));
            offers.revalidate();
            offers.repaint();
        }
    }

    private JButton button(String text) {
        JButton button = Widgets.button(text, null, () -> onRemedy.accept(offered.get(text)));
        button.setFont(Widgets.font());
        button.setMargin(new Insets(1, 2, 1, 2));
        return button;
    }

    private void set(String title, String text, Color colour) {
        headline.setText(title);
        headline.setForeground(colour);
        if (!text.equals(details.getText())) {
            details.setText(text);
            details.setCaretPosition(0);
        }
    }

    private static String sentence(String text) {
        return Widgets.capital(text) + (text.endsWith(".") ? "" : ".");
    }
}
