package vsnr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A vsnr_options. Java's values visit one to be checked or used, so that scripts have nothing to close. */
final class OptionsHandle implements AutoCloseable {
    static final int GENERAL = -1;

    final long address;

    /** Takes over a handle that the library made. */
    OptionsHandle(long address) {
        this.address = address;
    }

    static OptionsHandle of(Filter filter) {
        return of(new Options(Collections.emptyMap(), Collections.singletonList(filter)));
    }

    static OptionsHandle of(Options options) {
        OptionsHandle handle = new OptionsHandle(Library.callForPointer("options_create"));
        try {
            options.given().forEach((name, value) -> handle.set(GENERAL, name, value));
            handle.set(GENERAL, "detect", String.valueOf(options.detects()));
            options.filters().forEach(handle::add);
            return handle;
        } catch (RuntimeException | Error e) {
            handle.close();
            throw e;
        }
    }

    void set(int filter, String name, String value) {
        Library.call("options_set_text", address, filter, name, value);
    }

    String text(int filter, String name) {
        return Library.callForText("options_get_text", address, filter, name);
    }

    double number(int filter, String name) {
        return Library.callForNumber("options_get_number", address, filter, name);
    }

    Options read() {
        int[] count = new int[1];
        Library.call("options_filter_count", address, count);
        List<Filter> filters = new ArrayList<>();
        for (int i = 0; i < count[0]; i++) {
            filters.add(readFilter(i));
        }
        boolean detects = number(GENERAL, "detect") != 0;
        return new Options(readValues(GENERAL), detects ? null : Collections.unmodifiableList(filters));
    }

    Filter readFilter(int filter) {
        String type = text(filter, "type");
        return new Filter(type, type.equals("kernel") ? readKernel(filter) : null, readValues(filter));
    }

    List<String> names(int filter) {
        return Arrays.asList(text(filter, "names").split(" "));
    }

    /** The values that are set, of a filter or the general ones. */
    Map<String, String> readValues(int filter) {
        Map<String, String> values = new LinkedHashMap<>();
        names(filter).forEach(name -> values.put(name, text(filter, name)));
        values.remove("detect");
        // It is about a call's mask, so no settings file has it, and the names leave it out.
        if (filter == GENERAL && number(GENERAL, "marks") != 0) {
            values.put("marks", "true");
        }
        values.values().removeIf("auto"::equals);
        return values;
    }

    @Override
    public void close() {
        Library.call("options_free", address);
    }

    private void add(Filter filter) {
        int[] index = new int[1];
        if (filter.type().equals("kernel")) {
            try (Arena arena = new Arena()) {
                Library.call("options_add_kernel", address, arena.input(filter.pattern()), index);
            }
        } else {
            Library.call("options_add_filter", address, filter.type(), index);
        }
        filter.given().forEach((name, value) -> set(index[0], name, value));
    }

    private Pixels readKernel(int filter) {
        Pixels pattern = Pixels.create(PixelType.FLOAT64, (int) number(filter, "kernel_width"),
            (int) number(filter, "kernel_height"), (int) number(filter, "kernel_depth"));
        try (Arena arena = new Arena()) {
            Library.call("options_get_kernel", address, filter, arena.output(pattern));
            arena.fetchOutputs();
        }
        return pattern;
    }
}
