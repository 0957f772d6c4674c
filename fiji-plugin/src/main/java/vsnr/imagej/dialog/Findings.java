package vsnr.imagej.dialog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vsnr.Filter;
import vsnr.Finding;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Marks;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** What was found in a channel, and what OK will do to the image, in plain words. */
final class Findings {
    final List<String> sentences = new ArrayList<>();
    /** The findings that have a remedy. */
    final List<Finding> offers = new ArrayList<>();
    /** Null while the channel is being judged, and if it is switched off. */
    final Verdict verdict;
    private final Source source;
    private final Request request;
    private final List<Verdict> verdicts;
    private final String title;

    /** {@code verdicts} has one entry for each channel, which is null while that is being judged. */
    Findings(Source source, Request request, List<Verdict> verdicts, int channel, List<Finding> ofPreview) {
        this.source = source;
        this.request = request;
        this.verdicts = verdicts;
        verdict = request.ownChannels().contains(channel) && request.forChannel(channel).isOff() ? null
            : verdicts.get(channel);
        sentences.add(source.axesWarning());
        if (verdict == null) {
            title = verdicts.get(channel) == null ? "Looking for stripes..." : "Not cleaned";
        } else {
            boolean detected = request.forChannel(channel).options().detects();
            title = !detected ? "Your filters" : isClean(channel) ? "No stripes found" : "Stripes found";
            describeSlice();
            sentences.add(verdict.isShared() && source.planes() > 1 ? "Neighbouring slices are solved together." : "");
            Stream.concat(verdict.findings().stream(), ofPreview.stream()).forEach(this::passOn);
        }
        describeOutcome();
    }

    String title() {
        return title;
    }

    private void describeSlice() {
        int plane = source.currentPlane();
        List<Filter> all = verdict.options().filters();
        // Detection describes one family of stripes by several filters, and one sentence serves for them all.
        Map<String, List<Filter>> here = verdict.filtersIn(source, plane).stream()
            .filter(filter -> source.marks().cleans(plane)).collect(Collectors.groupingBy(
                filter -> filter.type() + filter.values().get("angle"), LinkedHashMap::new, Collectors.toList()));
        here.values().forEach(family ->
            sentences.add(family.get(0).sentence() + (family.size() > 1 ? ", and others like them" : "")));
        sentences.add(here.isEmpty() && !all.isEmpty() ? "This slice is left as it is." : "");
    }

    private boolean isClean(int index) {
        return verdicts.get(index).options().filters().isEmpty();
    }

    /** The headline has said that nothing was found, and another channel may yet be changed. */
    private void passOn(Finding finding) {
        sentences.add(finding.code.equals("no_stripes") ? "" : finding.text);
        if (finding.remedy != null || RequestWriter.needsFloat(finding)) {
            offers.add(finding);
        }
    }

    private void describeOutcome() {
        List<Integer> changed = new ArrayList<>();
        List<Integer> left = new ArrayList<>();
        List<Integer> waiting = new ArrayList<>();
        for (int c = 0; c < verdicts.size(); c++) {
            boolean idle = request.forChannel(c).options().number("strength") == 0;
            (idle ? left : verdicts.get(c) == null ? waiting : isClean(c) ? left : changed).add(c);
        }
        if (left.size() == verdicts.size() && source.marks().areas(Marks.Mark.REPAIR).isEmpty()) {
            sentences.add("OK leaves the image unchanged.");
            return;
        }
        if (verdicts.size() > 1) {
            sentences.add(changed.isEmpty() ? "" : "OK changes " + (changed.size() == verdicts.size() ? "every channel"
                : named(changed) + (left.isEmpty() ? "" : ", but not " + named(left))));
            sentences.add(waiting.isEmpty() ? "" : "Still judging " + named(waiting)
                + "; OK removes any stripes found there.");
        }
        sentences.add(source.marks().slices().isEmpty() ? "" : "OK cleans only slices " + source.marks().slices());
        if (source.image().getRoi() != null && source.image().getRoi().isArea()) {
            sentences.add("Only the selection is changed.");
        }
    }

    private String named(List<Integer> channels) {
        return source.channels() == source.bands()
            ? listed(channels.stream().map(c -> source.channelName(c).toLowerCase(Locale.ROOT)))
            : (channels.size() == 1 ? "channel " : "channels ") + listed(channels.stream().map(c -> "" + (c + 1)));
    }

    /** Such as "a, b and c". */
    private static String listed(Stream<String> items) {
        List<String> all = items.distinct().collect(Collectors.toList());
        String last = all.remove(all.size() - 1);
        return all.isEmpty() ? last : String.join(", ", all) + " and " + last;
    }
}
