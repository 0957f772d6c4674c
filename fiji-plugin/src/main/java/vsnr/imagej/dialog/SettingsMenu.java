package vsnr.imagej.dialog;

import ij.Prefs;
import ij.io.OpenDialog;
import java.awt.FileDialog;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JPopupMenu;
import vsnr.Options;
import vsnr.imagej.files.SettingsFiles;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Request;

/** Settings that outlast the dialog: in files, and in ImageJ's preferences, which only dialogs ever read. */
final class SettingsMenu {
    private static final String GENERAL = "vsnr.general";
    private static final String OUTPUTS = "vsnr.outputs";
    private static final String FILTERS = "vsnr.filters";

    final JButton button = Widgets.button("Settings...", "Save, load or reset the settings", this::open);
    private final JDialog owner;
    private final Supplier<List<Options>> toSave;
    private final BiConsumer<Request, Boolean> load;
    private final Consumer<Runnable> attempt;

    /**
     * {@code load} is also told whether a request is for every channel, or for the one on display. {@code attempt} runs
     * an action, and shows why if it is refused.
     */
    SettingsMenu(JDialog owner, Supplier<List<Options>> toSave, BiConsumer<Request, Boolean> load,
                 Consumer<Runnable> attempt) {
        this.owner = owner;
        this.toSave = toSave;
        this.load = load;
        this.attempt = attempt;
    }

    static void remember(Request request) {
        Prefs.set(GENERAL, RequestWriter.general(request.options(), false));
        Prefs.set(OUTPUTS, RequestWriter.outputs(request));
        Prefs.set(FILTERS, (RequestWriter.filters(request) + " " + RequestWriter.channels(request)).trim());
    }

    /** What the dialog opens with: the user's habits, and nothing that described the last image or its stripes. */
    static Request remembered() {
        try {
            return RequestReader.read(Prefs.get(GENERAL, "").replaceAll("(spacing_|multiplicative|offset)\\S*", "")
                + " " + Prefs.get(OUTPUTS, ""));
        } catch (IllegalArgumentException e) {
            return RequestReader.read("");
        }
    }

    /** The macro options of the last run from the dialog, without its outputs. */
    static String lastUsed() {
        return (Prefs.get(FILTERS, "") + " " + Prefs.get(GENERAL, "")).trim();
    }

    private void open() {
        JPopupMenu menu = new JPopupMenu();
        Widgets.offer(menu, attempt, "Save...", this::saveFile);
        Widgets.offer(menu, attempt, "Load...", this::loadFile);
        menu.addSeparator();
        Widgets.offer(menu, attempt, "Last used, with its filters",
            () -> load.accept(RequestReader.read(lastUsed()), true));
        Widgets.offer(menu, attempt, "Defaults", () -> load.accept(RequestReader.read(""), true));
        Widgets.style(menu);
        menu.show(button, 0, button.getHeight());
    }

    private void saveFile() {
        List<Options> options = toSave.get();
        Path file = choose("Save VSNR settings", FileDialog.SAVE);
        try {
            if (file != null) {
                SettingsFiles.write(file, options);
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private void loadFile() {
        Path file = choose("Load VSNR settings, or an older plugin's parameters", FileDialog.LOAD);
        if (file != null) {
            Request request = RequestReader.read(Arguments.pair("settings", file.toString()));
            load.accept(request, !request.ownChannels().isEmpty());
        }
    }

    /** ImageJ's own file dialogs would write to the recorder. */
    private Path choose(String title, int mode) {
        FileDialog dialog = new FileDialog(owner, title, mode);
        dialog.setDirectory(OpenDialog.getDefaultDirectory());
        dialog.setFile(mode == FileDialog.SAVE ? "vsnr-settings.txt" : null);
        dialog.setVisible(true);
        String name = dialog.getFile();
        String folder = dialog.getDirectory();
        dialog.dispose();
        return name == null ? null : new File(folder, name).toPath();
    }
}
