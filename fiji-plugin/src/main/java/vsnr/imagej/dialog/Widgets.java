package vsnr.imagej.dialog;

import java.awt.Component;
import java.awt.Container;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Consumer;
import javax.swing.Box;
import javax.swing.BoxLayout;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JMenuItem;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.UIManager;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;

/** Small pieces of Swing that the windows share. Controls have names, by which tests and screen readers find them. */
final class Widgets {
    static final int GAP = 8;

    private Widgets() {
    }

    static <T extends JComponent> T named(T component, String name, String tip) {
        component.setName(name);
        component.getAccessibleContext().setAccessibleName(name);
        component.setToolTipText(tip);
        return component;
    }

    static JButton button(String text, String tip, Runnable action) {
        JButton button = named(new JButton(text), text, tip);
        button.addActionListener(event -> action.run());
        return button;
    }

    /** Adds an item whose action is run through {@code attempt}. */
    static void offer(JPopupMenu menu, Consumer<Runnable> attempt, String text, Runnable action) {
        menu.add(named(new JMenuItem(text), text, null)).addActionListener(event -> attempt.accept(action));
    }

    static JTextField field(String name, String tip, Runnable onEdit) {
        JTextField field = named(new JTextField(6), name, tip);
        field.getDocument().addDocumentListener(new DocumentListener() {
            @Override
            public void insertUpdate(DocumentEvent event) {
                onEdit.run();
            }

            @Override
            public void removeUpdate(DocumentEvent event) {
                onEdit.run();
            }

            @Override
            public void changedUpdate(DocumentEvent event) {
                onEdit.run();
            }
        });
        return field;
    }

    /** A label that wraps, and never takes its text for HTML. */
    static JTextArea paragraph(String text, int rows) {
        JTextArea area = new JTextArea(text, rows, 1);
        area.setEditable(false);
        area.setFocusable(false);
        area.setOpaque(false);
        area.setBorder(null);
        area.setLineWrap(true);
        area.setWrapStyleWord(true);
        area.setFont(UIManager.getFont("Label.font"));
        return area;
    }

    /** Side by side; null is the space that stretches. */
    static JPanel row(JComponent... components) {
        JPanel row = new JPanel();
        row.setLayout(new BoxLayout(row, BoxLayout.LINE_AXIS));
        for (JComponent component : components) {
            if (row.getComponentCount() > 0) {
                row.add(Box.createHorizontalStrut(GAP / 2));
            }
            row.add(component == null ? Box.createHorizontalGlue() : component);
        }
        return row;
    }

    static JPanel grid() {
        return new JPanel(new GridBagLayout());
    }

    /** Puts a control in a grid, after a label that is shown and enabled when the control is. Returns the label. */
    static JLabel place(JPanel grid, int row, int column, String text, JComponent control) {
        JLabel label = new JLabel(text);
        label.setLabelFor(control);
        label.setToolTipText(control.getToolTipText());
        control.addPropertyChangeListener("enabled", event -> label.setEnabled(control.isEnabled()));
        grid.add(label, cell(row, 2 * column, 1, 0));
        grid.add(control, cell(row, 2 * column + 1, 1, 1));
        return label;
    }

    static GridBagConstraints cell(int row, int column, int span, double weight) {
        return new GridBagConstraints(column, row, span, 1, weight, 0, GridBagConstraints.LINE_START,
            GridBagConstraints.HORIZONTAL, new Insets(2, column == 0 ? 0 : GAP, 2, 0), 0, 0);
    }

    /** Java's own look, which plain ImageJ has, sets everything in bold. */
    static void usePlainFonts(Component component) {
        if (component.getFont() != null) {
            component.setFont(component.getFont().deriveFont(Font.PLAIN));
        }
        if (component instanceof Container) {
            for (Component child : ((Container) component).getComponents()) {
                usePlainFonts(child);
            }
        }
    }

    /** A number for the eye, with a decimal point in every locale. */
    static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : "inf";
        }
        BigDecimal number = BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) >= 1e6 || Math.abs(value) < 1e-4 ? number.toString() : number.toPlainString();
    }
}
