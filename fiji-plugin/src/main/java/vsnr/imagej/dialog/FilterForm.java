package vsnr.imagej.dialog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextField;
import vsnr.Filter;

/** Edits one filter. It shows rounded numbers, so only a field that is typed in changes the filter. */
final class FilterForm {
    private static final List<String> WEIGHTS = Arrays.asList(null, "level", "fraction", "alpha");
    private static final List<String> FIRST_VALUES = Arrays.asList("", "1", "0.05", "1");
    private static final List<String> PRIORS = Arrays.asList("l2", "l1", "linf");
    private static final int DIGITS = 4;
    private static final int MORE_ROW = 4;

    final JPanel panel = Widgets.grid();
    private final Map<String, JTextField> fields = new LinkedHashMap<>();
    private final List<JComponent> rarelyUsed = new ArrayList<>();
    private final JComboBox<String> weightKind = Widgets.named(
        new JComboBox<>(new String[] {"automatic", "level", "fraction", "alpha"}), "weight",
        "level: as in older VSNR tools. fraction: the share of the image's norm to remove. alpha: the paper's weight");
    private final JTextField weight = Widgets.field("weight value", "A higher level or fraction removes more",
        () -> edit("weight", this::readWeight));
    private final JComboBox<String> prior = Widgets.named(
        new JComboBox<>(new String[] {"Gaussian", "sparse", "uniform"}), "prior",
        "Gaussian (l2) suits most stripes, sparse (l1) a few strong ones, uniform (linf) those of bounded strength");
    private final JCheckBox shared = Widgets.named(new JCheckBox("Same in every plane"), "shared",
        "The planes of a stack are solved together, which tells such stripes from the specimen better");
    private final JCheckBox more = Widgets.named(new JCheckBox("Ripples and 3D shape"), "more", null);
    private final Map<String, String> problems = new LinkedHashMap<>();
    private final Runnable onEdit;
    private FilterRow row;
    private boolean volume;
    private boolean filling;

    FilterForm(Runnable onEdit) {
        this.onEdit = onEdit;
        addField(0, 0, "angle", "Angle", "Degrees: 0 along rows, 90 along columns. Or draw a line along a stripe");
        addField(1, 0, "length", "Length", "Pixels along a stripe; inf for whole scan lines");
        addField(1, 1, "width", "Width", "Pixels across a stripe");
        Widgets.place(panel, 0, 1, "Prior", prior);
        Widgets.place(panel, 2, 0, "Weight", weightKind);
        Widgets.place(panel, 2, 1, "Value", weight);
        addField(3, 0, "bin", "Bin", "Solves on squares of this many pixels a side, which suits wide stripes");
        panel.add(shared, Widgets.cell(3, 2, 2, 1));
        panel.add(more, Widgets.cell(MORE_ROW, 0, 4, 1));
        addField(5, 0, "frequency", "Frequency", "Radians of oscillation in one length");
        addField(5, 1, "phase", "Phase", "Degrees");
        addField(6, 0, "depth", "Depth", "Planes that a stripe spans (3D only)");
        addField(7, 0, "tilt_x", "Tilt x", "Degrees about the stripe's own axis (3D only)");
        addField(7, 1, "tilt_y", "Tilt y", "Degrees out of the plane (3D only)");
        more.setBorder(BorderFactory.createEmptyBorder(2, 0, 2, 0));
        shared.setBorder(more.getBorder());
        shared.addActionListener(event ->
            edit("shared", () -> row.change("shared", String.valueOf(shared.isSelected()))));
        more.addActionListener(event -> enableControls());
        prior.addActionListener(event ->
            edit("prior", () -> row.change("prior", PRIORS.get(prior.getSelectedIndex()))));
        weightKind.addActionListener(event -> edit("weight", () -> {
            String name = WEIGHTS.get(weightKind.getSelectedIndex());
            if (name == null || !name.equals(row.weightName())) {
                row.weigh(name, FIRST_VALUES.get(weightKind.getSelectedIndex()));
            }
            fillWeight();
        }));
    }

    /** Shows a filter, or nothing for null. */
    void show(FilterRow shown) {
        row = shown;
        problems.clear();
        filling = true;
        Filter filter = row == null ? null : row.filter();
        fields.forEach((name, field) ->
            field.setText(row != null && row.isGabor() ? Widgets.rounded(filter.number(name), DIGITS) : ""));
        shared.setSelected(row != null && row.isGabor() && filter.number("shared") != 0);
        prior.setSelectedIndex(row == null ? 0 : PRIORS.indexOf(filter.text("prior")));
        fillWeight();
        filling = false;
        enableControls();
    }

    void setVolume(boolean isVolume) {
        volume = isVolume;
        enableControls();
    }

    /** Throws if a field holds something that the filter refused. */
    void check() {
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(problems.values().iterator().next());
        }
    }

    private void addField(int gridRow, int column, String name, String label, String tip) {
        JTextField field = Widgets.field(name, tip,
            () -> edit(name, () -> row.change(name, fields.get(name).getText())));
        fields.put(name, field);
        JComponent placed = Widgets.place(panel, gridRow, column, label, field);
        if (gridRow > MORE_ROW) {
            rarelyUsed.addAll(Arrays.asList(placed, field));
        }
    }

    private void readWeight() {
        row.weigh(WEIGHTS.get(weightKind.getSelectedIndex()), weight.getText());
    }

    private void fillWeight() {
        String name = row == null ? null : row.weightName();
        weightKind.setSelectedIndex(WEIGHTS.indexOf(name));
        weight.setText(name == null ? "" : Widgets.rounded(row.filter().number(name), DIGITS));
    }

    private void edit(String name, Runnable change) {
        if (filling || row == null) {
            return;
        }
        filling = true;
        try {
            change.run();
            problems.remove(name);
            if (!name.equals("weight") && !problems.containsKey("weight")) {
                fillWeight();
            }
        } catch (IllegalArgumentException e) {
            problems.put(name, e.getMessage());
        } finally {
            filling = false;
        }
        enableControls();
        onEdit.run();
    }

    private void enableControls() {
        fields.forEach((name, field) ->
            field.setEnabled(row != null && row.isGabor() && (volume || !name.matches("depth|tilt_."))));
        shared.setEnabled(row != null && row.isGabor());
        prior.setEnabled(row != null);
        weightKind.setEnabled(row != null);
        weight.setEnabled(row != null && weightKind.getSelectedIndex() > 0);
        rarelyUsed.forEach(component -> component.setVisible(more.isSelected()));
    }
}
