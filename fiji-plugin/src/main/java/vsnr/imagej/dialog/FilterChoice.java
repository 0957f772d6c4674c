package vsnr.imagej.dialog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import vsnr.imagej.filters.FilterKind;
import vsnr.imagej.filters.Numbers;
import vsnr.imagej.macro.Arguments;

/** The part of a plain dialog that chooses its filter, with the fields that shape one. */
final class FilterChoice {
    static final String DETECTED = "Found in the image";
    static final String LAST_USED = "As last used in VSNR Denoise";
    static final String FROM_FILE = "From the settings file below";

    private static final String STRIPES = "Stripes as given below";
    private static final String WHITE = "White noise";
    private static final String GAIN = "gain";
    private static final int DIGITS = 6;
    private static final Map<String, FilterKind> KINDS = new LinkedHashMap<>();
    /** The labels of the fields, by their keys. */
    private static final Map<String, String> SHAPE = new LinkedHashMap<>();

    static {
        KINDS.put(STRIPES, FilterKind.GABOR);
        KINDS.put("Shadows or curtains", FilterKind.SHADOW);
        KINDS.put("Rings", FilterKind.RINGS);
        KINDS.put("Lines or bars", FilterKind.LINES);
        KINDS.put("Pick-up", FilterKind.PICKUP);
        KINDS.put(WHITE, FilterKind.DIRAC);
        SHAPE.put("angle", "Angle (90 is vertical)");
        SHAPE.put("length", "Length in pixels (rings: degrees)");
        SHAPE.put("width", "Width in pixels");
        SHAPE.put("fan", "Fan in degrees");
        SHAPE.put("center_x", "Centre x (blank: the middle)");
        SHAPE.put("center_y", "Centre y (blank: the middle)");
        SHAPE.put("period", "Period in pixels");
        SHAPE.put("drift", "Drift");
        SHAPE.put(GAIN, "Each line has a gain");
    }

    private FilterChoice() {
    }

    /** Offers the filters that the paper's analysis covers. */
    static void addForAnalysis(Form form) {
        form.choice("filters", "Filter", DETECTED, STRIPES, WHITE, LAST_USED, FROM_FILE);
        for (String key : new String[] {"angle", "length", "width"}) {
            form.text(key, SHAPE.get(key).replace(" (rings: degrees)", ""), usual(STRIPES, key));
            form.onlyFor(key, "filters", STRIPES);
        }
        form.text("level", "Level (empty: estimated)", "");
        form.onlyFor("level", "filters", STRIPES, WHITE);
        addFile(form);
    }

    /** Offers every type. Choosing one fills its fields with the library's defaults, which differ from type to type. */
    static void addForSimulation(Form form) {
        form.choice("filters", "Filter",
            Stream.concat(KINDS.keySet().stream(), Stream.of(FROM_FILE)).toArray(String[]::new));
        SHAPE.forEach((key, label) -> {
            String[] users = KINDS.keySet().stream().filter(item -> usual(item, key) != null).toArray(String[]::new);
            if (key.equals(GAIN)) {
                form.flag(key, label);
            } else {
                form.text(key, label, usual(users[0], key));
            }
            form.onlyFor(key, "filters", users);
            form.follow(key, "filters", item -> usual(item, key));
        });
        addFile(form);
    }

    /** Takes the fields about filters, and gives the options of those that the choice calls for. */
    static String take(Form form) {
        String choice = form.take("filters");
        String file = form.take("settings");
        List<String> parts = new ArrayList<>();
        if (KINDS.containsKey(choice) && !choice.equals(STRIPES)) {
            parts.add(Arguments.pair("type", KINDS.get(choice).type()));
        }
        Stream.concat(SHAPE.keySet().stream(), Stream.of("level")).forEach(key -> {
            String value = form.take(key);
            if (!value.isEmpty() && !value.equals("false")) {
                parts.add(key.equals(GAIN) ? key : Arguments.pair(key, value));
            }
        });
        return choice.equals(LAST_USED) ? SettingsMenu.lastUsed()
            : choice.equals(FROM_FILE) ? Arguments.pair("settings", file)
            : parts.isEmpty() && choice.equals(STRIPES) ? "type=gabor" : String.join(" ", parts);
    }

    private static void addFile(Form form) {
        form.file("settings", "Settings file");
        form.onlyFor("settings", "filters", FROM_FILE);
    }

    /** What a field starts with for an item of the choice; null if that has no use for it. */
    private static String usual(String item, String key) {
        FilterKind kind = KINDS.get(item);
        if (kind == null || kind.parameters().stream().noneMatch(parameter -> parameter.name().equals(key))) {
            return null;
        }
        return key.equals(GAIN) ? kind.create().text(key) : Numbers.rounded(kind.create().number(key), DIGITS);
    }
}
