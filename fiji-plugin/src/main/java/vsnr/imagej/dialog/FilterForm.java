package vsnr.imagej.dialog;

import java.awt.EventQueue;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextField;
import vsnr.Filter;
import vsnr.imagej.filters.FilterKind;
import vsnr.imagej.filters.Numbers;
import vsnr.imagej.filters.Parameter;

/** Edits one filter. It shows rounded numbers, so only a field that is typed in changes the filter. */
final class FilterForm {
    private static final String AUTOMATIC = "automatic";
    private static final List<String> WEIGHTS = Arrays.asList(AUTOMATIC, "level", "fraction", "alpha");
    private static final List<String> FIRST_VALUES = Arrays.asList("", "1", "0.05", "1");
    private static final List<String> PRIORS = Arrays.asList("l2", "l1", "linf");
    private static final List<String> PRIOR_LABELS = Arrays.asList("Gaussian", "sparse", "uniform");
    private static final int DIGITS = 4;

    final JPanel panel = Widgets.grid();
    private final Map<String, JComponent> fields = new LinkedHashMap<>();
    private final List<JComponent> rarelyUsed = new ArrayList<>();
    private final Map<JComponent, JComponent> labels = new HashMap<>();
    private final JComboBox<String> weightKind = Widgets.named(new JComboBox<>(), "weight",
        "level: as in older VSNR tools. fraction: the share of the image's norm to remove. alpha: the paper's weight");
    private final JTextField weight = Widgets.field("weight value", "A higher level or fraction removes more",
        () -> edit("weight", this::readWeight));
    private final JComboBox<String> prior = Widgets.named(new JComboBox<>(), "prior",
        "Gaussian (l2) suits most stripes, sparse (l1) a few strong ones, uniform (linf) those of bounded strength");
    private final JCheckBox shared = checkBox("shared", "Same in every plane",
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
        more.setBorder(shared.getBorder());
        more.addActionListener(event -> {
            enableControls();
            // The new fields have their place only after the next layout.
            EventQueue.invokeLater(() -> panel.scrollRectToVisible(new Rectangle(panel.getSize())));
        });
        prior.addActionListener(event ->
            edit("prior", () -> row.change("prior", PRIORS.get(PRIOR_LABELS.indexOf(prior.getSelectedItem())))));
        weightKind.addActionListener(event -> edit("weight", () -> {
            String name = chosenWeight();
            if (name == null || !name.equals(row.weightName())) {
                row.weigh(name, FIRST_VALUES.get(WEIGHTS.indexOf(weightKind.getSelectedItem())));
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
        fields.forEach((name, field) -> fill(field, row == null ? Double.NaN : filter.number(name), name));
        shared.setSelected(row != null && row.has("shared") && filter.number("shared") != 0);
        offer(prior, PRIOR_LABELS, i -> row == null || row.takes("prior", PRIORS.get(i)));
        prior.setSelectedItem(PRIOR_LABELS.get(row == null ? 0 : PRIORS.indexOf(filter.text("prior"))));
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
        place(null, shared);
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

    private JComponent addField(Parameter parameter) {
        String name = parameter.name();
        boolean isSwitch = kind.isSwitch(parameter);
        JComponent field = isSwitch ? checkBox(name, parameter.label(), parameter.tip())
            : Widgets.field(name, parameter.tip(), () -> edit(name, () -> readField(name)));
        fields.put(name, field);
        place(isSwitch ? null : parameter.label(), field);
        return field;
    }

    private JCheckBox checkBox(String name, String label, String tip) {
        JCheckBox box = Widgets.named(new JCheckBox(label), name, tip);
        box.setBorder(BorderFactory.createEmptyBorder(2, 0, 2, 0));
        box.addActionListener(event -> edit(name, () -> row.change(name, String.valueOf(box.isSelected()))));
        return box;
    }

    /** A checkbox is its own label, so it is given null. */
    private void place(String label, JComponent control) {
        if (label == null) {
            panel.add(control, Widgets.cell(cells / 2, 2 * (cells % 2), 2, 1));
        }
        labels.put(control, label == null ? control : Widgets.place(panel, cells / 2, cells % 2, label, control));
        cells++;
    }

    private void readField(String name) {
        String text = ((JTextField) fields.get(name)).getText();
        row.change(name, text.trim().isEmpty() && row.takes(name, "auto") ? "auto" : text);
    }

    private String chosenWeight() {
        return AUTOMATIC.equals(weightKind.getSelectedItem()) ? null : (String) weightKind.getSelectedItem();
    }

    private void readWeight() {
        row.weigh(chosenWeight(), weight.getText());
    }

    private void fillWeight() {
        String name = row == null ? null : row.weightName();
        offer(weightKind, WEIGHTS, i -> i == 0 || row == null || row.takes(WEIGHTS.get(i), FIRST_VALUES.get(i)));
        weightKind.setSelectedItem(name == null ? AUTOMATIC : name);
        weight.setText(name == null ? "" : Numbers.rounded(row.filter().number(name), DIGITS));
    }

    private static void fill(JComponent field, double value, String name) {
        if (field instanceof JCheckBox) {
            ((JCheckBox) field).setSelected(value > 0);
        } else {
            // A centre matters to a fraction of a pixel, however large the image.
            ((JTextField) field).setText(Numbers.rounded(value, name.startsWith("center") ? DIGITS + 2 : DIGITS));
        }
    }

    /** Leaves in a list just those of {@code all} whose index is wanted. */
    private static void offer(JComboBox<String> box, List<String> all, IntPredicate wanted) {
        List<String> items = IntStream.range(0, all.size()).filter(wanted).mapToObj(all::get)
            .collect(Collectors.toList());
        if (!items.equals(IntStream.range(0, box.getItemCount()).mapToObj(box::getItemAt)
            .collect(Collectors.toList()))) {
            box.removeAllItems();
            items.forEach(box::addItem);
        }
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
        prior.setEnabled(row != null && prior.getItemCount() > 1);
        weightKind.setEnabled(row != null);
        weight.setEnabled(row != null && weightKind.getSelectedIndex() > 0);
        rarelyUsed.forEach(component -> component.setVisible(more.isSelected()));
    }
}
