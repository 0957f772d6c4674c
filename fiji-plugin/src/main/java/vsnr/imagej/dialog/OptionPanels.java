package vsnr.imagej.dialog;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JPanel;
import javax.swing.JTextField;
import vsnr.Options;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

/** The dialog's tabs for the model and the outputs. */
final class OptionPanels {
    final JPanel model = Widgets.grid();
    final JPanel output = Widgets.grid();
    private final Map<String, Supplier<String>> readers = new LinkedHashMap<>();
    private final List<Consumer<Options>> writers = new ArrayList<>();
    private final Map<Output, JCheckBox> outputs = new EnumMap<>(Output.class);
    /** By name, each option with its value in the words of its control. */
    private final Map<String, Supplier<String>> words = new LinkedHashMap<>();
    private final Consumer<String> onChange;
    private final boolean hasSlices;

    /** {@code onChange} is told the name of what changed. */
    OptionPanels(boolean hasSlices, Consumer<String> onChange) {
        this.onChange = onChange;
        this.hasSlices = hasSlices;
        addChoice("multiplicative", "Stripes are", "Stripes that are a gain are stronger where the image is bright",
            "auto", "automatic", "false", "added", "true", "a gain");
        addChoice("volume", "Stack", "3D uses the neighbouring slices, and the voxel size in Image>Properties",
            "false", "plane by plane", "true", "one 3D volume").setEnabled(hasSlices);
        addChoice("boundary", "Borders", "Periodic borders wrap around, as in older VSNR tools",
            "open", "open", "periodic", "periodic");
        addChoice("model", "Image model", "Total variation keeps edges; H1 is the linear model of older plugins",
            "tv", "total variation", "h1", "H1 (smooth)");
        addChoice("keep_mean", "Mean brightness", "Whether the result has the mean of the input",
            "true", "kept", "false", "free");
        addField("offset", "Offset", "Added to every pixel first, and taken off at the end. auto finds a dark level");
        addField("tolerance", "Tolerance", "The relative error of the removed noise at which to stop");
        addField("max_iterations", "Most iterations", "For one plane or volume");
        addField("memory_limit", "Memory limit", "Such as 4 GB; a larger volume is solved in slabs. 0 is what is free");
        addOutput(Output.FLOAT, "32-bit result", "Neither rounded nor clamped");
        addOutput(Output.NOISE, "The removed noise", "It should show stripes, and nothing of the specimen");
        addOutput(Output.COMPONENTS, "The noise of each filter", "One image for each; they sum to the noise");
        addOutput(Output.CONVERGENCE, "Convergence plot", "The estimated error after each iteration");
    }

    /** The options with what the controls say; throws if a field holds a bad value. */
    Options applyTo(Options options) {
        Options result = options;
        for (Map.Entry<String, Supplier<String>> reader : readers.entrySet()) {
            result = result.withOption(reader.getKey(), reader.getValue().get());
        }
        return result;
    }

    Set<Output> outputs() {
        Set<Output> ticked = EnumSet.allOf(Output.class);
        ticked.removeIf(kind -> !outputs.get(kind).isSelected());
        return ticked;
    }

    /** A sentence on the options, as the controls now have them, that differ from the defaults; empty if none does. */
    String unusual(Options options) {
        Map<String, String> defaults = new Options().values();
        List<String> parts = new ArrayList<>();
        options.values().forEach((name, value) -> {
            if (!value.equals(defaults.get(name)) && !name.equals("strength")) {
                parts.add(words.containsKey(name) ? words.get(name).get() : name + " " + value);
            }
        });
        return parts.isEmpty() ? "" : "Model: " + String.join(", ", parts);
    }

    void show(Options options) {
        Options shown = hasSlices ? options : options.withOption("volume", false);
        writers.forEach(writer -> writer.accept(shown));
    }

    void showOutputs(Request request) {
        outputs.forEach((kind, box) -> box.setSelected(request.wants(kind)));
    }

    private JComboBox<String> addChoice(String name, String label, String tip, String... valuesAndWords) {
        List<String> values = new ArrayList<>();
        JComboBox<String> box = Widgets.named(new JComboBox<>(), name, tip);
        for (int i = 0; i < valuesAndWords.length; i += 2) {
            values.add(valuesAndWords[i]);
            box.addItem(valuesAndWords[i + 1]);
        }
        box.addItemListener(event -> onChange.accept(name));
        Widgets.place(model, readers.size(), 0, label, box);
        readers.put(name, () -> values.get(box.getSelectedIndex()));
        words.put(name, () -> label.toLowerCase(Locale.ROOT) + " " + box.getSelectedItem());
        writers.add(options -> box.setSelectedIndex(values.indexOf(options.text(name))));
        return box;
    }

    private void addField(String name, String label, String tip) {
        JTextField field = Widgets.field(name, tip, () -> onChange.accept(name));
        Widgets.place(model, readers.size(), 0, label, field);
        readers.put(name, field::getText);
        words.put(name, () -> label.toLowerCase(Locale.ROOT) + " " + field.getText().trim());
        writers.add(options -> field.setText(options.text(name)));
    }

    private void addOutput(Output kind, String label, String tip) {
        JCheckBox box = Widgets.named(new JCheckBox(label), kind.key(), tip);
        box.addItemListener(event -> onChange.accept(kind.key()));
        output.add(box, Widgets.cell(outputs.size(), 0, 1, 1));
        outputs.put(kind, box);
    }
}
