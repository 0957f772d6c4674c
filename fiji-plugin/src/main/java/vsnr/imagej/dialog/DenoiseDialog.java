package vsnr.imagej.dialog;

import ij.IJ;
import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.awt.image.BufferedImage;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.KeyStroke;
import javax.swing.Timer;
import vsnr.Options;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** The window of VSNR Denoise. It blocks nothing, and its only product is a line of macro options. */
public final class DenoiseDialog implements Previewer.Listener {
    /** Long enough to type a number, short enough to feel live. */
    private static final int PAUSE_MILLISECONDS = 120;

    private static DenoiseDialog current;

    private final ImagePlus image;
    private final boolean severalChannels;
    private final Consumer<String> onOk;
    private final JDialog window;
    private final Previewer previewer;
    private final ImageWatcher watcher;
    private final PreviewPanel preview;
    private final FilterPanel filters;
    private final OptionPanels options;
    private final StrengthControl strength = new StrengthControl(this::changed);
    private final StatusPanel status = new StatusPanel(this::setMultiplicative);
    private final JButton ok = Widgets.button("OK", "Clean the whole image, into a new window", this::accept);
    private final Timer pause = new Timer(PAUSE_MILLISECONDS, event -> refresh());
    /** Holds the loaded options that have no control. */
    private Options base = new Options();
    private boolean lineWaiting;

    private DenoiseDialog(Source source, Consumer<String> onOk) {
        this.onOk = onOk;
        image = source.image();
        severalChannels = source.channels() > 1;
        window = new JDialog(IJ.getInstance(), "VSNR Denoise: " + image.getTitle());
        previewer = new Previewer(image, this);
        watcher = new ImageWatcher(image, this::imageChanged);
        preview = new PreviewPanel(image.getWidth(), image.getHeight());
        filters = new FilterPanel(severalChannels, this::changed, this::attempt);
        options = new OptionPanels(source.slices() > 1, name -> {
            if (name.matches("multiplicative|offset|model|volume")) {
                filters.forgetDetectedWeights();
            }
            changed();
        });
        pause.setRepeats(false);
    }

