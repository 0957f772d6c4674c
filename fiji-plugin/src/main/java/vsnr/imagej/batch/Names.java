package vsnr.imagej.batch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.stack.Source;

/** The names of the results in one folder. No two are alike, even on a disk that ignores case. */
final class Names {
    private static final int PLANE_DIGITS = 4;

    private final Set<String> taken = new HashSet<>();
    private final Map<Path, String> ofFiles = new HashMap<>();

    /** Gives each file the name of its result. A TIFF keeps its own. */
    Names(List<Path> files) {
        files.stream().filter(file -> ImageFiles.isTiff(file.toString())).forEach(file -> {
            ofFiles.put(file, file.getFileName().toString());
            take(file.getFileName().toString());
        });
        files.forEach(file -> ofFiles.computeIfAbsent(file, other -> {
            String name = file.getFileName().toString();
            String plain = ImageFiles.stem(name) + ".tif";
            return take(plain) ? plain : claim(name);
        }));
    }

    /** A title as the start of a file's name. */
    static String stemOf(String title) {
        return ImageFiles.stem(title).replaceAll("[\\\\/:*?\"<>|\\p{Cntrl}]|^\\.", "_");
    }

    /** Tells one of {@code count} series, as _s02; empty if it is the only one. */
    static String series(int index, int count) {
        return count == 1 ? "" : number("_s", index, count, 2);
    }

    /** The same for a message. */
    static String seriesInWords(int index, int count) {
        return count == 1 ? "" : ", series " + (index + 1);
    }

    /** Tells a plane by its place among all, as _0007. */
    static String numbered(Source source, int plane) {
        return number("_", plane, source.planes(), PLANE_DIGITS);
    }

    /** Tells a plane by its frame and slice, as _t0002_z0007, so that the names sort as the planes do. */
    static String placed(Source source, int plane) {
        int frames = source.planes() / source.slices();
        return (frames == 1 ? "" : number("_t", plane / source.slices(), frames, PLANE_DIGITS))
            + (source.slices() == 1 ? "" : number("_z", plane % source.slices(), source.slices(), PLANE_DIGITS));
    }

    String of(Path file) {
        return ofFiles.get(file);
    }

    /** A name that begins with {@code stem}, and that nothing else has. */
    String claim(String stem) {
        String name = stem + ".tif";
        while (!take(name)) {
            name += ".tif";
        }
        return name;
    }

    private boolean take(String name) {
        return taken.add(name.toLowerCase(Locale.ROOT));
    }

    private static String number(String prefix, int index, int count, int digits) {
        return String.format(Locale.ROOT, "%s%0" + Math.max(digits, String.valueOf(count).length()) + "d", prefix,
            index + 1);
    }
}
