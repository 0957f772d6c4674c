package vsnr.imagej.batch;

import java.util.EnumSet;
import java.util.stream.Stream;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

/** What a batch was asked to do with its images. */
public final class Plan {
    final Request request;
    /** Whether the files of a folder are planes, and whether they are one stack whatever their names. */
    final boolean oneStack;
    final boolean anyNames;
    final boolean recursive;
    final boolean overwrite;
    final boolean report;
    final Results results;
    /** Null if every pixel counts. */
    final KeepOut keepOut;

    /** How the planes are shared out among files. */
    enum Results {
        /** A file for each file of the input; for an open stack that has none, numbered planes. */
        SAME,
        /** A file for each slice and frame, with all its channels. */
        PLANES,
        /** One file for each stack. */
        HYPERSTACK
    }

    /** Takes all the keys that are left. */
    public Plan(Arguments arguments) {
        anyNames = arguments.flag("one_stack");
        oneStack = arguments.flag("stack") || anyNames;
        recursive = arguments.flag("recursive");
        overwrite = arguments.flag("overwrite");
        report = arguments.flag("report");
        String layout = arguments.text("results", "same");
        results = Stream.of(Results.values()).filter(each -> each.name().equalsIgnoreCase(layout)).findFirst()
            .orElseThrow(() -> new IllegalArgumentException("results is \"" + layout
                + "\"; it must be same, planes or hyperstack"));
        String region = arguments.text("keep_out", "");
        keepOut = region.trim().isEmpty() ? null : new KeepOut(region);
        Request asked = RequestReader.read(arguments, EnumSet.of(Output.FLOAT));
        request = report ? asked.withOutput(Output.FIGURES) : asked;
    }

    /** Text that changes with anything that decides the pixels of a result. */
    String settings() {
        StringBuilder text = new StringBuilder(settingsOf(request) + request.wants(Output.FLOAT) + oneStack);
        request.ownChannels().forEach(channel -> text.append(channel).append(settingsOf(request.forChannel(channel))));
        text.append(anyNames ? "one_stack" : "");
        return text.append(keepOut == null ? "" : keepOut).toString();
    }

    private static String settingsOf(Request request) {
        return request.options().withOption("threads", 0).format() + request.spacingGiven();
    }
}
