package vsnr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class OptionsTest {
    @Test
    void changesLeaveTheOriginalAlone() {
        Options first = new Options().withFilter(Filter.gabor());
        Options second = first.withOption("strength", 2).withFilter(Filter.dirac());
        assertEquals(1, first.number("strength"));
        assertEquals(1, first.filters().size());
        assertEquals(2, second.number("strength"));
        assertEquals("dirac", second.filters().get(1).type());
    }

    @Test
    void noFiltersIsNotDetection() {
        Options none = new Options().withFilters(Collections.emptyList());
        assertTrue(new Options().detects());
        assertFalse(none.detects());
        assertFalse(Options.parse(none.format()).detects());
        assertTrue(none.withFilter(Filter.gabor()).withOption("detect", true).filters().isEmpty());
    }

    @Test
    void javaKnowsEveryNameThatTheLibraryWrites() {
        Options options = new Options().withOption("threads", 1).withOption("memory_limit", "1 GB")
            .withOption("instrument", "probe").withOption("slab_depth", 4).withOption("slab_overlap", 2)
            .withOption("multiplicative", true).withOption("offset", 1)
            .withFilter(Filter.gabor().withOption("level", 1).withOption("dark", 1).withOption("pedestal", 2)
            .withOption("empty", 3).withOption("padding", 4).withOption("clip_low", 5).withOption("clip_high", 6));
        Set<String> written = new TreeSet<>();
        for (String line : options.format().split("\n+")) {
            written.add(line.substring(0, line.indexOf(':')));
        }
        Set<String> known = new TreeSet<>(options.values().keySet());
        known.addAll(options.filters().get(0).values().keySet());
        Collections.addAll(known, "vsnr_settings", "filter");
        assertEquals(written, known);
    }

    @Test
    void aGivenZeroIsNotAutomatic() {
        for (String name : new String[] {"multiplicative", "offset"}) {
            Options given = new Options().withOption(name, 0).withFilter(Filter.gabor()).withOption("strength", 2);
            assertTrue(given.text(name).matches("false|0"), given.text(name));
            assertEquals("auto", given.withOption(name, "auto").withOption("strength", 3).text(name));
            assertEquals(0, new Options().number(name));
        }
    }

    @Test
    void aKernelIsCopiedAndSurvivesAFile() {
        float[] pattern = {0.25f, 1, -0.5f, 0, 2, 3};
        Options options = new Options().withFilter(Filter.kernel(Pixels.of(3, 2, pattern)).withOption("alpha", 0.1));
        String before = options.format();
        pattern[0] = 9;
        assertEquals(before, options.format());
        Options read = Options.parse(before.getBytes(StandardCharsets.UTF_16));
        assertEquals(before, read.format());
        assertEquals(3, read.filters().get(0).number("kernel_width"));
    }

    @Test
    void aDecimalCommaLocaleChangesNothing() {
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertEquals("0.1", Filter.gabor().withOption("width", 0.1).text("width"));
            assertEquals(0.1, Filter.gabor().withOption("width", "0,1").number("width"));
            assertEquals(1234.5, Filter.gabor().withOption("length", 1234.5).number("length"));
            assertEquals(1e-9, new Options().withOption("offset", 1e-9).number("offset"));
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void badValuesAreRefusedByName() {
        Object[][] cases = {{"width", -1, "width is -1"}, {"lenght", 5, "length"}, {"prior", null, "prior"},
            {"angle", "\u00e9t\u00e9", "\u00e9t\u00e9"}, {"angle", "9\0" + "0", "null character"}};
        for (Object[] bad : cases) {
            String message = assertThrows(IllegalArgumentException.class,
                () -> Filter.gabor().withOption((String) bad[0], bad[1])).getMessage();
            assertTrue(message.contains((String) bad[2]), message);
        }
        assertTrue(assertThrows(IllegalArgumentException.class,
            () -> Options.parse("")).getMessage().contains("empty"));
        assertThrows(IllegalArgumentException.class,
            () -> new Options().withFilters(Collections.nCopies(65, Filter.dirac())));
    }
}
