package vsnr.imagej.stack;

import ij.measure.Calibration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import vsnr.Options;

/** What a user asked for, in a dialog or a macro, before it meets an image. */
public final class Request {
    private static final String[] SPACINGS = {"spacing_x", "spacing_y", "spacing_z"};

    private final Options options;
    private final Set<Output> outputs = EnumSet.noneOf(Output.class);
    private final List<String> kernelNames;
    private final boolean spacingGiven;
    private final SortedMap<Integer, Request> channels = new TreeMap<>();
    /** The channels that an image must have; 0 for any number. */
    private int channelCount;

    /** A request for these options and outputs, whose kernels have no names. */
    public Request(Options options, Set<Output> outputs) {
        this(options, outputs, Collections.emptyList(), false);
    }

    /**
     * {@code kernelNames} holds, by filter, the title or path that a kernel came from, or null. {@code spacingGiven}
     * says that a spacing of 1 is meant, and not just the default.
     */
    public Request(Options options, Set<Output> outputs, List<String> kernelNames, boolean spacingGiven) {
        this.options = options;
        this.outputs.addAll(outputs);
        this.kernelNames = kernelNames;
        boolean given = spacingGiven;
        for (String name : SPACINGS) {
            given |= options.number(name) != 1;
        }
        this.spacingGiven = given;
    }

    /** One request for any image, or one for each channel of an image that has just so many. */
    public static Request ofChannels(List<Request> each) {
        Request request = each.get(0).withOutputs(each.get(0).outputs);
        if (each.size() > 1) {
            request.channelCount = each.size();
            IntStream.range(0, each.size()).forEach(channel -> request.channels.put(channel, each.get(channel)));
        }
        return request;
    }

    /** The options as they were given, for the channels that have none of their own. */
    public Options options() {
        return options;
    }

    /** The options for an image: a volume takes its spacing from the calibration, unless one was given. */
    public Options optionsFor(Calibration scale) {
        boolean oneUnit = scale.getXUnit().equals(scale.getYUnit()) && scale.getXUnit().equals(scale.getZUnit());
        if (spacingGiven || !isVolume() || !oneUnit) {
            return options;
        }
        return options.withOption("spacing_x", Math.abs(scale.pixelWidth))
            .withOption("spacing_y", Math.abs(scale.pixelHeight)).withOption("spacing_z", Math.abs(scale.pixelDepth));
    }

    /** Whether the slices are one 3D problem. */
    public boolean isVolume() {
        return options.number("volume") != 0;
    }

    /** Whether the spacing overrides the image's calibration. */
    public boolean spacingGiven() {
        return spacingGiven;
    }

    /** Whether an output is asked for. */
    public boolean wants(Output output) {
        return outputs.contains(output);
    }

    /** Where a filter's kernel came from; null if it has none, or came inside a settings file. */
    public String kernelName(int filter) {
        return filter < kernelNames.size() ? kernelNames.get(filter) : null;
    }

    /** The same with other outputs. */
    public Request withOutputs(Set<Output> newOutputs) {
        return copy(options, newOutputs);
    }

    /** The same with other options, whose filters are the same. */
    public Request withOptions(Options newOptions) {
        return copy(newOptions, outputs);
    }

    /** The same with one more output. */
    public Request withOutput(Output output) {
        Request changed = withOutputs(outputs);
        changed.outputs.add(output);
        return changed;
    }

    /** The same, except that one channel, counted from 0, has the options of {@code own}. */
    public Request withChannel(int channel, Request own) {
        Request changed = withOutputs(outputs);
        changed.channels.put(channel, own);
        return changed;
    }

    /** The channels that have options of their own. */
    public Set<Integer> ownChannels() {
        return Collections.unmodifiableSet(channels.keySet());
    }

    /** What is asked of one channel. */
    public Request forChannel(int channel) {
        Request own = channels.getOrDefault(channel, this);
        return new Request(own.options, outputs, own.kernelNames, own.spacingGiven);
    }

    /** The request for a channel that is to stay as it is. */
    public Request off() {
        return new Request(options.withFilters(Collections.emptyList()), outputs);
    }

    /** Whether its options remove nothing from any image. */
    public boolean isOff() {
        return !options.detects() && options.filters().isEmpty();
    }

    /** Throws if it names a channel that an image lacks, since it was then meant for another. */
    public void requireChannels(int count) {
        if (channelCount > 0 && channelCount < count) {
            throw new IllegalArgumentException("the settings are for " + channelCount + " channels, but the image has "
                + count);
        }
        if (!channels.isEmpty() && channels.lastKey() >= count) {
            throw new IllegalArgumentException("there are settings for channel " + (channels.lastKey() + 1)
                + ", but the image has " + (count == 1 ? "one channel" : count + " channels"));
        }
    }

    private Request copy(Options newOptions, Set<Output> newOutputs) {
        Request changed = new Request(newOptions, newOutputs, kernelNames, spacingGiven);
        changed.channels.putAll(channels);
        changed.channelCount = channelCount;
        return changed;
    }
}
