package vsnr.imagej.macro;

import ij.Prefs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import vsnr.Filter;
import vsnr.Finding;
import vsnr.Options;
import vsnr.imagej.files.SettingsFiles;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

/** Writes the macro options from which {@link RequestReader} gets the same request, to the last bit. */
public final class RequestWriter {
    private RequestWriter() {
    }

    /** The whole request. Defaults are left out, so the simplest gives no text at all. */
    public static String write(Request request) {
        List<String> parts = new ArrayList<>();
        parts.add(filters(request));
        parts.add(general(request.options(), request.spacingGiven()));
        parts.add(channels(request));
        parts.add(outputs(request));
        parts.removeIf(String::isEmpty);
        return String.join(" ", parts);
    }

    /** The general options that differ from the defaults. */
    public static String general(Options options, boolean spacingGiven) {
        return differences(options, new Options(), spacingGiven);
    }

    /** The keys of the channels that have options of their own. */
    public static String channels(Request request) {
        List<String> parts = new ArrayList<>();
        for (int channel : request.ownChannels()) {
            Request own = request.forChannel(channel);
            String filters = own.options().detects() && !request.options().detects() ? "detect" : filters(own);
            // A settings file takes the place of the common options too.
            Options base = filters.startsWith("settings=") ? new Options() : request.options();
            String keys = filters + " " + differences(own.options(), base,
                own.spacingGiven() && !request.spacingGiven());
            parts.add(Arguments.pair("channel_" + (channel + 1), own.isOff() ? "off" : keys.trim()));
        }
        return String.join(" ", parts);
    }

    /** The flags of the outputs. */
    public static String outputs(Request request) {
        List<String> parts = new ArrayList<>();
        for (Output output : Output.values()) {
            if (request.wants(output)) {
                parts.add(output.key());
            }
        }
        return String.join(" ", parts);
    }

    /** The filters. A kernel that has no title to go by takes them all to a settings file in ImageJ's preferences. */
    public static String filters(Request request) {
        List<Filter> filters = request.options().filters();
        if (filters.isEmpty()) {
            return request.options().detects() ? "" : "detect=false";
        }
        if (IntStream.range(0, filters.size())
            .anyMatch(i -> filters.get(i).type().equals("kernel") && request.kernelName(i) == null)) {
            return Arguments.pair("settings", store(new Options().withFilters(filters)).toString());
        }
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < filters.size(); i++) {
            parts.addAll(keysOf(filters.get(i), i == 0 ? "" : "_" + (i + 1), request.kernelName(i)));
        }
        return String.join(" ", parts);
    }

    /** Whether a finding's remedy is a 32-bit result, which is none of the library's options. */
    public static boolean needsFloat(Finding finding) {
        return finding.code.equals("lost_to_rounding");
    }

    /** A finding's text, and the keys in which its remedy differs from the options that were {@code asked} for. */
    public static String advice(Finding finding, Options asked) {
        if (finding.remedy == null) {
            return finding.text + (needsFloat(finding) ? " Ask for one with \"" + Output.FLOAT.key() + "\"." : "");
        }
        boolean sameFilters = finding.remedy.filters().toString().equals(asked.filters().toString());
        String keys = (sameFilters ? "" : filters(new Request(finding.remedy, Collections.emptySet()))) + " "
            + differences(finding.remedy, asked, false);
        return finding.text + " " + finding.remedyText + " with \"" + keys.trim() + "\".";
    }

    /** A short name for a text, the same whenever the text is. */
    public static String fingerprint(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
    }

    /** Defaults are left out, but for the main measures of the pattern, which make the line readable. */
    private static List<String> keysOf(Filter filter, String suffix, String kernelName) {
        List<String> parts = new ArrayList<>();
        boolean isKernel = filter.type().equals("kernel");
        if (!filter.type().equals("gabor")) {
            parts.add(isKernel ? Arguments.pair("kernel" + suffix, kernelName) : "type" + suffix + "=" + filter.type());
        }
        Map<String, String> defaults = (isKernel ? Filter.dirac() : Filter.of(filter.type())).values();
        Map<String, String> values = new LinkedHashMap<>();
        filter.kind().parameters.stream().filter(each -> each.isShape() && !"0".equals(defaults.get(each.name)))
            .forEach(each -> values.put(each.name, filter.text(each.name)));
        filter.values().forEach((name, value) -> values.putIfAbsent(name,
            value.equals(defaults.get(name)) ? "auto" : value));
        values.values().removeIf("auto"::equals);
        values.forEach((name, value) -> parts.add(pair(name + suffix, value)));
        return parts;
    }

    private static String pair(String key, String value) {
        return value.equals("true") ? key : Arguments.pair(key, value);
    }

    private static String differences(Options options, Options base, boolean spacingGiven) {
        List<String> parts = new ArrayList<>();
        Map<String, String> before = base.values();
        Map<String, String> values = options.values();
        before.keySet().forEach(name -> values.putIfAbsent(name, "auto"));
        values.forEach((name, value) -> {
            if (!value.equals(before.get(name)) || spacingGiven && name.startsWith("spacing_")) {
                parts.add(pair(name, value));
            }
        });
        return String.join(" ", parts);
    }

    private static Path store(Options options) {
        try {
            Path folder = Files.createDirectories(Paths.get(Prefs.getPrefsDir(), "vsnr"));
            Path file = folder.resolve(fingerprint(options.format()) + ".txt");
            SettingsFiles.write(file, Collections.singletonList(options));
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
