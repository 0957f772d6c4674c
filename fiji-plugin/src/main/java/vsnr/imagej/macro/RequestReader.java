package vsnr.imagej.macro;

import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import java.io.IOException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vsnr.Filter;
import vsnr.Library;
import vsnr.Options;
import vsnr.Parameter;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.SettingsFiles;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/**
 * Reads a request from macro options. The keys are the library's names; those of the second filter end in _2, and so
 * on. They are laid over the file that {@code settings} names, or over the defaults, never over anything remembered.
 * {@code channel_2=[...]} holds the keys of one channel, which are laid over the others in turn.
 */
public final class RequestReader {
    private static final List<String> FILTER_KEYS = Stream.concat(Stream.of("type", "kernel"),
        Library.kinds().stream().filter(kind -> !kind.needsPixels)
            .flatMap(kind -> Filter.of(kind.name).names().stream())).distinct().collect(Collectors.toList());
    private static final List<String> WEIGHTS = Library.kinds().stream().flatMap(kind -> kind.parameters.stream())
        .filter(each -> each.more != 0).map(each -> each.name).distinct().collect(Collectors.toList());
    private static final Pattern CHANNEL_KEY = Pattern.compile("channel_([1-9]\\d{0,3})");
    private static final Pattern FILTER_KEY =
        Pattern.compile("(" + String.join("|", FILTER_KEYS) + ")(?:_([1-9]\\d{0,3}))?");

    private final Arguments arguments;
    private final List<Filter> filters = new ArrayList<>();
    private final List<String> kernelNames = new ArrayList<>();

    private RequestReader(Arguments arguments) {
        this.arguments = arguments;
    }

    /** Reads all the options of VSNR Denoise. */
    public static Request read(String options) {
        return read(new Arguments(options), EnumSet.allOf(Output.class));
    }

    /** Takes what is left after a command took its own keys, and refuses any that it does not know. */
    public static Request read(Arguments arguments, Set<Output> offered) {
        Set<Output> outputs = EnumSet.noneOf(Output.class);
        offered.stream().filter(output -> arguments.flag(output.key())).forEach(outputs::add);
        Map<String, String> channels = new LinkedHashMap<>();
        arguments.accept(Arrays.asList("channel_1", "channel_2"));
        arguments.keys().stream().filter(key -> CHANNEL_KEY.matcher(key).matches())
            .forEach(key -> channels.put(key, arguments.text(key, null)));
        Request defaults = new Request(new Options(), outputs);
        List<Request> each = new ArrayList<>();
        for (Options saved : takeSettings(arguments)) {
            each.add(new RequestReader(arguments.copy()).over(defaults, saved));
        }
        Request common = Request.ofChannels(each).withOutputs(outputs);
        Request request = common;
        for (Map.Entry<String, String> channel : channels.entrySet()) {
            try {
                int index = Integer.parseInt(channel.getKey().replaceAll("\\D", "")) - 1;
                Arguments keys = new Arguments(channel.getValue());
                List<Options> saved = takeSettings(keys);
                request = request.withChannel(index, channel.getValue().trim().equalsIgnoreCase("off") ? common.off()
                    : new RequestReader(keys).over(common.forChannel(index),
                        saved.get(Math.min(index, saved.size() - 1))));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(channel.getKey() + ": " + e.getMessage(), e);
            }
        }
        return request;
    }

