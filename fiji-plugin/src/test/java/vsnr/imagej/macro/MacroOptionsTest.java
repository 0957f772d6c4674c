package vsnr.imagej.macro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vsnr.Filter;
import vsnr.Kind;
import vsnr.Library;
import vsnr.Options;
import vsnr.Pixels;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

class MacroOptionsTest {
    /** Every released key. Old macros hold such lines, so this one may grow but never change. */
    private static final String EVERY_KEY =
        "angle=12.5 length=Infinity width=0.1 depth=3 frequency=2 phase=45 tilt_x=1 "
        + "tilt_y=2 prior=l1 level=8 type_2=dirac fraction_2=0.01 angle_3=90 length_3=60 width_3=1 prior_3=linf "
        + "alpha_3=0.25 strength=1.5 volume spacing_x=1 spacing_y=2 spacing_z=4 boundary=periodic multiplicative "
        + "model=h1 offset=-100 keep_mean=false tolerance=0.001 max_iterations=77 threads=2 "
        + "memory_limit=1000000 slab_depth=9 slab_overlap=3 float noise components convergence";

    private static String canonical(String options) {
        return RequestWriter.write(RequestReader.read(options));
    }

    /** The order of keys is the library's, and means nothing. */
    private static void assertSameKeys(String expected, String actual) {
        assertEquals(new TreeSet<>(Arrays.asList(expected.split(" "))),
            new TreeSet<>(Arrays.asList(actual.split(" "))));
    }

    private static String pick(Random random, String[] parts, int most, String between) {
        return random.ints(random.nextInt(most + 1), 0, parts.length).mapToObj(i -> parts[i])
            .collect(Collectors.joining(between));
    }

    @Test
    void everyReleasedKeyReadsAndWritesInAnyLocale() {
        Locale usual = Locale.getDefault();
        try {
            for (String language : new String[] {"en", "de", "tr", "ar"}) {
                Locale.setDefault(Locale.forLanguageTag(language));
                assertSameKeys(EVERY_KEY, canonical(EVERY_KEY));
                assertSameKeys(EVERY_KEY, canonical(EVERY_KEY.toUpperCase(Locale.ROOT)));
            }
        } finally {
            Locale.setDefault(usual);
        }
        Options options = RequestReader.read(EVERY_KEY).options();
        assertEquals(0.01, options.filters().get(1).number("fraction"));
        assertEquals(-100, options.number("offset"));
    }

    @Test
    void theNoiseModelReadsAndWrites() {
        String line = "angle=0 length=60 width=8 bin=4 bin_along=2 shared mirror=xy alpha=2 dark=100 pedestal=2.5 "
            + "empty=104 padding=0 clip_low=1 clip_high=4095 angle_2=90 length_2=60 width_2=1 shared_2 clip_low_2=1";
        assertSameKeys(line, canonical(line));
        assertSameKeys("angle=90 length=60 width=1", canonical("shared=false dark=auto"));
        assertRefused("true or false", () -> RequestReader.read("shared=maybe"));
    }

    @Test
    void everyTypeReadsAndWrites() {
        String line = "type=shadow angle=270 length=90 width=2 fan=-7.5 bin=2 mirror=y alpha=0.04 "
            + "type_2=rings center_x_2=251.25 center_y_2=-3 length_2=40 width_2=1 prior_2=l1 "
            + "type_3=lines angle_3=0 gain_3 drift_3=0.5 period_3=12.5 level_3=1 "
            + "type_4=pickup angle_4=90 period_4=6.3 fan_4=1 angle_5=90 length_5=60 width_5=1 fan_5=3";
        assertSameKeys(line, canonical(line));
        assertSameKeys(line, RequestWriter.filters(new Request(
            Options.parse(RequestReader.read(line).options().format()), EnumSet.noneOf(Output.class))));
        assertEquals("type=rings length=Infinity width=0.7", canonical("type=Rings center_x=auto"));
        assertRefused("fan", () -> RequestReader.read("type=rings fan=2"));
        assertRefused("give a level", () -> RequestReader.read("type=lines alpha=2"));
    }

    @Test
    void everyKindAndParameterOfTheLibraryIsAKey() {
        for (Kind kind : Library.kinds()) {
            if (!kind.needsPixels) {
                Filter usual = Filter.of(kind.name);
                assertEquals(kind.name, usual.kind().name);
                String line = "type=" + kind.name + " " + kind.parameters.stream()
                    .map(each -> each.name + "=" + usual.text(each.name)).collect(Collectors.joining(" "));
                assertEquals(usual.values(), RequestReader.read(canonical(line)).options().filters().get(0).values());
            }
        }
        assertEquals("instrument=light_sheet", canonical("instrument=light_sheet"));
    }

