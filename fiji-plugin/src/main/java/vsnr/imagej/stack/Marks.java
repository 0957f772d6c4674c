package vsnr.imagej.stack;

import ij.process.Blitter;
import ij.process.ByteProcessor;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where an image is treated differently: the areas to protect and to repair, and the slices to clean. */
public final class Marks {
    /** Every slice is cleaned, and no area is marked. */
    public static final Marks NONE = new Marks(new EnumMap<>(Mark.class), 1, Integer.MAX_VALUE);

    private final Map<Mark, List<Area>> areas;
    private final int first;
    private final int last;

    /** What is done with an area. Where two overlap, the later one here counts. */
    public enum Mark {
        /** It is left out of the estimate, but loses the stripes that were found around it. */
        PROTECT(2),
        /** It is filled from across the stripes. */
        REPAIR(3);

        /** Its value in the library's mask. */
        private final int value;

        Mark(int value) {
            this.value = value;
        }

        /** Its key in a macro. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private Marks(Map<Mark, List<Area>> areas, int first, int last) {
        this.areas = areas;
        this.first = first;
        this.last = last;
    }

    /** The same with more areas. */
    public Marks with(Mark mark, List<Area> more) {
        Map<Mark, List<Area>> all = new EnumMap<>(areas);
        all.put(mark, Stream.concat(areas(mark).stream(), more.stream()).collect(Collectors.toList()));
        return new Marks(all, first, last);
    }

    /** The same with only these slices cleaned: text such as "5-20" or "7", counted from 1, or else empty for all. */
    public Marks withSlices(String range) {
        Matcher ends = Pattern.compile("([1-9]\\d{0,8})(?: *- *(\\d{1,9}))?").matcher(range.trim());
        if (range.trim().isEmpty()) {
            return new Marks(areas, NONE.first, NONE.last);
        }
        Marks marks = !ends.matches() ? null : new Marks(areas, Integer.parseInt(ends.group(1)),
            Integer.parseInt(ends.group(ends.group(2) == null ? 1 : 2)));
        if (marks == null || marks.last < marks.first) {
            throw new IllegalArgumentException("slices is \"" + range + "\"; it must be like 7 or 5-20");
        }
        return marks;
    }

    /** The slices to clean, as {@link #withSlices} reads them. */
    public String slices() {
        return last == NONE.last ? "" : first == last ? String.valueOf(first) : first + "-" + last;
    }

    /** The areas with a mark. */
    public List<Area> areas(Mark mark) {
        return areas.getOrDefault(mark, Collections.emptyList());
    }

    boolean hasAreas() {
        return all().findAny().isPresent();
    }

    /** Whether a plane, counted from 0, is among the slices to clean. */
    public boolean cleans(int plane) {
        return plane >= first - 1 && plane < last;
    }

    /** Throws if it names a slice that an image lacks, since it was then meant for another. */
    void requirePlanes(int count) {
        int highest = Math.max(last == NONE.last ? 0 : last, all().mapToInt(Area::slice).max().orElse(0));
        if (highest > count) {
            throw new IllegalArgumentException("slice " + highest + " is given, but the image has only " + count);
        }
    }

    /** Equal for planes that have the same marks. Null for a plane that is cleaned and has none. */
    List<Area> of(int plane) {
        List<Area> own = all().filter(area -> area.isIn(plane)).collect(Collectors.toList());
        return !cleans(plane) ? Collections.emptyList() : own.isEmpty() ? null : own;
    }

    /** The mask of a plane, given the pixels that count in it. Those that do not are never marked. */
    byte[] paint(int plane, ByteProcessor counted) {
        ByteProcessor mask = new ByteProcessor(counted.getWidth(), counted.getHeight());
        mask.setValue(1);
        mask.fill();
        for (Mark mark : Mark.values()) {
            mask.setValue(mark.value);
            areas(mark).stream().filter(area -> area.isIn(plane)).forEach(area -> mask.fill(area.roi()));
        }
        mask.copyBits(counted, 0, 0, Blitter.MULTIPLY);
        return cleans(plane) ? (byte[]) mask.getPixels() : new byte[mask.getPixelCount()];
    }

    private Stream<Area> all() {
        return areas.values().stream().flatMap(List::stream);
    }
}
