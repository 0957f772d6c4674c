package vsnr.imagej.dialog;

import java.awt.Font;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JPanel;
import vsnr.Library;
import vsnr.Options;
import vsnr.Parameter;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

/** The controls for what holds for all channels: the instrument, the model and the outputs. */
final class OptionPanels {
    final ParameterForm instrument;
    final ParameterForm model;
    final JPanel output = Widgets.grid();
    /** Each channel has its own strength, and the list of filters says whether they are detected. */
    private final List<Parameter> parameters = Library.options().stream()
        .filter(each -> !each.name.matches("instrument|strength|detect")).collect(Collectors.toList());
    private final Map<Output, JCheckBox> outputs = new EnumMap<>(Output.class);
    private final boolean hasSlices;
    private Options options = new Options();

    /**
     * {@code onInstrument} is handed the change to another instrument, to make it. {@code onModel} is told of a new
     * value that changes what a weight means, and {@code onChange} of any.
     */
    OptionPanels(boolean hasSlices, Consumer<Runnable> onInstrument, Runnable onModel, Runnable onChange) {
        this.hasSlices = hasSlices;
        instrument = new ParameterForm(1, (name, value) -> {
            if (!value.equals(options.text(name))) {
                onInstrument.accept(() -> options = options.withOption(name, value));
            }
        }, () -> { });
        instrument.layOut(Collections.singletonList(instrument()), each -> false);
        Stream.of(instrument.panel.getComponents()).forEach(each -> each.setFont(Widgets.font().deriveFont(Font.BOLD)));
        model = new ParameterForm(1, (name, value) -> {
            options = options.withOption(name, value);
            if (name.matches("multiplicative|offset|model|volume")) {
                onModel.run();
            }
        }, onChange);
        model.layOut(parameters, each -> each.advanced);
        for (Output kind : Output.values()) {
            JCheckBox box = Widgets.named(new JCheckBox(kind.title), kind.key(), null);
            box.addItemListener(event -> onChange.run());
            output.add(box, Widgets.cell(outputs.size(), 0, 1, 1));
            outputs.put(kind, box);
        }
    }

    static Parameter instrument() {
        return Library.options().stream().filter(each -> each.name.equals("instrument")).findFirst().get();
    }

    /** What the controls say, with the filters left to detection; throws if a field holds a bad value. */
    Options options() {
        model.check();
        return options;
    }

    Set<Output> outputs() {
        Set<Output> ticked = EnumSet.allOf(Output.class);
        ticked.removeIf(kind -> !outputs.get(kind).isSelected());
        return ticked;
    }

    /** A sentence on the options that differ from the defaults; empty if none does. */
    String unusual() {
        String parts = parameters.stream()
            .filter(each -> !options.text(each.name).equals(new Options().text(each.name)))
            .map(each -> each.title + ": " + ParameterForm.inWords(each, options.text(each.name)))
            .collect(Collectors.joining(", "));
        return parts.isEmpty() ? "" : "Set under Model: " + parts;
    }

    void show(Options shown) {
        options = (hasSlices ? shown : shown.withOption("volume", false)).withOption("detect", true)
            .withOption("marks", false);
        model.show(name -> name.equals("volume") && !hasSlices ? null : options.text(name));
        instrument.show(options::text);
    }

    /** Gives the step that brings back the options and the outputs as they are now. */
    Runnable snapshot() {
        Options old = options;
        Request oldOutputs = new Request(old, outputs());
        return () -> {
            show(old);
            showOutputs(oldOutputs);
        };
    }

    void showOutputs(Request request) {
        outputs.forEach((kind, box) -> box.setSelected(request.wants(kind)));
    }
}
