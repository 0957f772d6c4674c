package vsnr.imagej.stack;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import vsnr.Library;
import vsnr.PlaneFigures;
import vsnr.Report;
import vsnr.imagej.macro.RequestWriter;

/** Cleans an image of any kind. Each channel is judged once; planes are then solved as they are asked for. */
public final class Cleaner implements AutoCloseable {
    /** The property of a result that holds its first channel's settings file; later channels add _2, _3 and so on. */
    public static final String SETTINGS = "VSNR_settings";

    private static final double DETECTION_SHARE = 0.1;

    private final Source source;
    private final Request request;
    private final DoubleConsumer progress;
    private final List<ChannelCleaner> channels = new ArrayList<>();
    private final int[] planesDone;
    private double reported;

    /**
     * Judges the channels. Planes that are solved apart go to the library {@code planesAtOnce} at a time. What the
     * {@code memo} holds is not done again.
     */
    public Cleaner(Source source, Request request, int planesAtOnce, Memo memo, DoubleConsumer progress) {
        request.requireChannels(source.channels());
        this.source = source;
        this.request = request;
        this.progress = progress;
        planesDone = new int[source.channels()];
        for (int c = 0; c < source.channels(); c++) {
            int channel = c;
            Request own = request.forChannel(c);
            Verdict verdict = memo.judge(source, c, source.optionsOf(own),
                done -> report(DETECTION_SHARE * (channel + done) / source.channels()));
            channels.add(new ChannelCleaner(source, c, own, verdict, planesAtOnce, memo));
        }
    }

    /** One plane of the result, in the source's type or in float. */
    public Object result(int channel, int plane) {
        return prepare(channel, plane).result(plane);
    }

    /** One plane of the noise, if the request has it. */
    public Object noise(int channel, int plane) {
        return prepare(channel, plane).noise(plane);
    }

    /** One plane of a filter's component, if the request has them. */
    public Object component(int filter, int channel, int plane) {
        return prepare(channel, plane).component(filter, plane);
    }

    /** One plane's figures, if the request has them. */
    public PlaneFigures figures(int channel, int plane) {
        return prepare(channel, plane).figures(plane);
    }

    /** The most filters that a channel has. */
    public int filterCount() {
        return channels.stream().mapToInt(channel -> channel.verdict.options().filters().size()).max().getAsInt();
    }

    /** For each channel that has been solved, the report of the planes that took the most iterations. */
    public List<Report> reports() {
        List<Report> reports = new ArrayList<>();
        channels.forEach(channel -> reports.add(channel.slowest()));
        return reports;
    }

    /** Records in an image the settings that made it. */
    public ImagePlus stamp(ImagePlus image) {
        image.getImageProperties().keySet().removeIf(key -> key.toString().startsWith("VSNR_"));
        image.setProp("VSNR_version", Library.version());
        for (int c = 0; c < channels.size(); c++) {
            image.setProp(c == 0 ? SETTINGS : SETTINGS + "_" + (c + 1), channels.get(c).verdict.options().format());
        }
        return image;
    }

    /** What the user should be told so far, a sentence or two each. */
    public List<String> messages() {
        List<String> messages = new ArrayList<>();
        if (request.isVolume() && source.slices() == 1 && source.planes() > 1) {
            messages.add("The stack has frames but one slice, so each frame was cleaned alone. "
                + "If the frames are slices, say so in Image>Properties.");
        }
        if (!source.axesWarning().isEmpty()) {
            messages.add(source.axesWarning());
        }
        for (int c = 0; c < channels.size(); c++) {
            for (String message : messagesOf(channels.get(c))) {
                messages.add(channels.size() == 1 ? message : source.channelName(c) + ": " + message);
            }
        }
        return messages;
    }

    @Override
    public void close() {
        channels.forEach(ChannelCleaner::close);
    }

    private Set<String> messagesOf(ChannelCleaner channel) {
        Set<String> messages = new LinkedHashSet<>();
        Verdict verdict = channel.verdict;
        verdict.findings().forEach(finding -> messages.add(RequestWriter.advice(finding, verdict.asked)));
        // That a channel has no filter is news only if none was sought, and no other channel has one.
        boolean idle = !verdict.asked.detects() && filterCount() == 0;
        if (channel.slowest() != null && (idle || !verdict.options().filters().isEmpty())) {
            channel.slowest().findings().forEach(each -> messages.add(RequestWriter.advice(each, verdict.options())));
        }
        return messages;
    }

    Verdict verdict(int channel) {
        return channels.get(channel).verdict;
    }

    Solution prepare(int channel, int plane) {
        planesDone[channel] = plane;
        Solution solution = channels.get(channel).prepare(plane, more -> {
            double done = more;
            for (int planes : planesDone) {
                done += planes;
            }
            report(DETECTION_SHARE + (1 - DETECTION_SHARE) * done / source.planes() / source.channels());
        });
        planesDone[channel] = plane + 1;
        return solution;
    }

    private void report(double done) {
        reported = Math.max(reported, done);
        progress.accept(reported);
    }
}
