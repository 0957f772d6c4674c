package vsnr.imagej.macro;

import ij.ImagePlus;
import ij.gui.Roi;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import vsnr.Suggestion;
import vsnr.imagej.stack.Area;
import vsnr.imagej.stack.Marks;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** The options of VSNR Denoise, read for one image: a request, and the keys that mean something only there. */
public final class Task {
    /** The image, with the areas and the slices that the keys protect, repair and slices name. */
    public final Source source;
    /** What was asked for, before any suggestion is taken. */
    public final Request request;
    /** Counted from 1; 0 for none. */
    private final int suggestion;

    /** Takes all the keys that are left. A selection that a key takes no longer limits the change. */
    public Task(Arguments arguments, ImagePlus image) {
        Source whole = new Source(image, null);
        Roi selection = image.getRoi();
        Marks marks = Marks.NONE.withSlices(arguments.text("slices", ""));
        for (Marks.Mark mark : Marks.Mark.values()) {
            String value = arguments.text(mark.key(), null);
            for (String item : value == null ? new String[0] : value.trim().split("\\s*;\\s*")) {
                try {
                    marks = marks.with(mark, item.equals("manager") ? Area.ofManager(whole) : Collections.singletonList(
                        item.equals("selection") ? Area.ofSelection(image, 0) : new Area(item)));
                } catch (IllegalArgumentException e) {
                    throw new IllegalArgumentException(mark.key() + ": " + e.getMessage(), e);
                }
                boolean taken = item.equals("selection") || item.equals("manager") && Area.isInManager(selection);
                selection = taken ? null : selection;
            }
        }
        source = new Source(image, selection).marked(marks);
        suggestion = (int) arguments.count("suggestion", 0, Integer.MAX_VALUE);
        request = RequestReader.read(arguments, EnumSet.allOf(Output.class));
        if (suggestion > 0 && !request.options().detects()) {
            throw new IllegalArgumentException("suggestion is given together with filters; leave one of them out");
        }
    }

    /** The keys that give the same marks, whatever is selected by then. */
    public static String keysOf(Marks marks) {
        List<String> parts = new ArrayList<>();
        for (Marks.Mark mark : Marks.Mark.values()) {
            if (!marks.areas(mark).isEmpty()) {
                parts.add(Arguments.pair(mark.key(),
                    marks.areas(mark).stream().map(Area::toString).collect(Collectors.joining("; "))));
            }
        }
        if (!marks.slices().isEmpty()) {
            parts.add(Arguments.pair("slices", marks.slices()));
        }
        return String.join(" ", parts);
    }

    /** The request, in which each channel that was left to detection has taken the suggestion, if one was named. */
    public Request resolve(DoubleConsumer progress) {
        Request resolved = request;
        for (int c = 0; suggestion > 0 && c < source.channels(); c++) {
            Request own = request.forChannel(c);
            if (own.options().detects()) {
                List<Suggestion> ways = Verdict.suggest(source, c, source.optionsOf(own), progress);
                if (suggestion > ways.size()) {
                    throw new IllegalArgumentException("suggestion is " + suggestion + ", but there are only "
                        + ways.size() + (source.channels() > 1 ? " for " + source.channelName(c) : ""));
                }
                resolved = resolved.withChannel(c, own.withOptions(ways.get(suggestion - 1).options));
            }
        }
        return resolved;
    }
}
