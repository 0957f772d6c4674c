package vsnr;

import java.util.Arrays;

/** A vsnr_report, which lives just long enough to be copied into Java. */
final class ReportHandle {
    private final long address;

    ReportHandle(long address) {
        this.address = address;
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

    int[] planes(String name) {
        return Arrays.stream(series(name)).mapToInt(plane -> (int) plane).toArray();
    }

    Options options() {
        try (OptionsHandle options = new OptionsHandle(Library.callForPointer("report_options", address))) {
            return options.read();
        }
    }
}
