package vsnr.imagej.dialog;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import javax.swing.JComboBox;
import javax.swing.JPanel;
import javax.swing.JTextField;
import vsnr.Filter;
import vsnr.imagej.filters.Numbers;

/** Edits what all filters have in common: the dark level of a gain, the pixels that recorded nothing, and the view. */
final class PixelsForm {
    /** The parameters that are pixel values, and so belong to one channel. */
    static final List<String> LEVELS = Arrays.asList("dark", "pedestal", "empty", "padding", "clip_low", "clip_high");

    private static final List<String> MIRRORS = Arrays.asList("none", "x", "y", "xy");
    private static final int DIGITS = 6;

    final JPanel panel = Widgets.grid();
    private final Map<String, JTextField> fields = new LinkedHashMap<>();
    private final JComboBox<String> mirror = Widgets.named(
        new JComboBox<>(new String[] {"as it is", "mirrored in x", "mirrored in y", "mirrored in both"}), "mirror",
        "Detection picks the view by the image's content, so that it does not matter which way up it was saved");
    private final Map<String, String> problems = new LinkedHashMap<>();
    private final BiConsumer<String, String> change;
    private final Runnable onEdit;
    private boolean filling;
    /** The field whose change is being passed on; Swing lets nothing write to it meanwhile. */
    private String editing;

    /** {@code change} gives every filter a value, or throws; {@code onEdit} follows it in either case. */
    PixelsForm(BiConsumer<String, String> change, Runnable onEdit) {
        this.change = change;
        this.onEdit = onEdit;
        addField("dark", "Dark level", "With one, the stripes are a gain on what the pixels hold above it");
        addField("pedestal", "Pedestal", "Added under a gain's logarithm, to calm the noise of the darkest pixels");
        addField("empty", "Empty field up to", "Where 5 x 5 pixels are no brighter on average, nothing is changed");
        addField("padding", "Padding value", "Pixels of this value that reach the border are not changed");
        addField("clip_low", "Clipped at or below", "Such pixels do not count, and are not changed");
        addField("clip_high", "Clipped at or above", "Such pixels do not count, and are not changed");
        Widgets.place(panel, fields.size(), 0, "Solve the image", mirror);
        panel.add(Widgets.paragraph("These hold for all filters. A blank one is found along with automatic weights.",
            2), Widgets.cell(fields.size() + 1, 0, 2, 1));
        mirror.addActionListener(event -> edit("mirror", MIRRORS.get(mirror.getSelectedIndex())));
    }

    /** Shows each value of the first filter that has it, which is the one that counts. */
    void show(List<Filter> filters) {
        filling = true;
        problems.keySet().removeIf(name -> !name.equals(editing));
        fields.forEach((name, field) -> {
            if (!name.equals(editing)) {
                field.setText(Numbers.rounded(filters.stream().mapToDouble(filter -> filter.number(name))
                    .filter(Double::isFinite).findFirst().orElse(Double.NaN), DIGITS));
            }
            field.setEnabled(!filters.isEmpty());
        });
        mirror.setSelectedIndex(filters.stream().mapToInt(filter -> MIRRORS.indexOf(filter.values().get("mirror")))
            .filter(index -> index > 0).findFirst().orElse(0));
        mirror.setEnabled(filters.stream().anyMatch(filter -> filter.values().containsKey("mirror")));
        filling = false;
    }

    /** Throws if a field holds something that the filters refused. */
    void check() {
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(problems.values().iterator().next());
        }
    }

    private void addField(String name, String label, String tip) {
        JTextField field = Widgets.field(name, tip, () -> edit(name, fields.get(name).getText().trim()));
        Widgets.place(panel, fields.size(), 0, label, field);
        fields.put(name, field);
    }

    private void edit(String name, String value) {
        if (filling) {
            return;
        }
        editing = name;
        try {
            change.accept(name, value.isEmpty() ? "auto" : value);
            problems.remove(name);
        } catch (IllegalArgumentException e) {
            problems.put(name, e.getMessage());
        }
        onEdit.run();
        editing = null;
    }
}
