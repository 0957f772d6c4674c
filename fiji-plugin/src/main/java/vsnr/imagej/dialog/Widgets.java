package vsnr.imagej.dialog;

import ij.Prefs;
import java.awt.Color;
import java.awt.Component;
import java.awt.Container;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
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
import javax.swing.plaf.UIResource;
import javax.swing.text.DefaultCaret;

/** Small pieces of Swing that the windows share. Controls have names, by which tests and screen readers find them. */
final class Widgets {
    static final int GAP = 8;
    /** The size of ImageJ's own font at a GUI scale of 1. */
    private static final float FONT_SIZE = 12;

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
    static JMenuItem offer(JPopupMenu menu, Consumer<Runnable> attempt, String text, Runnable action) {
        JMenuItem item = menu.add(named(new JMenuItem(text), text, null));
        item.addActionListener(event -> attempt.accept(action));
        return item;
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
        JTextArea area = new JTextArea(rows, 1);
        // A caret that followed the text would scroll whatever holds it.
        ((DefaultCaret) area.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
        area.setText(text);
        area.setEditable(false);
        area.setFocusable(false);
        area.setOpaque(false);
        // Some themes paint the background whether or not it is opaque.
        area.setBackground(new Color(0, true));
        area.setBorder(null);
        area.setLineWrap(true);
        area.setWrapStyleWord(true);
        area.setFont(font());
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

    static String capital(String text) {
        return Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }

    static JPanel grid() {
        return new JPanel(new GridBagLayout());
    }

    /** Puts a control in a grid, after a label that is shown and enabled when the control is. Returns the label. */
    static JLabel place(JPanel grid, int row, int column, String text, JComponent control) {
        JLabel label = new JLabel(text);
        label.setLabelFor(control);
        label.setEnabled(control.isEnabled());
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

    /**
     * The theme's font at the GUI scale of Edit>Options>Appearance, unless the theme has enlarged it already. It is
     * plain, whereas Java's own look, which plain ImageJ has, sets everything in bold.
     */
    static Font font() {
        Font theme = UIManager.getFont("Label.font");
        float scaled = (float) (FONT_SIZE * Prefs.getGuiScale());
        return theme.deriveFont(Font.PLAIN, Prefs.getGuiScale() > 1 ? Math.max(scaled, theme.getSize2D())
            : theme.getSize2D());
    }

    /** Gives {@link #font} to every component that still has the theme's. */
    static void style(Component component) {
        if (component.getFont() == null || component.getFont() instanceof UIResource) {
            component.setFont(font());
        }
        if (component instanceof Container) {
            for (Component child : ((Container) component).getComponents()) {
                style(child);
            }
        }
    }
}
