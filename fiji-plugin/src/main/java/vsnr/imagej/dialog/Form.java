package vsnr.imagej.dialog;

import ij.Prefs;
import ij.gui.GenericDialog;
import ij.plugin.frame.Recorder;
import java.awt.Choice;
import java.awt.Component;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import vsnr.imagej.macro.Arguments;

/** One of ImageJ's plain dialogs, whose fields have macro keys apart from their labels, and are remembered. */
final class Form {
    private static final int PATH_COLUMNS = 32;

    private final GenericDialog dialog;
    private final String preferences;
    private final Map<String, Supplier<String>> readers = new LinkedHashMap<>();
    private final Map<String, Component> controls = new LinkedHashMap<>();
    private final Map<String, String> values = new LinkedHashMap<>();

    Form(String title, String name) {
        dialog = new GenericDialog(title);
        preferences = "vsnr." + name + ".";
    }

    void message(String text) {
        dialog.addMessage(text);
    }

    /** Numbers are text too: the library reads them, with decimal commas and "inf". */
    void text(String key, String label, String first) {
        dialog.addStringField(label, remembered(key, first), 8);
        register(key, dialog.getStringFields(), () -> dialog.getNextString().trim());
    }

    /** Starts a field with {@code value}, whatever it last held. */
    void preset(String key, String value) {
        Prefs.set(preferences + key, value);
    }

    void folder(String key, String label) {
        dialog.addDirectoryField(label, remembered(key, ""), PATH_COLUMNS);
        register(key, dialog.getStringFields(), () -> path(dialog.getNextString()));
    }

    void file(String key, String label) {
        dialog.addFileField(label, remembered(key, ""), PATH_COLUMNS);
        register(key, dialog.getStringFields(), () -> path(dialog.getNextString()));
    }

    void choice(String key, String label, String... items) {
        dialog.addChoice(label, items, remembered(key, items[0]));
        register(key, dialog.getChoices(), dialog::getNextChoice);
    }

    void flag(String key, String label) {
        dialog.addCheckbox(label, Boolean.parseBoolean(remembered(key, "")));
        readers.put(key, () -> String.valueOf(dialog.getNextBoolean()));
    }

    /** Greys a field out unless a choice is on one of {@code items}. */
    void onlyFor(String key, String choiceKey, String... items) {
        Choice choice = (Choice) controls.get(choiceKey);
        Runnable update = () -> controls.get(key).setEnabled(Arrays.asList(items).contains(choice.getSelectedItem()));
        choice.addItemListener(event -> update.run());
        update.run();
    }

    /** Shows the dialog, and tells whether OK was pressed. */
    boolean ask() {
        dialog.showDialog();
        if (dialog.wasCanceled()) {
            return false;
        }
        readers.forEach((key, reader) -> values.put(key, reader.get()));
        values.forEach((key, value) -> Prefs.set(preferences + key, value));
        Recorder.resetCommandOptions();
        return true;
    }

    /** Takes a value out, so that it is not among the {@link #options}; empty if there is no such field. */
    String take(String key) {
        String value = values.remove(key);
        return value == null ? "" : value;
    }

    /** {@code first}, and then the fields that are neither empty nor off, as macro options. */
    Optional<String> options(String first) {
        List<String> parts = new ArrayList<>();
        parts.add(first.trim());
        values.forEach((key, value) -> {
            if (!value.isEmpty() && !value.equals("false")) {
                parts.add(value.equals("true") ? key : Arguments.pair(key, value));
            }
        });
        return Optional.of(String.join(" ", parts).trim());
    }

    private void register(String key, List<?> ofItsKind, Supplier<String> reader) {
        controls.put(key, (Component) ofItsKind.get(ofItsKind.size() - 1));
        readers.put(key, reader);
    }

    private String remembered(String key, String first) {
        return Prefs.get(preferences + key, first);
    }

    /** Windows' "Copy as path" adds quotes. */
    private static String path(String typed) {
        return typed.trim().replaceFirst("^\"(.*)\"$", "$1");
    }
}
