package vsnr.imagej.dialog;

import java.awt.BorderLayout;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JPanel;
import vsnr.Options;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** The strength and the filters of each channel, and the choice of the channel whose controls are on display. */
final class Channels {
    /** Stands for every channel while they are all set alike. */
    private static final int ALL = -1;

    final JPanel chooser;
    final JPanel strengthHolder = new JPanel(new BorderLayout());
    final JPanel filtersHolder = new JPanel(new BorderLayout());
    final JPanel pixelsHolder = new JPanel(new BorderLayout());
    private final Source source;
    private final Runnable onChange;
    private final Consumer<Runnable> attempt;
    private final JComboBox<String> choice = Widgets.named(new JComboBox<>(), "channel",
        "The channel whose strength and filters are shown");
    private final JCheckBox clean = Widgets.named(new JCheckBox("Clean it"), "clean",
        "A channel that is switched off is copied as it is");
    private final JCheckBox same = Widgets.named(new JCheckBox("Set all alike"), "same",
        "One strength and one list of filters for all channels. Detection still judges each on its own");
    /** Made when a channel is first shown, since an image may have hundreds. */
    private final Map<Integer, Controls> controls = new TreeMap<>();
    private final Set<Integer> off = new TreeSet<>();
    /** The strength and the filters of the channels that have no controls yet. */
    private Request start = RequestReader.read("");
    private boolean alike = true;
    private int current;

    private final class Controls {
        private final StrengthControl strength = new StrengthControl(onChange);
        private final FilterPanel filters = new FilterPanel(alike && source.channels() > 1, onChange, attempt);

        Controls(Request request) {
            Stream.of(strength.panel, filters.panel, filters.pixels.panel).forEach(Widgets::style);
            load(request);
        }

        void load(Request request) {
            strength.setText(request.options().text("strength"));
            filters.load(request);
        }

        Runnable snapshot() {
            String old = strength.text();
            Runnable oldFilters = filters.snapshot();
            return () -> {
                strength.setText(old);
                oldFilters.run();
            };
        }

        Request applyTo(Options general, Set<Output> outputs) {
            Options options = general.withOption("strength", strength.text());
            strength.follow(options.number("strength"));
            return new Request(filters.applyTo(options), outputs, filters.kernelNames(), false);
        }
    }

    /** {@code attempt} runs an action, and shows why if it is refused. */
    Channels(Source source, Runnable onChange, Consumer<Runnable> attempt) {
        this.source = source;
        this.onChange = onChange;
        this.attempt = attempt;
        current = source.currentChannel();
        IntStream.range(0, source.channels()).forEach(channel -> choice.addItem(source.channelName(channel)));
        choice.setSelectedIndex(current);
        choice.addActionListener(event -> choose(choice.getSelectedIndex()));
        clean.addActionListener(event -> {
            off.remove(current);
            if (!clean.isSelected()) {
                off.add(current);
            }
            onChange.run();
        });
        same.addActionListener(event -> {
            attempt.accept(() -> setAlike(same.isSelected()));
            same.setSelected(alike);
        });
        chooser = Widgets.row(choice, clean, null, same);
    }

    int current() {
        return current;
    }

    /** The filters on display. */
    FilterPanel filters() {
        return shown().filters;
    }

    /** Shows the channel that the image's window has moved to. Red, green and blue are all on display at once. */
    void followImage() {
        if (source.bands() == 1 && source.currentChannel() != current) {
            current = source.currentChannel();
            choice.setSelectedIndex(current);
            update();
        }
    }

