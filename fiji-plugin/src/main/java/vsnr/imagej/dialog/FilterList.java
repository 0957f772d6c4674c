package vsnr.imagej.dialog;

import java.awt.Color;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import javax.swing.DefaultListModel;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JList;
import javax.swing.KeyStroke;
import javax.swing.ListSelectionModel;

/** Shows filters with a tick each. A click on the tick, or the space bar, switches one on or off. */
final class FilterList {
    private FilterList() {
    }

    static JList<FilterRow> of(DefaultListModel<FilterRow> rows, Runnable onSwitch) {
        JList<FilterRow> list = Widgets.named(new JList<>(rows), "filters", null);
        list.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        list.setVisibleRowCount(3);
        list.setFixedCellHeight(list.getFontMetrics(Widgets.font()).getHeight() + Widgets.GAP);
        // Long sentences are cut short, and their tips hold them whole.
        list.setFixedCellWidth(1);
        JCheckBox cell = new JCheckBox();
        cell.setFont(Widgets.font());
        cell.setOpaque(true);
        list.setCellRenderer((owner, row, index, selected, focused) -> {
            cell.setText(row.toString());
            cell.setToolTipText(row.toString());
            cell.setSelected(row.isOn());
            cell.setBackground(new Color((selected ? list.getSelectionBackground() : list.getBackground()).getRGB()));
            cell.setForeground(new Color((selected ? list.getSelectionForeground() : list.getForeground()).getRGB()));
            return cell;
        });
        Runnable toggle = () -> {
            if (list.getSelectedValue() != null) {
                list.getSelectedValue().toggle();
                onSwitch.run();
            }
        };
        list.addMouseListener(new MouseAdapter() {
            @Override
            public void mousePressed(MouseEvent event) {
                int height = list.getFixedCellHeight();
                if (event.getX() < height && event.getY() < rows.size() * height) {
                    toggle.run();
                }
            }
        });
        list.registerKeyboardAction(event -> toggle.run(), KeyStroke.getKeyStroke("SPACE"), JComponent.WHEN_FOCUSED);
        return list;
    }
}
