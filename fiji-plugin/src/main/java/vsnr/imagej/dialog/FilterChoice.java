package vsnr.imagej.dialog;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vsnr.Filter;
import vsnr.Kind;
import vsnr.Library;
import vsnr.Parameter;
import vsnr.imagej.macro.Arguments;

/** The part of a plain dialog that chooses its filter, with the fields that shape one. */
final class FilterChoice {
    static final String DETECTED = "Found in the image";
    static final String LAST_USED = "As last used in VSNR Denoise";
    static final String FROM_FILE = "From the settings file below";

    private FilterChoice() {
    }

    /** Offers the filters that the paper's analysis covers. */
    static void addForAnalysis(Form form) {
        List<Kind> kinds = Arrays.asList(Filter.gabor().kind(), Filter.dirac().kind());
        String[] titles = kinds.stream().map(kind -> kind.title).toArray(String[]::new);
        form.choice("filters", "Filter", DETECTED, titles[0], titles[1], LAST_USED, FROM_FILE);
        addShape(form, kinds);
        form.text("level", "Level (empty: estimated)", "");
        form.onlyFor("level", "filters", titles);
        addFile(form);
    }

    /** Offers every kind. Choosing one fills its fields with the library's defaults, which differ from kind to kind. */
    static void addForSimulation(Form form) {
        form.choice("filters", "Filter",
            Stream.concat(creatable().stream().map(kind -> kind.title), Stream.of(FROM_FILE)).toArray(String[]::new));
        addShape(form, creatable());
        addFile(form);
    }

    /** The kinds that need no pattern. */
    static List<Kind> creatable() {
        return Library.kinds().stream().filter(kind -> !kind.needsPixels).collect(Collectors.toList());
    }

    /** Takes the choice, and gives the option that it calls for. The fields that shape a filter stay in the form. */
    static String take(Form form) {
        String choice = form.take("filters");
        String file = form.take("settings");
        return choice.equals(LAST_USED) ? SettingsMenu.lastUsed()
            : choice.equals(FROM_FILE) ? Arguments.pair("settings", file)
            : creatable().stream().filter(kind -> kind.title.equals(choice)).map(kind -> "type=" + kind.name)
                .findFirst().orElse("");
    }

    private static void addShape(Form form, List<Kind> kinds) {
        Map<String, String> labels = new LinkedHashMap<>();
        Map<String, Map<String, String>> usual = new HashMap<>();
        kinds.forEach(kind -> kind.parameters.stream().filter(Parameter::isShape).forEach(each -> {
            labels.putIfAbsent(each.name, each.title);
            usual.computeIfAbsent(each.name, name -> new LinkedHashMap<>())
                .put(kind.title, ParameterForm.inWords(each, Filter.of(kind.name).text(each.name)));
        }));
        labels.forEach((key, label) -> {
            form.text(key, label, usual.get(key).values().iterator().next());
            form.onlyFor(key, "filters", usual.get(key).keySet().toArray(new String[0]));
            form.follow(key, "filters", usual.get(key)::get);
        });
    }

    private static void addFile(Form form) {
        form.file("settings", "Settings file");
        form.onlyFor("settings", "filters", FROM_FILE);
    }
}