    /** The whole request; throws if a field holds a bad value. */
    Request applyTo(Options general, Set<Output> outputs) {
        Options common = general.withOption("strength", start.options().text("strength"));
        Request unseen = start.withOptions(start.options().detects() ? common
            : common.withFilters(start.options().filters())).withOutputs(outputs);
        Map<Integer, Request> seen = new TreeMap<>();
        controls.forEach((channel, own) -> {
            try {
                seen.put(channel, own.applyTo(general, outputs));
            } catch (IllegalArgumentException e) {
                throw own == shown() ? e
                    : new IllegalArgumentException(source.channelName(channel) + ": " + e.getMessage(), e);
            }
        });
        Request base = alike ? seen.remove(ALL) : unseen;
        Request request = base;
        for (Map.Entry<Integer, Request> own : seen.entrySet()) {
            if (!own.getValue().options().format().equals(base.options().format())) {
                request = request.withChannel(own.getKey(), own.getValue());
            }
        }
        for (int channel : off) {
            request = request.withChannel(channel, base.off());
        }
        return request;
    }

    /** Sets every channel. They are set alike if one list was given for all, or if they are red, green and blue. */
    void load(Request request) {
        request.requireChannels(source.channels());
        start = request.forChannel(ALL);
        controls.clear();
        off.clear();
        request.ownChannels().stream().filter(channel -> request.forChannel(channel).isOff()).forEach(off::add);
        alike = off.size() == request.ownChannels().size()
            && (source.channels() == source.bands() || !request.options().detects());
        request.ownChannels().stream().filter(channel -> !off.contains(channel))
            .forEach(channel -> controls.put(channel, new Controls(request.forChannel(channel))));
        update();
    }

    /** Sets the controls on display. */
    void loadShown(Request request) {
        shown().load(request);
    }

    /** Gives the channel on display the strength and the filters of a suggestion or a remedy. */
    void take(Options options) {
        off.remove(current);
        shown().strength.setText(options.text("strength"));
        filters().take(options);
        update();
    }

    /** Leaves the filters of every channel to detection. */
    void detectAgain() {
        start = start.withOptions(start.options().withOption("detect", true));
        controls.values().forEach(own -> own.filters.detect());
    }

    /** Gives the step that brings back every channel as it is now. */
    Runnable snapshot() {
        Map<Integer, Controls> oldControls = new TreeMap<>(controls);
        Set<Integer> oldOff = new TreeSet<>(off);
        Request oldStart = start;
        boolean wasAlike = alike;
        List<Runnable> steps = controls.values().stream().map(Controls::snapshot).collect(Collectors.toList());
        return () -> {
            controls.clear();
            controls.putAll(oldControls);
            off.clear();
            off.addAll(oldOff);
            start = oldStart;
            alike = wasAlike;
            steps.forEach(Runnable::run);
            update();
        };
    }

    /** Has weights that detection gave estimated again, since they do not suit another model. */
    void forgetDetectedWeights() {
        controls.values().forEach(own -> own.filters.forgetDetectedWeights());
    }

    private Controls shown() {
        int key = alike ? ALL : current;
        if (!controls.containsKey(key)) {
            controls.put(key, new Controls(start));
        }
        return controls.get(key);
    }

    private void choose(int channel) {
        if (channel != current) {
            current = channel;
            if (source.bands() == 1) {
                source.image().setC(channel + 1);
            }
            update();
            onChange.run();
        }
    }

    /** Either way, every channel starts from the controls on display. */
    private void setAlike(boolean wanted) {
        filters().forgetChannel();
        start = shown().applyTo(new Options(), Collections.emptySet());
        alike = wanted;
        controls.clear();
        update();
        onChange.run();
    }

    private void update() {
        clean.setSelected(!off.contains(current));
        same.setSelected(alike);
        // Loaded settings may switch off an only channel.
        chooser.setVisible(source.channels() > 1 || !off.isEmpty());
        hold(strengthHolder, shown().strength.panel);
        hold(filtersHolder, filters().panel);
        hold(pixelsHolder, filters().pixels.panel);
    }

    private static void hold(JPanel holder, JPanel inside) {
        if (inside.getParent() != holder) {
            holder.removeAll();
            holder.add(inside);
            holder.revalidate();
            holder.repaint();
        }
    }
}
