package vsnr.imagej.dialog;

import ij.Prefs;
import ij.gui.GenericDialog;
import ij.plugin.frame.Recorder;
import java.awt.Button;
import java.awt.Component;
import java.awt.Label;
import java.awt.event.ActionEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import vsnr.imagej.macro.Arguments;

/** One of ImageJ's plain dialogs, whose fields have macro keys apart from their labels, and are remembered. */
final class Form {
    private static final int PATH_COLUMNS = 32;
    private static final int TEXT_COLUMNS = 12;
    private static final String HELP = "Help";

    private final GenericDialog dialog;
    private final String preferences;
    private final Map<String, FormField> fields = new LinkedHashMap<>();
    private final Map<String, String> values = new LinkedHashMap<>();

    Form(String title, String name) {
        dialog = new GenericDialog(title) {
            private static final long serialVersionUID = 1;

            @Override
            public void actionPerformed(ActionEvent event) {
                // ImageJ would open a browser.
                if (event.getSource() instanceof Button && event.getActionCommand().trim().equals(HELP)) {
                    Manual.open("fiji-commands.md");
                } else {
                    super.actionPerformed(event);
                }
            }
        };
        dialog.addHelp("");
        dialog.setHelpLabel(HELP);
        preferences = "vsnr." + name + ".";
    }

    void message(String text) {
        dialog.addMessage(text);
    }

    /** Numbers are text too: the library reads them, with decimal commas and "inf". */
    void text(String key, String label, String first) {
        add(key, () -> dialog.addStringField(label, remembered(key, first), TEXT_COLUMNS), dialog::getStringFields);
    }

    /** Starts a field with {@code value}, whatever it last held. */
    void preset(String key, String value) {
        Prefs.set(preferences + key, value);
    }

    void folder(String key, String label) {
        add(key, () -> dialog.addDirectoryField(label, remembered(key, ""), PATH_COLUMNS), dialog::getStringFields);
    }

    void file(String key, String label) {
        add(key, () -> dialog.addFileField(label, remembered(key, ""), PATH_COLUMNS), dialog::getStringFields);
    }

    void choice(String key, String label, String... items) {
        add(key, () -> dialog.addChoice(label, items, remembered(key, items[0])), dialog::getChoices);
    }

    void flag(String key, String label) {
        add(key, () -> dialog.addCheckbox(label, Boolean.parseBoolean(remembered(key, ""))), dialog::getCheckboxes);
    }

    /**
     * Greys a field out, and leaves it out of the options, unless a choice or a flag is on one of {@code items}. A path
     * that is picked with Browse all the same moves the choice to the first of them, so it is never ignored.
     */
    void onlyFor(String key, String switchKey, String... items) {
        FormField field = fields.get(key);
        FormField master = fields.get(switchKey);
        Runnable update = () -> field.setUsed(Arrays.asList(items).contains(master.value()));
        master.onChange(update);
        field.onChange(() -> {
            if (!field.isUsed() && !field.value().isEmpty()) {
                master.select(items[0]);
            }
        });
        update.run();
    }

    /** Gives a field a new value whenever a choice changes, unless {@code valueFor} the chosen item is null. */
    void follow(String key, String switchKey, UnaryOperator<String> valueFor) {
        FormField master = fields.get(switchKey);
        master.onChange(() -> Optional.ofNullable(valueFor.apply(master.value())).ifPresent(fields.get(key)::select));
    }

    /** Shows the dialog, and tells whether OK was pressed. */
    boolean ask() {
        dialog.showDialog();
        if (dialog.wasCanceled()) {
            return false;
        }
        fields.values().forEach(FormField::catchUp);
        fields.forEach((key, field) -> {
            Prefs.set(preferences + key, field.toRemember());
            values.put(key, field.isUsed() ? field.value() : "");
        });
        Recorder.resetCommandOptions();
        return true;
    }

    /** Takes a value out, so that it is not among the {@link #options}; empty if there is no such field in use. */
    String take(String key) {
        String value = values.remove(key);
        return value == null ? "" : value;
    }

    /** {@code first}, and then the fields that are neither empty nor off, as macro options. */
    Optional<String> options(String... first) {
        List<String> parts = new ArrayList<>(Arrays.asList(first));
        values.forEach((key, value) -> {
            if (!value.isEmpty() && !value.equals("false")) {
                parts.add(fields.get(key).isFlag() ? key : Arguments.pair(key, value));
            }
        });
        parts.removeIf(String::isEmpty);
        return Optional.of(String.join(" ", parts));
    }

    private void add(String key, Runnable adding, Supplier<List<?>> ofItsKind) {
        int before = dialog.getComponentCount();
        adding.run();
        Component control = (Component) ofItsKind.get().get(ofItsKind.get().size() - 1);
        control.setName(key);
        Component label = dialog.getComponent(before);
        fields.put(key, new FormField(label instanceof Label ? label : control, control));
    }

    private String remembered(String key, String first) {
        return Prefs.get(preferences + key, first);
    }
}
