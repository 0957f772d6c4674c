package vsnr.imagej.dialog;

import ij.IJ;
import java.awt.BorderLayout;
import java.awt.CardLayout;
import java.awt.Dimension;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.Optional;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.JToggleButton;
import javax.swing.KeyStroke;
import javax.swing.MenuSelectionManager;

/**
 * Where the parts of the Denoise dialog go: the preview on the left, and the controls beside it. The other ways and the
 * filters are one click away, and take turns in one place.
 */
final class DialogLayout {
    private static final String HINT = "If the picture is not right yet:\n\n"
        + "\u2022 Name the instrument, or try Other ways.\n"
        + "\u2022 Choose Stripe, and draw along a stripe that stayed.\n"
        + "\u2022 Choose Protect, and paint over specimen that was dimmed.\n"
        + "\u2022 Choose Repair, and drag a box over a scar or a band.";
    /** The height of the place for the other ways and the filters, in lines of text. */
    private static final int LINES = 20;

    private final CardLayout turns = new CardLayout();
    private final JPanel place = new JPanel(turns);
    private final JToggleButton ways = toggle("Other ways...", "Show other ways to clean the part in view");
    private final JToggleButton filters = toggle("Filters...", "Show the filters, the model and the outputs");
    private final Runnable onWays;
    /** Whether the user has decided what the place shows. */
    private boolean decided;

    /** {@code onWays} is told when the other ways may have come into view. */
    DialogLayout(Runnable onWays) {
        this.onWays = onWays;
    }

    boolean showsWays() {
        return ways.isSelected();
    }

    boolean showsFilters() {
        return filters.isSelected();
    }

    /** Shows the other ways, unless the user has put them away or is at the filters. */
    void offerWays() {
        if (!decided) {
            ways.setSelected(true);
            turnTo(ways);
        }
    }

    /** Lays out and packs the window. Null is a gap among the buttons. */
    void fill(JDialog window, JPanel preview, StatusPanel status, Channels channels, OptionPanels options,
              JPanel suggestions, JButton... buttons) {
        JTabbedPane tabs = Widgets.named(new JTabbedPane(), "tabs", null);
        tabs.addTab("Filters", ScrollingPanel.around(padded(channels.filtersHolder, BorderLayout.CENTER)));
        tabs.addTab("Model", ScrollingPanel.around(padded(options.model.panel, BorderLayout.NORTH)));
        tabs.addTab("Pixels", ScrollingPanel.around(padded(channels.pixelsHolder, BorderLayout.NORTH)));
        tabs.addTab("Outputs", ScrollingPanel.around(padded(options.output, BorderLayout.NORTH)));
        place.add(padded(Widgets.paragraph(HINT, 1), BorderLayout.CENTER), HINT);
        place.add(ScrollingPanel.around(suggestions), ways.getName());
        place.add(tabs, filters.getName());
        place.setPreferredSize(new Dimension(1, LINES * place.getFontMetrics(Widgets.font()).getHeight()));
        JPanel top = stacked(stacked(options.instrument.panel, channels.chooser, null), status.panel,
            stacked(null, channels.strengthHolder, Widgets.row(ways, filters, null)));
        JPanel side = stacked(top, place, Widgets.row(buttons));
        JPanel content = padded(preview, BorderLayout.CENTER);
        content.add(side, BorderLayout.EAST);
        window.setContentPane(content);
        Widgets.style(content);
        // The width is fixed, so that the preview does not move as the texts change.
        side.setPreferredSize(new Dimension(side.getPreferredSize().width + 3 * Widgets.GAP,
            side.getPreferredSize().height));
        window.pack();
        window.setMinimumSize(new Dimension(window.getWidth() - preview.getWidth() + preview.getMinimumSize().width,
            top.getHeight() * 3 / 2));
    }

    /** Esc and the close box {@code close} the window, but Esc on an open menu closes only that. */
    static void bindKeys(JDialog window, Runnable close, Runnable undo) {
        MenuSelectionManager menus = MenuSelectionManager.defaultManager();
        bind(window, KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            () -> (menus.getSelectedPath().length > 0 ? (Runnable) menus::clearSelectedPath : close).run());
        bind(window, KeyStroke.getKeyStroke(IJ.isMacOSX() ? "meta Z" : "control Z"), undo);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosing(WindowEvent event) {
                close.run();
            }

            @Override
            public void windowClosed(WindowEvent event) {
                close.run();
            }
        });
    }

    private static void bind(JDialog window, KeyStroke key, Runnable action) {
        window.getRootPane().registerKeyboardAction(event -> action.run(), key, JComponent.WHEN_IN_FOCUSED_WINDOW);
    }

    private JToggleButton toggle(String text, String tip) {
        JToggleButton button = Widgets.named(new JToggleButton(text), text, tip);
        button.addActionListener(event -> {
            decided = true;
            turnTo(button);
        });
        return button;
    }

    private void turnTo(JToggleButton button) {
        (button == ways ? filters : ways).setSelected(false);
        turns.show(place, button.isSelected() ? button.getName() : HINT);
        onWays.run();
    }

    /** One above the other; the middle one stretches. The others may be null. */
    private static JPanel stacked(JComponent top, JComponent middle, JComponent bottom) {
        JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
        panel.add(middle);
        Optional.ofNullable(top).ifPresent(part -> panel.add(part, BorderLayout.NORTH));
        Optional.ofNullable(bottom).ifPresent(part -> panel.add(part, BorderLayout.SOUTH));
        return panel;
    }

    private static JPanel padded(JComponent inside, String where) {
        JPanel panel = new JPanel(new BorderLayout(2 * Widgets.GAP, 0));
        panel.setBorder(BorderFactory.createEmptyBorder(Widgets.GAP, Widgets.GAP, Widgets.GAP, Widgets.GAP));
        panel.add(inside, where);
        return panel;
    }
}
