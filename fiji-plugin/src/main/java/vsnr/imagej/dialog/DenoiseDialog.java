package vsnr.imagej.dialog;

import ij.ImagePlus;
import java.awt.EventQueue;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.Timer;
import vsnr.Finding;
import vsnr.Options;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.macro.Task;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Output;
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
    private final Tools tools;
    private final Ways ways;
    private final Channels channels;
    private final OptionPanels options;
    private final DialogLayout layout = new DialogLayout(this::showWays);
    private final StatusPanel status = new StatusPanel(this::applyRemedy);
    private final JButton ok = Widgets.button("OK", "Clean the whole image, into a new window", () -> accept(false));
    private final JButton slice = Widgets.button("This slice",
        "Clean only the slice on display, in the image itself. Edit>Undo brings it back", () -> accept(true));
    private final Timer pause = new Timer(PAUSE_MILLISECONDS, event -> refresh());
    private final History history = new History(this::snapshot, this::attempt, this::changed);
    private final Aiming aiming = new Aiming(this::filters, history);
    /** What is being previewed, and what has been heard of it so far. */
    private Request previewed;
    private String previewedMarks = "";
    private Source marked;
    private List<Verdict> verdicts;
    private Preview shown;

    private DenoiseDialog(Source source, BiConsumer<String, Memo> onOk) {
        this.source = source;
        this.onOk = onOk;
        image = source.image();
        window = Placement.window("VSNR Denoise: " + image.getTitle());
        previewer = new Previewer(image, this);
        watcher = new ImageWatcher(image, this::imageChanged);
        preview = new PreviewPanel(source, this::showWays, this::chooseSlices);
        tools = new Tools(source, preview.canvas, history, aiming, this::changed);
        ways = new Ways(preview, way -> history.act(() -> take(way)));
        channels = new Channels(source, this::changed, this::attempt);
        options = new OptionPanels(source.slices() > 1, this::instrumentChosen, () -> {
            channels.forgetDetectedWeights();
            ways.forget();
        }, this::changed);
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
            && read.slices() == source.slices() && read.planes() == source.planes()) {
            marked = read;
            preview.showInput(read, channel, plane, before);
            tools.outline(plane);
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
            ways.highlight(verdict.options());
            aiming.catchUp();
            if (verdict.options().filters().isEmpty() && channels.filters().isDetecting()) {
                layout.offerWays();
            }
        }
    }

    @Override
    public void onPreview(Preview result) {
        preview.showPreview(result);
        shown = result;
        describe();
        if (result.whole) {
            preview.measureSlices(channels.current(), verdicts.get(channels.current()));
            showWays();
        }
    }

    @Override
    public void onFailure(String message) {
        preview.showPreview(null);
        status.showProblem("No preview", message);
    }

    private List<Runnable> snapshot() {
        return Arrays.asList(channels.snapshot(), options.snapshot(), tools.snapshot());
    }

    private FilterPanel filters() {
        return channels.filters();
    }

    private void changed() {
        history.seal();
        previewer.cancel();
        shown = null;
        verdicts = Collections.nCopies(source.channels(), null);
        preview.canvas.setProgress(0);
        allowAccepting(true);
        pause.restart();
    }

    private void show() {
        Request remembered = SettingsMenu.remembered();
        load(remembered, true);
        options.showOutputs(remembered);
        SettingsMenu settings = new SettingsMenu(window, this::spellOut, this::load, this::attempt);
        layout.fill(window, preview.around(tools), status, channels, options, ways.panel,
            Widgets.button("Help", "Open the manual, with the version and what to cite", () -> Manual.open("fiji.md")),
            settings.button, null, slice, Widgets.button("Cancel", null, this::close), ok);
        DialogLayout.bindKeys(window, this::close, history::undo);
        window.getRootPane().setDefaultButton(ok);
        status.show("Looking for stripes...", Collections.emptyList(), "", Collections.emptyList());
        watcher.start();
        Placement.openBeside(window, image.getWindow());
        ok.requestFocusInWindow();
    }

    /** Returns the verdict of the channel on display, or null. */
    private Verdict describe() {
        Findings findings = new Findings(marked, previewed, verdicts, channels.current(),
            shown == null ? Collections.emptyList() : shown.findings);
        findings.sentences.addAll(shown == null ? Collections.emptyList() : shown.notes);
        findings.sentences.add(options.unusual());
        status.show(findings.title(), findings.sentences, shown == null ? "" : shown.figures(channels.current()),
            findings.offers);
        return findings.verdict;
    }

    /** The other ways wait for the preview, which matters more. */
    private void showWays() {
        if (layout.showsWays() && shown != null && shown.whole) {
            ways.show(marked, channels.current(), marked.optionsOf(previewed.forChannel(channels.current()))
                .withOption("detect", true).withOption("strength", 1));
        }
    }

    private void applyRemedy(Finding finding) {
        Options remedy = finding.remedy;
        if (RequestWriter.needsFloat(finding)) {
            history.act(() -> options.showOutputs(gather().withOutput(Output.FLOAT)));
            return;
        }
        // Detection is asked at a strength of 1, and so its remedies have that.
        String strength = previewed.forChannel(channels.current()).options().text("strength");
        history.act(() -> take(remedy.number("strength") == 1 ? remedy.withOption("strength", strength) : remedy));
    }

    private void take(Options taken) {
        channels.take(taken);
        options.show(taken);
    }

    private void instrumentChosen(Runnable change) {
        history.act(() -> {
            change.run();
            channels.detectAgain();
            ways.forget();
        });
    }

    private void chooseSlices(String range) {
        history.act(() -> tools.setSlices(range));
    }

    private Request gather() {
        return channels.applyTo(options.options(), options.outputs());
    }

    /** The options of each channel, with the filters that detection has found by now. */
    private List<Options> spellOut() {
        Request request = gather();
        return IntStream.range(0, source.channels()).mapToObj(c -> {
            Options own = request.forChannel(c).options();
            Verdict verdict = verdicts.get(c);
            return own.detects() && verdict != null ? own.withFilters(verdict.options().filters()) : own;
        }).collect(Collectors.toList());
    }

    private void load(Request request, boolean everyChannel) {
        if (everyChannel) {
            channels.load(request);
        } else {
            channels.loadShown(request);
        }
        options.show(request.options());
        ways.forget();
        changed();
    }

    private void imageChanged(ImageWatcher.Change change) {
        if (change == ImageWatcher.Change.CLOSED) {
            close();
        } else if (change == ImageWatcher.Change.LOOK) {
            preview.followLook();
            ways.panel.repaint();
        } else if (change == ImageWatcher.Change.LINE && layout.showsFilters()) {
            aiming.turnAlong(watcher.line());
        } else if (change == ImageWatcher.Change.LINE) {
            aiming.addAlong(watcher.line());
        } else if (change == ImageWatcher.Change.POINT) {
            aiming.centreOn(watcher.point());
        } else {
            if (change == ImageWatcher.Change.CONTENT) {
                doubt();
            }
            channels.followImage();
            changed();
        }
    }

    /** The pixels that count may have changed. */
    private void doubt() {
        previewer.doubtVerdicts();
        preview.forgetSlices();
        ways.forget();
    }

    private void refresh() {
        allowAccepting(attempt(() -> {
            previewed = gather();
            if (!previewedMarks.equals(Task.keysOf(tools.marks()))) {
                previewedMarks = Task.keysOf(tools.marks());
                doubt();
            }
            previewer.start(previewed, tools.marks(), preview.canvas.visiblePart(),
                preview.showAlone(channels.filters().alone()));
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
            String line = RequestWriter.write(inPlace ? request.withOutputs(Collections.emptySet()) : request) + " "
                + Task.keysOf(tools.marks());
            SettingsMenu.remember(request);
            close();
            onOk.accept((line.trim() + (inPlace ? " slice" : "")).trim(), previewer.finished());
        });
    }

    private void close() {
        watcher.stop();
        pause.stop();
        previewer.close();
        preview.close();
        ways.close();
        window.dispose();
        if (current == this) {
            current = null;
        }
    }
}
