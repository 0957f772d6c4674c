package vsnr;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import vsnr.loader.Foreign;
import vsnr.loader.Loader;

/** The native library, which is loaded on first use and stays. */
public final class Library {
    private static final int INVALID_ARGUMENT = 1;
    private static final int INVALID_HANDLE = 2;
    private static final int CANCELLED = 4;

    private static Foreign foreign;
    private static List<Kind> kinds;
    private static List<Parameter> options;

    private Library() {
    }

    /** The library's version, as "major.minor.patch". */
    public static String version() {
        return foreign().text(foreign().callForPointer("vsnr_version"));
    }

    /** The engine in use: "baseline", "avx2" or "avx512". */
    public static String engine() {
        long name = foreign().callForPointer("vsnr_engine");
        if (name == 0) {
            throw new VsnrException(lastError(), null);
        }
        return foreign().text(name);
    }

    /** The kinds of filter. */
    public static synchronized List<Kind> kinds() {
        kinds = kinds != null ? kinds : ReportHandle.read(all -> all.list("kinds", Kind::new), "describe");
        return kinds;
    }

    /** The options that hold for a whole call. */
    public static synchronized List<Parameter> options() {
        options = options != null ? options : ReportHandle.read(all -> all.list("options", Parameter::new), "describe");
        return options;
    }

    /** The values that a grey table sets aside as colours, given red, green and blue from 0 to 1 for each entry. */
    public static int[] annotations(double[] colours) {
        return ReportHandle.read(palette -> palette.planes("annotations"), "palette", colours, colours.length / 3);
    }

    static synchronized Foreign foreign() {
        if (foreign == null) {
            try {
                foreign = Loader.load();
            } catch (IOException e) {
                throw new VsnrException(e.getMessage(), e);
            }
            // JNA unloads a collected library, and ImageJ drops its plugins' classes when it refreshes its menus.
            Foreign kept = foreign;
            Runtime.getRuntime().addShutdownHook(new Thread(kept::hashCode, "VSNR library"));
        }
        return foreign;
    }

    /** Calls vsnr_{@code function}, and turns a failing status into an exception. Strings go as UTF-8. */
    static void call(String function, Object... arguments) {
        Object[] converted = Arrays.stream(arguments).map(a -> a instanceof String ? utf8((String) a) : a).toArray();
        int status = foreign().callForInt("vsnr_" + function, converted);
        if (status == 0) {
            return;
        }
        String message = lastError();
        switch (status) {
            case INVALID_ARGUMENT:
                throw new IllegalArgumentException(message);
            case INVALID_HANDLE:
                throw new IllegalStateException(message);
            case CANCELLED:
                throw new CancellationException(message);
            default:
                throw new VsnrException(message, null);
        }
    }

    /** Calls a function whose last parameter receives a pointer, and returns that. */
    static long callForPointer(String function, Object... arguments) {
        return callWith(new long[1], function, arguments)[0];
    }

    /** Calls a function whose last parameter receives a number, and returns that. */
    static double callForNumber(String function, Object... arguments) {
        return callWith(new double[1], function, arguments)[0];
    }

    /** Calls a function whose last parameter receives text, and returns that. */
    static String callForText(String function, Object... arguments) {
        return foreign().text(callForPointer(function, arguments));
    }

    static Object[] append(Object[] arguments, Object last) {
        Object[] all = Arrays.copyOf(arguments, arguments.length + 1);
        all[arguments.length] = last;
        return all;
    }

    private static String lastError() {
        return foreign().text(foreign().callForPointer("vsnr_last_error"));
    }

    private static <T> T callWith(T last, String function, Object[] arguments) {
        call(function, append(arguments, last));
        return last;
    }

    private static byte[] utf8(String text) {
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("\"" + text.replace("\0", "\\0") + "\" holds a null character");
        }
        return (text + '\0').getBytes(StandardCharsets.UTF_8);
    }
}
