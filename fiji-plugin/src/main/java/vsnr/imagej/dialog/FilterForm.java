package vsnr.imagej.dialog;

import java.awt.EventQueue;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import vsnr.Filter;
import vsnr.imagej.filters.FilterKind;
import vsnr.imagej.filters.Numbers;
import vsnr.imagej.filters.Parameter;

/** Edits one filter. It shows rounded numbers, so only a field that is typed in changes the filter. */
final class FilterForm {
    private static final List<String> WEIGHTS = Arrays.asList(null, "level", "fraction", "alpha");
    private static final List<String> FIRST_VALUES = Arrays.asList("", "1", "0.05", "1");
    private static final List<String> PRIORS = Arrays.asList("l2", "l1", "linf");
    private static final int DIGITS = 4;

    final JPanel panel = Widgets.grid();
    private final Map<String, JTextField> fields = new LinkedHashMap<>();
    private final List<JComponent> rarelyUsed = new ArrayList<>();
    private final Map<JComponent, JLabel> labels = new HashMap<>();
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
    private final JCheckBox more = Widgets.named(new JCheckBox("More of its shape"), "more", null);
    private final Map<String, String> problems = new LinkedHashMap<>();
    private final Runnable onEdit;
    private FilterRow row;
    /** The kind whose fields are laid out. Without a filter, the last kind's stay, greyed out. */
    private FilterKind kind;
    private int cells;
    private boolean volume;
    private boolean filling;

    FilterForm(Runnable onEdit) {
        this.onEdit = onEdit;
        layOut(FilterKind.GABOR);
        more.setBorder(BorderFactory.createEmptyBorder(2, 0, 2, 0));
        shared.setBorder(more.getBorder());
        shared.addActionListener(event ->
            edit("shared", () -> row.change("shared", String.valueOf(shared.isSelected()))));
        more.addActionListener(event -> {
            enableControls();
            // The new fields have their place only after the next layout.
            EventQueue.invokeLater(() -> panel.scrollRectToVisible(new Rectangle(panel.getSize())));
        });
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
        if (row != null && FilterKind.of(filter) != kind) {
            layOut(FilterKind.of(filter));
        }
        fields.forEach((name, field) -> field.setText(row == null ? "" : Numbers.rounded(filter.number(name), DIGITS)));
        shared.setSelected(row != null && row.has("shared") && filter.number("shared") != 0);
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

    /** Two controls to a row: what every filter has, then the kind's own, and last those that are rarely used. */
    private void layOut(FilterKind shown) {
        kind = shown;
        panel.removeAll();
        fields.clear();
        rarelyUsed.clear();
        labels.clear();
        cells = 0;
        kind.parameters().stream().filter(each -> each.use() == Parameter.Use.COMMON).forEach(this::addField);
        cells += cells % 2;
        place("Weight", weightKind);
        place("Value", weight);
        place("Prior", prior);
        panel.add(shared, Widgets.cell(cells++ / 2, 2, 2, 1));
        if (kind.parameters().size() > fields.size()) {
            panel.add(more, Widgets.cell(cells / 2, 0, 4, 1));
            cells += 2;
        }
        kind.parameters().stream().filter(each -> each.use() != Parameter.Use.COMMON).map(this::addField)
            .forEach(field -> rarelyUsed.addAll(Arrays.asList(labels.get(field), field)));
        Widgets.style(panel);
        panel.revalidate();
        panel.repaint();
    }

    private JTextField addField(Parameter parameter) {
        String name = parameter.name();
        JTextField field = Widgets.field(name, parameter.tip(),
            () -> edit(name, () -> row.change(name, fields.get(name).getText())));
        fields.put(name, field);
        place(parameter.label(), field);
        return field;
    }

    private void place(String label, JComponent control) {
        labels.put(control, Widgets.place(panel, cells / 2, cells % 2, label, control));
        cells++;
    }

    private void readWeight() {
        row.weigh(WEIGHTS.get(weightKind.getSelectedIndex()), weight.getText());
    }

    private void fillWeight() {
        String name = row == null ? null : row.weightName();
        weightKind.setSelectedIndex(WEIGHTS.indexOf(name));
        weight.setText(name == null ? "" : Numbers.rounded(row.filter().number(name), DIGITS));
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
        kind.parameters().forEach(each ->
            fields.get(each.name()).setEnabled(row != null && (volume || each.use() != Parameter.Use.VOLUME)));
        shared.setEnabled(row != null && row.has("shared"));
        prior.setEnabled(row != null);
        weightKind.setEnabled(row != null);
        weight.setEnabled(row != null && weightKind.getSelectedIndex() > 0);
        rarelyUsed.forEach(component -> component.setVisible(more.isSelected()));
    }
}
