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
    /** What is being previewed, and what has been heard of it so far. */
    private Request previewed;
    private List<Verdict> verdicts;
    private Preview shown;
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
        options = new OptionPanels(source.slices() > 1, channels::forgetDetectedWeights, this::changed);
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
        shown = result;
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
        SettingsMenu settings = new SettingsMenu(window, () -> channels.spellOut(options.options()), this::load,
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
        Findings findings = new Findings(source, previewed, verdicts, channels.current(),
            shown == null ? Collections.emptyList() : shown.findings);
        findings.sentences.addAll(shown == null ? Collections.emptyList() : shown.notes);
        findings.sentences.add(options.unusual());
        status.show(findings.title(), findings.sentences);
        findings.offers.stream().findFirst().ifPresent(finding -> status.offer(finding.remedyText, finding.text,
            () -> load(new Request(finding.remedy, Collections.emptySet()), false)));
        return findings.verdict;
    }

    private Request gather() {
        return channels.applyTo(options.options(), options.outputs());
    }

    private void load(Request request, boolean everyChannel) {
        if (everyChannel) {
            channels.load(request);
        } else {
            channels.loadShown(request);
        }
        options.show(request.options());
        changed();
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
            shown = null;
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
