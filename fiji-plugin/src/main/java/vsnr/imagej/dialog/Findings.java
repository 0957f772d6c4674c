package vsnr.imagej.dialog;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import vsnr.Options;
import vsnr.imagej.filters.Numbers;
import vsnr.imagej.filters.Words;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** What was found in a channel, and what OK will do to the image, in plain words. */
final class Findings {
    /** The library's sentences about these name its options. The dialog says the same in the words of its controls. */
    private static final Pattern SAID_HERE = Pattern.compile("multiplicative|dark level|^No stripes were found");
    private static final Pattern REMEDY = Pattern.compile("; give (\\w+=.*) to remove them");

    final List<String> sentences = new ArrayList<>();
    /** Null while the channel is being judged, and if it is switched off. */
    final Verdict verdict;
    private final Source source;
    private final Request request;
    private final List<Verdict> verdicts;
    private final int channel;
    private final String title;
    private String remedy;

    /** {@code verdicts} has one entry for each channel, which is null while that is being judged. */
    Findings(Source source, Request request, List<Verdict> verdicts, int channel) {
        this.source = source;
        this.request = request;
        this.verdicts = verdicts;
        this.channel = channel;
        verdict = request.ownChannels().contains(channel) && request.forChannel(channel).isOff() ? null
            : verdicts.get(channel);
        sentences.add(source.axesWarning());
        if (verdict == null) {
            title = verdicts.get(channel) == null ? "Looking for stripes..." : "Not cleaned";
        } else {
            boolean detected = request.forChannel(channel).options().detects();
            title = !detected ? "Your filters" : isClean(channel) ? "No stripes found" : "Stripes found";
            if (!isClean(channel)) {
                describeFilters(detected);
            }
            passOnMessage();
            if (isClean(channel)) {
                explainNothing(detected);
            }
        }
        describeOutcome();
        if (verdict != null && isClean(channel) && remedy == null) {
            sentences.add("To remove stripes here anyway, draw a line along one, or add a filter.");
        }
    }

    String title() {
        return title;
    }

    /** Macro options for lines that were seen but turned down; null if there were none. */
    String remedy() {
        return remedy;
    }

    /** Whether it was left to the filters that the stripes are a gain, and they say so. */
    boolean choseGain() {
        return verdict != null && !Double.isNaN(verdict.darkLevel())
            && verdict.options().text("multiplicative").equals("auto");
    }

    private boolean isClean(int index) {
        return verdicts.get(index).options().filters().isEmpty();
    }

    private void describeFilters(boolean detected) {
        Options options = verdict.options();
        double dark = options.text("offset").equals("auto") ? verdict.darkLevel() : 0 - options.number("offset");
        boolean gain = choseGain() || options.text("multiplicative").equals("true");
        sentences.add((detected ? "Found " : "They remove ")
            + listed(options.filters().stream().map(Words::found))
            + (!gain ? ", added to the image" : Double.isNaN(dark) || dark == 0 ? ", as a gain"
            : ", as a gain above " + Numbers.rounded(dark, 5)));
        if (verdict.looksMultiplicative()) {
            sentences.add("They look like a gain, since they are stronger where the image is brighter.");
        }
        if (verdict.isShared()) {
            sentences.add("Planes are solved together, since they share their stripes.");
        }
    }

    private void passOnMessage() {
        for (String sentence : verdict.message().split("(?<=\\.) ")) {
            Matcher offer = REMEDY.matcher(sentence);
            if (offer.find()) {
                remedy = offer.group(1);
                sentences.add(sentence.substring(0, offer.start()));
            } else if (!SAID_HERE.matcher(sentence).find()) {
                sentences.add(sentence);
            }
        }
    }

    private void explainNothing(boolean detected) {
        Options options = verdict.options();
        if (!detected) {
            sentences.add("The list is empty.");
        } else if (remedy == null) {
            sentences.add("No lines stand out from the specimen's own texture in any direction.");
        }
        if (detected && (options.text("multiplicative").equals("true") || !options.text("offset").equals("auto"))) {
            sentences.add("The Model tab limits the search; try automatic for the stripes and auto for the offset.");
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
        if (left.size() == verdicts.size()) {
            sentences.add("OK leaves the image unchanged.");
            return;
        }
        if (verdicts.size() > 1) {
            sentences.add(changed.isEmpty() ? "" : "OK changes " + (changed.size() == verdicts.size() ? "every channel"
                : named(changed) + (left.isEmpty() ? "" : ", but not " + named(left))));
            sentences.add(waiting.isEmpty() ? "" : "Still judging " + named(waiting)
                + "; OK removes any stripes found there.");
        }
        if (source.image().getRoi() != null && source.image().getRoi().isArea()) {
            sentences.add("Only the selection is changed.");
        }
    }

    private String named(List<Integer> channels) {
        return source.channels() == source.bands()
            ? listed(channels.stream().map(c -> source.channelName(c).toLowerCase(Locale.ROOT)))
            : (channels.size() == 1 ? "channel " : "channels ") + listed(channels.stream().map(c -> "" + (c + 1)));
    }

    private static String listed(Stream<String> items) {
        return Words.listed(items, "and");
    }
}