    /** Opens the window for an image, in place of any other. {@code onOk} gets the options on Swing's thread. */
    public static void open(Source source, Consumer<String> onOk) {
        EventQueue.invokeLater(() -> {
            if (current != null && current.image == source.image()) {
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
    public void onInput(BufferedImage before) {
        preview.showInput(before);
    }

    @Override
    public void onProgress(double done) {
        preview.canvas.setProgress(done);
    }

    @Override
    public void onPreview(Preview result) {
        // Of red, green and blue, the list shows the band with the most to say.
        Verdict verdict = Collections.max(result.verdicts,
            (a, b) -> a.options().filters().size() - b.options().filters().size());
        filters.showDetected(verdict.options().filters());
        preview.showPreview(result);
        describe(verdict, result.notes);
        if (lineWaiting) {
            lineWaiting = false;
            imageChanged(ImageWatcher.Change.LINE);
        }
    }

    @Override
    public void onFailure(String message) {
        preview.showPreview(null);
        status.showProblem("No preview", message);
    }

    private void show() {
        JTabbedPane tabs = Widgets.named(new JTabbedPane(), "tabs", null);
        tabs.addTab("Filters", padded(filters.panel, BorderLayout.CENTER));
        tabs.addTab("Model", padded(options.model, BorderLayout.NORTH));
        tabs.addTab("Pixels", padded(filters.pixels.panel, BorderLayout.NORTH));
        tabs.addTab("Outputs", padded(options.output, BorderLayout.NORTH));
        JPanel top = new JPanel(new BorderLayout(0, Widgets.GAP));
        top.add(status.panel, BorderLayout.NORTH);
        top.add(strength.panel);
        JButton cancel = Widgets.button("Cancel", null, this::close);
        SettingsMenu settings =
            new SettingsMenu(window, () -> filters.spellOut(gather().options()), this::load, this::attempt);
        JPanel side = new JPanel(new BorderLayout(0, Widgets.GAP));
        side.add(top, BorderLayout.NORTH);
        side.add(tabs);
        side.add(Widgets.row(Widgets.button("Help", "Open the manual", () -> Manual.open("fiji.md")),
            settings.button, null, cancel, ok),
            BorderLayout.SOUTH);
        JPanel content = padded(preview.panel, BorderLayout.CENTER);
        content.add(side, BorderLayout.EAST);
        window.setContentPane(content);
        Widgets.usePlainFonts(content);
        ok.setPreferredSize(cancel.getPreferredSize());
        ok.setMaximumSize(cancel.getPreferredSize());
        side.setPreferredSize(new Dimension(side.getPreferredSize().width + 3 * Widgets.GAP,
            side.getPreferredSize().height));
        window.getRootPane().setDefaultButton(ok);
        window.getRootPane().registerKeyboardAction(event -> close(), KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosing(WindowEvent event) {
                close();
            }
        });

        Request remembered = SettingsMenu.remembered();
        load(remembered);
        options.showOutputs(remembered);
        lineWaiting = !Double.isNaN(ImageWatcher.lineAngle(image));
        status.show("Looking for stripes...", Collections.emptyList(), StatusPanel.Offer.NONE);
        watcher.start();
        window.pack();
        window.setMinimumSize(window.getSize());
        Placement.beside(window, image.getWindow());
        window.setVisible(true);
        ok.requestFocusInWindow();
    }

    private static JPanel padded(JComponent inside, String where) {
        JPanel panel = new JPanel(new BorderLayout(2 * Widgets.GAP, 0));
        panel.setBorder(BorderFactory.createEmptyBorder(Widgets.GAP, Widgets.GAP, Widgets.GAP, Widgets.GAP));
        panel.add(inside, where);
        return panel;
    }

    private void describe(Verdict verdict, List<String> notes) {
        int count = verdict.options().filters().size();
        List<String> sentences = new ArrayList<>(Collections.singleton(verdict.message()));
        boolean chosenGain = !Double.isNaN(verdict.darkLevel())
            && verdict.options().text("multiplicative").equals("auto");
        if (chosenGain && verdict.message().isEmpty()) {
            sentences.add("The filters treat the stripes as a gain above a dark level.");
        }
        if (verdict.isShared()) {
            sentences.add("Planes are solved together, since they share their stripes.");
        }
        sentences.addAll(notes);
        if (image.getRoi() != null && image.getRoi().isArea()) {
            sentences.add("Only the selection is changed.");
        }
        if (severalChannels) {
            sentences.add(filters.isDetecting() ? "Each channel is judged on its own."
                : "They apply to every channel.");
        }
        if (count == 0) {
            sentences.add("To remove stripes anyway, draw a line along one, or add a filter.");
        } else if (!verdict.looksMultiplicative()) {
            sentences.add("Press OK, or adjust the strength first.");
        }
        String changed = RequestWriter.general(verdict.options(), false).replaceAll("spacing_\\S+ ?", "").trim();
        sentences.add(changed.isEmpty() ? "" : "Model: " + changed);
        status.show(!filters.isDetecting() ? "Your filters" : count == 0 ? "No stripes found" : "Stripes found",
            sentences, verdict.looksMultiplicative() ? StatusPanel.Offer.GAIN
            : chosenGain ? StatusPanel.Offer.ADDED : StatusPanel.Offer.NONE);
    }

    private Request gather() {
        Options general = options.applyTo(base.withOption("strength", strength.text()));
        strength.follow(general.number("strength"));
        return new Request(filters.applyTo(general), options.outputs(), filters.kernelNames(), false);
    }

    private void load(Request request) {
        base = request.options().withOption("detect", true);
        strength.setText(base.text("strength"));
        options.show(base);
        filters.load(request);
        changed();
    }

    private void setMultiplicative(boolean multiplicative) {
        attempt(() -> options.show(gather().options().withOption("multiplicative", multiplicative)));
    }

    private void imageChanged(ImageWatcher.Change change) {
        if (change == ImageWatcher.Change.CLOSED) {
            close();
        } else if (change != ImageWatcher.Change.LINE) {
            if (change == ImageWatcher.Change.CONTENT) {
                previewer.forgetVerdicts();
            }
            changed();
        } else if (!Double.isNaN(ImageWatcher.lineAngle(image))) {
            filters.setAngle(ImageWatcher.lineAngle(image));
        }
    }

    private void changed() {
        previewer.cancel();
        preview.canvas.setProgress(0);
        ok.setEnabled(true);
        pause.restart();
    }

    private void refresh() {
        ok.setEnabled(attempt(() -> previewer.start(gather())));
        if (!ok.isEnabled()) {
            preview.canvas.setProgress(-1);
        }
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

    private void accept() {
        attempt(() -> {
            Request request = gather();
            String line = RequestWriter.write(request);
            SettingsMenu.remember(request);
            close();
            onOk.accept(line);
        });
    }

    private void close() {
        watcher.stop();
        pause.stop();
        previewer.close();
        window.dispose();
        current = null;
    }
}
