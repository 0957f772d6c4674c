package vsnr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A vsnr_report, which lives just long enough to be copied into Java. */
final class ReportHandle {
    private final long address;

    ReportHandle(long address) {
        this.address = address;
    }

    /** Calls a function that makes a report, and copies that. */
    static <T> T read(Function<ReportHandle, T> copy, String function, Object... arguments) {
        long address = Library.callForPointer(function, arguments);
        try {
            return copy.apply(new ReportHandle(address));
        } finally {
            Library.call("report_free", address);
        }
    }

    double number(String name) {
        return Library.callForNumber("report_number", address, name);
    }

    String text(String name) {
        return Library.callForText("report_text", address, name);
    }

    double[] series(String name) {
        long[] first = new long[1];
        long[] count = new long[1];
        Library.call("report_series", address, name, first, count);
        double[] values = new double[(int) count[0]];
        if (values.length > 0) {
            Library.foreign().read(first[0], values);
        }
        return values;
    }

    /** Copies each item of a list. */
    <T> List<T> list(String name, Function<ReportHandle, T> copy) {
        long count = Library.callForPointer("report_count", address, name);
        List<T> items = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            items.add(read(copy, "report_item", address, name, i));
        }
        return Collections.unmodifiableList(items);
    }

    /** A finding's numbers. */
    Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        Stream.of(text("values").split(" ")).filter(name -> !name.isEmpty())
            .forEach(name -> values.put(name, number(name)));
        return Collections.unmodifiableMap(values);
    }

    int[] planes(String name) {
        return Arrays.stream(series(name)).mapToInt(plane -> (int) plane).toArray();
    }

    Options options() {
        try (OptionsHandle options = new OptionsHandle(Library.callForPointer("report_options", address))) {
            return options.read();
        }
    }
}
