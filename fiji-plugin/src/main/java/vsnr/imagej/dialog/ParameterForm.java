package vsnr.imagej.dialog;

import java.awt.EventQueue;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextField;
import vsnr.Parameter;

/** Fields for parameters that the library describes. Numbers are rounded, so only what is typed changes a value. */
final class ParameterForm {
    private static final String AUTO = "auto";
    private static final int DIGITS = 6;

    final JPanel panel = Widgets.grid();
    private final Map<Parameter, JComponent> fields = new LinkedHashMap<>();
    private final List<JComponent> advanced = new ArrayList<>();
    private final JCheckBox more = Widgets.named(new JCheckBox("Advanced"), "more", null);
    private final Map<String, String> problems = new LinkedHashMap<>();
    private final int columns;
    private final BiConsumer<String, String> change;
    private final Runnable onEdit;
    private int cells;
    private boolean filling;
    /** The field whose change is being passed on; Swing lets nothing write to it meanwhile. */
    private String editing;

    /** {@code change} takes a name and a value, or throws; {@code onEdit} follows it in either case. */
    ParameterForm(int columns, BiConsumer<String, String> change, Runnable onEdit) {
        this.columns = columns;
        this.change = change;
        this.onEdit = onEdit;
        more.addActionListener(event -> {
            advanced.forEach(component -> component.setVisible(more.isSelected()));
            // The new fields have their place only after the next layout.
            EventQueue.invokeLater(() -> panel.scrollRectToVisible(new Rectangle(panel.getSize())));
        });
    }

    /** Makes the fields. Those that are {@code folded} show once Advanced is ticked. */
    void layOut(List<Parameter> parameters, Predicate<Parameter> folded) {
        panel.removeAll();
        fields.clear();
        advanced.clear();
        cells = 0;
        parameters.stream().filter(folded.negate()).forEach(this::add);
        if (parameters.size() > fields.size()) {
            int row = (cells + columns - 1) / columns;
            panel.add(more, Widgets.cell(row, 0, 2 * columns, 1));
            cells = (row + 1) * columns;
        }
        parameters.stream().filter(folded).forEach(each -> Collections.addAll(advanced, add(each), fields.get(each)));
        advanced.forEach(component -> component.setVisible(more.isSelected()));
        Widgets.style(panel);
        panel.revalidate();
        panel.repaint();
    }

    /** Fills the fields with the value of each name. Null greys a field out. */
    void show(UnaryOperator<String> values) {
        filling = true;
        problems.keySet().removeIf(name -> !name.equals(editing));
        fields.forEach((parameter, field) -> {
            String value = values.apply(parameter.name);
            field.setEnabled(value != null);
            if (field instanceof JCheckBox) {
                ((JCheckBox) field).setSelected("true".equals(value));
            } else if (field instanceof JComboBox) {
                ((JComboBox<?>) field).setSelectedItem(choices(parameter).get(value));
            } else if (!parameter.name.equals(editing)) {
                ((JTextField) field).setText(value == null ? "" : inWords(parameter, value));
            }
        });
        filling = false;
    }

    /** Throws if a field holds something that was refused. */
    void check() {
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(problems.values().iterator().next());
        }
    }

    /** A value as its field shows it. */
    static String inWords(Parameter parameter, String value) {
        return parameter.type.equals("number") && !value.equals(AUTO)
            ? Numbers.rounded(Double.parseDouble(value), DIGITS) : choices(parameter).getOrDefault(value, value);
    }

    private static Map<String, String> choices(Parameter parameter) {
        Map<String, String> choices = new LinkedHashMap<>(parameter.choices);
        if (parameter.type.equals("switch")) {
            choices.putAll(parameter.optional ? Collections.singletonMap(AUTO, "automatic") : Collections.emptyMap());
            choices.put("false", "no");
            choices.put("true", "yes");
        }
        return choices;
    }

    /** Returns the label of the new field. A checkbox is its own. */
    private JComponent add(Parameter parameter) {
        String name = parameter.name;
        String tip = parameter.help + (parameter.unit.isEmpty() ? "" : " (" + parameter.unit + ")");
        List<String> values = new ArrayList<>(choices(parameter).keySet());
        int cell = cells++;
        if (parameter.type.equals("switch") && !parameter.optional) {
            JCheckBox box = Widgets.named(new JCheckBox(parameter.title), name, tip);
            box.addActionListener(event -> edit(name, String.valueOf(box.isSelected())));
            panel.add(box, Widgets.cell(cell / columns, 2 * (cell % columns), 2, 1));
            fields.put(parameter, box);
            return box;
        }
        if (values.isEmpty()) {
            fields.put(parameter, Widgets.field(name, tip,
                () -> edit(name, ((JTextField) fields.get(parameter)).getText().trim())));
        } else {
            JComboBox<Object> box = Widgets.named(new JComboBox<>(choices(parameter).values().toArray()), name, tip);
            box.setMaximumRowCount(values.size());
            box.addActionListener(event -> edit(name, values.get(Math.max(0, box.getSelectedIndex()))));
            fields.put(parameter, box);
        }
        return Widgets.place(panel, cell / columns, cell % columns, parameter.title, fields.get(parameter));
    }

    private void edit(String name, String value) {
        if (filling) {
            return;
        }
        editing = name;
        try {
            change.accept(name, value.isEmpty() ? AUTO : value);
            problems.remove(name);
        } catch (IllegalArgumentException e) {
            problems.put(name, e.getMessage());
        }
        onEdit.run();
        editing = null;
    }
}
