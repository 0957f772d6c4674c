package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.KeyStroke;

/** Where the parts of the Denoise dialog go: the preview on the left, and the controls beside it. */
final class DialogLayout {
    private DialogLayout() {
    }

    /** Lays out and packs the window, which Esc and its close box then {@code close}. Null is a gap among buttons. */
    static void fill(JDialog window, PreviewPanel preview, StatusPanel status, Channels channels, OptionPanels options,
                     Runnable close, JButton... buttons) {
        JTabbedPane tabs = Widgets.named(new JTabbedPane(), "tabs", null);
        tabs.addTab("Filters", ScrollingPanel.around(padded(channels.filtersHolder, BorderLayout.CENTER)));
        tabs.addTab("Model", ScrollingPanel.around(padded(options.model.panel, BorderLayout.NORTH)));
        tabs.addTab("Pixels", ScrollingPanel.around(padded(channels.pixelsHolder, BorderLayout.NORTH)));
        tabs.addTab("Outputs", ScrollingPanel.around(padded(options.output, BorderLayout.NORTH)));
        JPanel top = new JPanel(new BorderLayout(0, Widgets.GAP));
        top.add(channels.chooser, BorderLayout.NORTH);
        top.add(status.panel);
        top.add(channels.strengthHolder, BorderLayout.SOUTH);
        JPanel side = new JPanel(new BorderLayout(0, Widgets.GAP));
        side.add(top, BorderLayout.NORTH);
        side.add(tabs);
        side.add(Widgets.row(buttons), BorderLayout.SOUTH);
        JPanel content = padded(preview.panel, BorderLayout.CENTER);
        content.add(side, BorderLayout.EAST);
        window.setContentPane(content);
        Widgets.style(content);
        // The width is fixed, so that the preview does not move as the texts change. The height has some to spare,
        // since the size of the window's frame is only a guess until it is shown.
        side.setPreferredSize(new Dimension(side.getPreferredSize().width + 3 * Widgets.GAP,
            side.getPreferredSize().height + 2 * Widgets.GAP));
        window.getRootPane().registerKeyboardAction(event -> close.run(), KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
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
        window.pack();
        window.setMinimumSize(new Dimension(side.getWidth() * 3 / 2, 2 * top.getHeight()));
    }

    private static JPanel padded(JComponent inside, String where) {
        JPanel panel = new JPanel(new BorderLayout(2 * Widgets.GAP, 0));
        panel.setBorder(BorderFactory.createEmptyBorder(Widgets.GAP, Widgets.GAP, Widgets.GAP, Widgets.GAP));
        panel.add(inside, where);
        return panel;
    }
}
