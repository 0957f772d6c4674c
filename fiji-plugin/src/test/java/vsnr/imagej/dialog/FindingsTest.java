package vsnr.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.shaded;
import static vsnr.imagej.Images.striped;

import ij.IJ;
import ij.ImagePlus;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

class FindingsTest {
    private static Findings of(ImagePlus image, String options) {
        Source source = new Source(image, null);
        Request request = RequestReader.read(options);
        return new Findings(source, request, IntStream.range(0, source.channels())
            .mapToObj(c -> new Memo().judge(source, c, request.forChannel(c).options(), done -> { }))
            .collect(Collectors.toList()), 0);
    }

    private static void assertSays(String expected, Findings findings) {
        String said = findings.title() + ": " + String.join(" ", findings.sentences).replaceAll(" +", " ").trim();
        assertTrue(said.matches(expected), said);
    }

    @Test
    void filtersAreNamedOnceEachWithTheirModel() {
        ImagePlus image = striped(8, 1, 1, 1);
        assertSays("Stripes found: Found vertical .*, added to the image", of(image, ""));
        assertSays("Your filters: They remove stripes at 30\u00b0, horizontal full-length lines and white "
            + "noise, as a gain above 100", of(image, "angle=30 level=1 dark=100 angle_2=30 width_2=4 level_2=1 "
            + "angle_3=180 length_3=inf level_3=1 type_4=dirac level_4=1"));
        assertSays(".*, as a gain above 7", of(image, GIVEN + " multiplicative offset=-7"));
    }

    @Test
    void eachTypeIsSaidInPlainWords() {
        String[][] cases = {{"type=shadow angle=0 dark=100", "shadows from the left, as a gain above 100"},
            {"type=shadow angle=-90", "shadows from the bottom,.*"},
            {"type=shadow angle=140 fan=3", "a fan of shadows from the top right at 140\u00b0,.*"},
            {"type=shadow angle=180 sharp", "horizontal scars,.*"},
            {"fan=3", "a fan of vertical stripes,.*"},
            {"type=rings center_x=251.2 center_y=237.8", "rings around 251, 238, added to the image"},
            {"type=lines gain", "vertical line gains,.*"},
            {"type=lines angle=0 drift=1", "horizontal drifting lines,.*"},
            {"type=lines angle=30 period=9", "bars at 30\u00b0,.*"}, {"type=pickup", "pick-up along the rows,.*"}};
        for (String[] both : cases) {
            assertSays("Your filters: They remove " + both[1], of(striped(8, 1, 1, 1), both[0] + " level=1"));
        }
    }

    @Test
    void aGainHasOneName() {
        for (String options : new String[] {"", "multiplicative", "multiplicative=false"}) {
            assertSays("(?!.*multipl).* a gain.*", of(shaded(1), options));
        }
    }

    @Test
    void nothingFoundComesWithItsReason() {
        ImagePlus flat = IJ.createImage("flat", "8-bit white", 64, 64, 1);
        assertSays("No stripes found: No lines stand out.*OK leaves the image unchanged.*", of(flat, ""));
        assertSays(".*The Model tab limits the search.*", of(flat, "multiplicative"));

        ImagePlus faint = IJ.createImage("faint", "32-bit", 256, 256, 1);
        Random random = new Random(1);
        double[] columns = random.doubles(256, -0.12, 0.12).toArray();
        for (int i = 0; i < 256 * 256; i++) {
            double scene = Math.hypot(i % 256 - 128, i / 256 - 128) < 60 ? 5000 : 0;
            faint.getProcessor().setf(i, (float) (scene + columns[i % 256] + random.nextGaussian()));
        }
        Findings turnedDown = of(faint, "");
        assertSays("No stripes found: Lines at 90\u00b0 were seen, but [\\w ']+ OK leaves.*", turnedDown);
        assertEquals(90, RequestReader.read(turnedDown.remedy()).options().filters().get(0).number("angle"));
    }

    @Test
    void whatOkDoesIsSaidForEveryChannel() {
        assertSays("Not cleaned: OK changes channels 2 and 4, but not channels 1 and 3",
            of(striped(8, 4, 1, 1), GIVEN + " channel_1=off channel_3=[strength=0]"));
        assertSays(".*OK changes red and blue, but not green", of(striped(24, 1, 1, 1), GIVEN + " channel_2=off"));
    }
}