    /** The kernel filter whose pattern is the open image of this title, or else the file at this path. */
    public static Filter kernel(String name) {
        ImagePlus image = WindowManager.getImage(name);
        if (image == null && !new File(name).isFile()) {
            throw new IllegalArgumentException("kernel is \"" + name + "\"; no open image or file has that name");
        }
        try {
            Source source = new Source(image != null ? image : ImageFiles.open(Paths.get(name)), null);
            if (source.channels() > 1) {
                throw new IllegalArgumentException("the kernel \"" + name + "\" has several channels; it needs one");
            }
            return Filter.kernel(source.read(0, 0, source.planes()).pixels());
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Whether a name is that of a weight, of which a filter has one at most. */
    public static boolean isWeight(String name) {
        return WEIGHTS.contains(name);
    }

    /** The filter without a weight, so that one is estimated or another can be given. */
    public static Filter unweighted(Filter filter) {
        Filter result = filter;
        for (String weight : WEIGHTS) {
            result = result.withOption(weight, "auto");
        }
        return result;
    }

    /** The options of each channel in the file that the key settings names; without one, a single null. */
    private static List<Options> takeSettings(Arguments arguments) {
        String file = arguments.text("settings", null);
        if (file != null && file.isEmpty()) {
            throw new IllegalArgumentException("settings is empty; name a settings file");
        }
        return file == null ? Collections.singletonList(null) : SettingsFiles.readChannels(Paths.get(file));
    }

    /** Lays the keys over the options that were {@code saved}, or else a request, whose filters stay unless named. */
    private Request over(Request base, Options saved) {
        boolean spacingGiven = base.spacingGiven()
            || arguments.keys().stream().anyMatch(key -> key.startsWith("spacing_"));
        boolean ownFilters = saved != null || arguments.has("detect") || hasFilterKey();
        Options options = readFilters(readGeneral(saved != null ? saved
            : ownFilters ? base.options().withOption("detect", true) : base.options()));
        arguments.finish();
        for (int i = 0; !ownFilters && i < kernelNames.size(); i++) {
            kernelNames.set(i, base.kernelName(i));
        }
        return new Request(options, EnumSet.noneOf(Output.class), kernelNames, spacingGiven);
    }

    private boolean hasFilterKey() {
        return arguments.keys().stream().anyMatch(key -> FILTER_KEY.matcher(key).matches());
    }

    private Options readGeneral(Options base) {
        Options options = base;
        if (arguments.has("detect") && hasFilterKey()) {
            throw new IllegalArgumentException("detect is given together with a filter; leave one of them out");
        }
        for (Parameter option : Library.options()) {
            arguments.accept(Collections.singleton(option.name));
            if (arguments.has(option.name)) {
                options = options.withOption(option.name, option.type.equals("switch")
                    ? arguments.flagOrAuto(option.name) : arguments.text(option.name, null));
            }
        }
        return options;
    }

    private Options readFilters(Options options) {
        arguments.accept(FILTER_KEYS);
        filters.addAll(options.filters());
        kernelNames.addAll(Collections.nCopies(filters.size(), null));
        int count = arguments.keys().stream().map(FILTER_KEY::matcher).filter(Matcher::matches)
            .mapToInt(key -> key.group(2) == null ? 1 : Integer.parseInt(key.group(2))).max().orElse(0);
        for (int number = 1; number <= count; number++) {
            try {
                readFilter(number);
            } catch (IllegalArgumentException e) {
                throw count == 1 ? e : new IllegalArgumentException("filter " + number + ": " + e.getMessage(), e);
            }
        }
        return count == 0 ? options : options.withFilters(filters);
    }

    private void readFilter(int number) {
        boolean given = FILTER_KEYS.stream().anyMatch(name -> arguments.has(key(name, number)));
        if (number > filters.size()) {
            if (!given) {
                throw new IllegalArgumentException("it has no keys, though a later filter has; number them in order");
            }
            filters.add(Filter.gabor());
            kernelNames.add(null);
        }
        Filter filter = readType(number, filters.get(number - 1));
        if (WEIGHTS.stream().anyMatch(name -> arguments.has(key(name, number)))) {
            filter = unweighted(filter);
        }
        for (String name : FILTER_KEYS) {
            String key = key(name, number);
            if (arguments.has(key)) {
                boolean isSwitch = filter.text(name).matches("true|false");
                filter = filter.withOption(name, isSwitch ? arguments.flag(key) : arguments.text(key, null));
            }
        }
        filters.set(number - 1, filter);
    }

    private Filter readType(int number, Filter old) {
        String kernel = arguments.text(key("kernel", number), null);
        String type = arguments.text(key("type", number), kernel == null ? old.type() : "kernel")
            .toLowerCase(Locale.ROOT);
        if (kernel != null && type.equals("kernel")) {
            kernelNames.set(number - 1, kernel);
            return kernel(kernel);
        }
        if (kernel != null) {
            throw new IllegalArgumentException("type is \"" + type + "\"; leave it out beside kernel=[title]");
        }
        return type.equals(old.type()) ? old : Filter.of(type);
    }

    /** The first filter's keys may end in _1, which suits a macro that builds them in a loop. */
    private String key(String name, int number) {
        if (number == 1 && arguments.has(name) && arguments.has(name + "_1")) {
            throw new IllegalArgumentException(name + " and " + name + "_1 are the same key; give one of them");
        }
        return number == 1 && !arguments.has(name + "_1") ? name : name + "_" + number;
    }
}