    @Test
    void multiplicativeIsAutomaticUnlessItIsGiven() {
        String[][] cases = {{"", "auto"}, {"multiplicative", "true"}, {"multiplicative=false", "false"},
            {"multiplicative=0", "false"}, {"multiplicative=Auto", "auto"}};
        for (String[] both : cases) {
            assertEquals(both[1], RequestReader.read(canonical(both[0])).options().text("multiplicative"));
        }
        assertEquals("offset=0", canonical("offset=0"));
        assertEquals("", canonical("offset=auto"));
    }

    @Test
    void optionsAsPeopleTypeThemReadAlike() {
        for (String typed : new String[] {"width=0.5 volume noise", "  Width=0,5\tvolume=TRUE\r\nnoise=1 float=false ",
            "noise\u00a0volume=yes width_1=[0.5]", "type=Gabor width='.5' volume=[on] noise=1.0"}) {
            assertSameKeys("angle=90 length=60 width=0.5 volume noise", canonical(typed));
        }
        assertTrue(RequestReader.read("strength=2").options().detects());
        assertEquals("", canonical(null));
        assertEquals("detect=false", canonical("detect=false"));
    }

    @Test
    void mistakesAreReportedByName() {
        String[][] cases = {{"lenght=60", "\"lenght\"; did you mean length?"}, {"nosie", "did you mean noise?"},
            {"sigma_x=3", "unknown key \"sigma_x\""}, {"level=1 level=2", "level is given twice"},
            {"level=1 level_1=2", "the same key"}, {"level = 8", "without spaces"}, {"strength", "needs a value"},
            {"width=-1", "width is -1"}, {"level=1 alpha=2", "one weight"}, {"angle=1 angle_3=5", "filter 2"},
            {"angle_9999=1", "filter 1"}, {"type=dirac angle=3", "angle"}, {"type=fourier", "\"fourier\"; it must be"},
            {"kernel=[no such image]", "no such image"}, {"settings=[/no/such file]", "no such file"},
            {"settings=[a", "does not end"}, {"noise=maybe", "true or false"}, {"level=&gone", "&gone"},
            {"detect level=2", "together"}, {"angle=1 width_2=0", "filter 2: width is 0"}};
        for (String[] mistake : cases) {
            assertRefused(mistake[1], () -> RequestReader.read(mistake[0]));
        }
    }

    @Test
    void anyTextSurvivesAsAValue() {
        String[] parts = {"[", "]", "'", "\"", "\\", " ", "=", "&", "\n", "a", "level=3", "\u00e9", "<html>", "$1",
            "%s"};
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            String text = pick(random, parts, 6, "");
            Arguments arguments = new Arguments("first " + Arguments.pair("title", text) + " last=1");
            assertEquals(text, arguments.text("title", null));
            assertEquals("[first, last]", arguments.keys().toString());
        }
    }

    @Test
    void fuzzedOptionsAreRefusedOrWrittenBackExactly() {
        String[] valid = EVERY_KEY.split(" ");
        String[] damage = {"=", "[", "]", "'", " ", "_2", "_0", "_99999999999", "-", "e999", "NaN", ",", "\0", "&",
            "\ud800", "auto", " kernel=", " settings=", " type=", " detect"};
        Random random = new Random(2);
        int accepted = 0;
        for (int i = 0; i < 1200; i++) {
            StringBuilder text = new StringBuilder(pick(random, valid, 4, " "));
            text.insert(random.nextInt(text.length() + 1), pick(random, damage, 2, ""));
            Request request;
            try {
                request = RequestReader.read(text.toString());
            } catch (IllegalArgumentException e) {
                assertFalse(e.getMessage().isEmpty() || e instanceof NumberFormatException, text.toString());
                continue;
            }
            assertEquals(request.options().format(),
                RequestReader.read(RequestWriter.write(request)).options().format());
            accepted++;
        }
        assertTrue(accepted > 100 && accepted < 1100, "accepted " + accepted);
    }

    @Test
    void keysAreLaidOverASettingsFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("my [old] settings]'.txt");
        String typed = "\ufeffStrength: 2,5\r\nfilter: gabor\r\nangle: 10\r\nalpha: 3\r\n";
        Files.write(file, typed.getBytes(StandardCharsets.UTF_16LE));
        assertSameKeys("angle=10 length=60 width=1 level=4 type_2=dirac strength=2.5 volume",
            canonical(Arguments.pair("settings", file.toString()) + " level=4 type_2=dirac volume"));
        Files.write(file, "strength: 1\nstrenght: 2\n".getBytes(StandardCharsets.UTF_8));
        assertRefused("line 2", () -> RequestReader.read(Arguments.pair("settings", file.toString())));
    }

    @Test
    void aKernelWithoutATitleIsRecordedThroughAFile() {
        Options options = new Options().withOption("strength", 2)
            .withFilter(Filter.kernel(Pixels.of(2, 1, new double[] {0.1, 1})).withOption("level", 1));
        String line = RequestWriter.write(new Request(options, EnumSet.noneOf(Output.class)));
        assertEquals(options.format(), RequestReader.read(line).options().format());
    }
}
