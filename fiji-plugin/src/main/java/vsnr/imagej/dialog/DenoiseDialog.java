package vsnr.imagej.dialog;

import ij.ImagePlus;
import java.awt.EventQueue;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.Timer;
import vsnr.Options;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** The window of VSNR Denoise. It blocks nothing, and its product is a line of macro options. */
public final class DenoiseDialog implements Previewer.Listener {
    /** Long enough to type a number, short enough to feel live. */
    private static final int PAUSE_MILLISECONDS = 120;

    private static DenoiseDialog current;

    private final Source source;
    private final ImagePlus image;
    private final BiConsumer<String, Memo> onOk;
    private final JDialog window;
    private final Previewer previewer;
    private final ImageWatcher watcher;
    private final PreviewPanel preview;
    private final Channels channels;
    private final OptionPanels options;
    private final StatusPanel status = new StatusPanel();
    private final JButton ok = Widgets.button("OK", "Clean the whole image, into a new window", () -> accept(false));
    private final JButton slice = Widgets.button("This slice",
        "Clean only the slice on display, in the image itself. Edit>Undo brings it back", () -> accept(true));
    private final Timer pause = new Timer(PAUSE_MILLISECONDS, event -> refresh());
    /** Holds the loaded options that have no control. */
    private Options base = new Options();
    /** What is being previewed, and what has been heard of it so far. */
    private Request previewed;
    private List<Verdict> verdicts;
    private List<String> notes;
    /** A line or a point that was drawn before there were filters for it to change, or null. */
    private ImageWatcher.Change waiting;

    private DenoiseDialog(Source source, BiConsumer<String, Memo> onOk) {
        this.source = source;
        this.onOk = onOk;
        image = source.image();
        window = Placement.window("VSNR Denoise: " + image.getTitle());
        previewer = new Previewer(image, this);
        watcher = new ImageWatcher(image, this::imageChanged);
        preview = new PreviewPanel(image.getWidth(), image.getHeight());
        channels = new Channels(source, this::changed, this::attempt);
        options = new OptionPanels(source.slices() > 1, name -> {
            if (name.matches("multiplicative|offset|model|volume")) {
                channels.forgetDetectedWeights();
            }
            changed();
        });
        pause.setRepeats(false);
    }

    /**
     * Opens the window for an image, in place of any other. On Swing's thread, {@code onOk} gets the options and the
     * work that the preview has done.
     */
    public static void open(Source source, BiConsumer<String, Memo> onOk) {
        EventQueue.invokeLater(() -> {
            if (current != null && current.image == source.image() && current.window.isVisible()) {
                current.window.toFront();
                return;
            }
            if (current != null) {
                current.close();
            }
            current = new DenoiseDialog(source, onOk);
            current.show();
        });
    }

    @Override
    public void onInput(Source read, int channel, int plane, Picture before) {
        if (read.channels() == source.channels() && read.bands() == source.bands()
            && read.slices() > 1 == source.slices() > 1) {
            preview.showInput(read, channel, plane, before);
            return;
        }
        // The controls were made for other axes.
        close();
        open(new Source(image, null), onOk);
    }

    @Override
    public void onProgress(double done) {
        preview.canvas.setProgress(done);
    }

    @Override
    public void onVerdicts(List<Verdict> soFar) {
        verdicts = soFar;
        Verdict verdict = describe();
        if (verdict != null) {
            channels.filters().showDetected(verdict.options().filters());
            if (waiting != null) {
                obey(waiting);
            }
        }
    }

    @Override
    public void onPreview(Preview result) {
        preview.showPreview(result);
        notes = result.notes;
        describe();
    }

    @Override
    public void onFailure(String message) {
        preview.showPreview(null);
        status.showProblem("No preview", message);
    }

