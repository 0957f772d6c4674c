package vsnr.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.shaded;
import static vsnr.imagej.Images.striped;

import ij.IJ;
import ij.ImagePlus;
import java.util.Collections;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import vsnr.Finding;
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
            .collect(Collectors.toList()), 0, Collections.emptyList());
    }

    private static void assertSays(String expected, Findings findings) {
        String said = findings.title() + ": " + String.join(" ", findings.sentences).replaceAll(" +", " ").trim();
        assertTrue(said.matches(expected), said);
    }

    @Test
    void filtersAreSaidInTheLibrarysWords() {
        ImagePlus image = striped(8, 1, 1, 1);
        assertSays("Stripes found: .* down the columns.*", of(image, ""));
        assertSays("Your filters: Shadows .*from the left.* White noise.*",
            of(image, "type=shadow angle=0 level=1 type_2=dirac level_2=1"));
    }

    @Test
    void theSentenceIsAboutTheSliceOnScreen() {
        ImagePlus image = striped(8, 1, 3, 1);
        String[] said = {"Stripes that run[\\w ,]* wide", "White noise", "This slice is left as it is."};
        for (int n = 1; n <= said.length; n++) {
            image.setSlice(n);
            assertSays("Your filters: " + said[n - 1],
                of(image, "level=1 last_plane=0 type_2=dirac level_2=1 first_plane_2=1 last_plane_2=1"));
        }
    }

    @Test
    void aGainComesWithTheWayBack() {
        Finding gain = of(shaded(1), "").offers.get(0);
        assertEquals("taken_for_gain", gain.code);
        assertEquals(100, gain.values.get("dark"), 100);
        assertEquals("false", gain.remedy.text("multiplicative"));
    }

    @Test
    void nothingFoundComesWithItsReason() {
        ImagePlus flat = IJ.createImage("flat", "8-bit white", 64, 64, 1);
        assertSays("No stripes found: OK leaves the image unchanged.*", of(flat, ""));

        ImagePlus faint = IJ.createImage("faint", "32-bit", 256, 256, 1);
        Random random = new Random(1);
        double[] columns = random.doubles(256, -0.2, 0.2).toArray();
        for (int i = 0; i < 256 * 256; i++) {
            double scene = Math.hypot(i % 256 - 128, i / 256 - 128) < 60 ? 5000 : 0;
            faint.getProcessor().setf(i, (float) (scene + columns[i % 256] + random.nextGaussian()));
        }
        Findings turnedDown = of(faint, "");
        assertSays("No stripes found: Lines at 90\u00b0 were seen, but [\\w ']+\\. OK leaves.*", turnedDown);
        assertEquals(90, turnedDown.offers.get(0).remedy.filters().get(0).number("angle"));
    }

    @Test
    void whatOkDoesIsSaidForEveryChannel() {
        assertSays("Not cleaned: OK changes channels 2 and 4, but not channels 1 and 3",
            of(striped(8, 4, 1, 1), GIVEN + " channel_1=off channel_3=[strength=0]"));
        assertSays(".*OK changes red and blue, but not green", of(striped(24, 1, 1, 1), GIVEN + " channel_2=off"));
    }
}