    private void show() {
        Request remembered = SettingsMenu.remembered();
        load(remembered, true);
        options.showOutputs(remembered);
        SettingsMenu settings = new SettingsMenu(window, () -> channels.spellOut(options.applyTo(base)), this::load,
            this::attempt);
        DialogLayout.fill(window, preview, status, channels, options, this::close,
            Widgets.button("Help", "Open the manual, with the version and what to cite", () -> Manual.open("fiji.md")),
            settings.button, null, slice, Widgets.button("Cancel", null, this::close), ok);
        window.getRootPane().setDefaultButton(ok);
        status.show("Looking for stripes...", Collections.emptyList());
        watcher.start();
        Placement.open(window, image.getWindow());
        ok.requestFocusInWindow();
    }

    /** Returns the verdict of the channel on display, or null. */
    private Verdict describe() {
        Findings findings = new Findings(source, previewed, verdicts, channels.current());
        findings.sentences.addAll(notes);
        findings.sentences.add(options.unusual(previewed.options()));
        status.show(findings.title(), findings.sentences);
        if (findings.remedy() != null) {
            status.offer("Remove them", "Add a filter for the lines that were seen", () -> attempt(() ->
                RequestReader.read(findings.remedy()).options().filters().forEach(channels.filters()::add)));
        } else if (findings.choseGain()) {
            status.offer("Treat as added", "Subtract the stripes, in every channel", () -> setGain(false));
        } else if (findings.verdict != null && findings.verdict.looksMultiplicative()) {
            status.offer("Treat as a gain", "Divide the stripes out, in every channel", () -> setGain(true));
        }
        return findings.verdict;
    }

    private Request gather() {
        return channels.applyTo(options.applyTo(base), options.outputs());
    }

    private void load(Request request, boolean everyChannel) {
        if (everyChannel) {
            channels.load(request);
        } else {
            channels.loadShown(request);
        }
        base = request.options().withOption("detect", true);
        options.show(base);
        changed();
    }

    private void setGain(boolean gain) {
        attempt(() -> options.show(options.applyTo(base).withOption("multiplicative", gain)));
    }

    private void imageChanged(ImageWatcher.Change change) {
        if (change == ImageWatcher.Change.CLOSED) {
            close();
        } else if (change == ImageWatcher.Change.LOOK) {
            preview.followLook();
        } else if (change == ImageWatcher.Change.LINE || change == ImageWatcher.Change.POINT) {
            obey(change);
        } else {
            if (change == ImageWatcher.Change.CONTENT) {
                previewer.doubtVerdicts();
            }
            channels.followImage();
            changed();
        }
    }

    private void obey(ImageWatcher.Change drawn) {
        waiting = null;
        if (channels.filters().isWaiting()) {
            waiting = drawn;
        } else if (drawn == ImageWatcher.Change.POINT && watcher.point() != null) {
            channels.filters().setCentre(watcher.point());
        } else if (!Double.isNaN(watcher.lineAngle())) {
            channels.filters().setAngle(watcher.lineAngle());
        }
    }

    private void changed() {
        previewer.cancel();
        preview.canvas.setProgress(0);
        allowAccepting(true);
        pause.restart();
    }

    private void refresh() {
        allowAccepting(attempt(() -> {
            previewed = gather();
            notes = Collections.emptyList();
            previewer.start(previewed, preview.canvas.visiblePart());
        }));
        if (!ok.isEnabled()) {
            preview.canvas.setProgress(-1);
        }
    }

    private void allowAccepting(boolean allowed) {
        ok.setEnabled(allowed);
        slice.setEnabled(allowed && !source.isVirtual());
    }

    private boolean attempt(Runnable action) {
        try {
            action.run();
            return true;
        } catch (IllegalArgumentException | UncheckedIOException e) {
            status.showProblem("Please check", (e instanceof UncheckedIOException ? e.getCause() : e).getMessage());
            return false;
        }
    }

    private void accept(boolean inPlace) {
        attempt(() -> {
            Request request = gather();
            String line = inPlace ? RequestWriter.write(request.withOutputs(Collections.emptySet())) + " slice"
                : RequestWriter.write(request);
            SettingsMenu.remember(request);
            close();
            onOk.accept(line.trim(), previewer.finished());
        });
    }

    private void close() {
        watcher.stop();
        pause.stop();
        previewer.close();
        window.dispose();
        if (current == this) {
            current = null;
        }
    }
}
