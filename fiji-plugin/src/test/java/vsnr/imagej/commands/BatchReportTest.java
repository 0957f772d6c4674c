package vsnr.imagej.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.striped;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vsnr.imagej.Vsnr;
import vsnr.imagej.macro.Arguments;

/** A batch that can be checked, and a result that can be made again. */
class BatchReportTest {
    private Path input;
    private Path output;

    @BeforeEach
    void makeFolders(@TempDir Path folder) throws IOException {
        input = Files.createDirectory(folder.resolve("raw"));
        output = folder.resolve("clean");
    }

    private String batch(String options) {
        Headless run = new Headless(new Batch(), null, Arguments.pair("input", input.toString()) + " "
            + Arguments.pair("output", output.toString()) + " " + options);
        assertNull(run.error);
        return run.log;
    }

    private void save(ImagePlus image, String name) {
        assertTrue(new FileSaver(image).saveAsTiff(input.resolve(name).toString()));
    }

    private List<String> rows() throws IOException {
        List<String> lines = Files.readAllLines(output.resolve("vsnr-report.csv"));
        return lines.subList(1, lines.size());
    }

    @Test
    void theReportHasEveryChannelOfThisRunAndOfEarlierOnes() throws IOException {
        save(striped(16, 2, 3, 1), "=a & b 100%.tif");
        Files.write(input.resolve("broken.tif"), new byte[9]);
        assertTrue(batch("report").contains("failed: 1; see "));
        assertEquals(3, rows().size());
        assertTrue(rows().get(0).startsWith("\"broken.tif\",\"\",failed,"), rows().get(0));
        assertTrue(rows().get(1).matches("\"'=a & b 100%.tif\",\"Channel \\d\",cleaned,3,[\\d.]+,.*"), rows().get(1));

        save(striped(8, 1, 1, 1), "broken.tif");
        assertTrue(batch("report").contains("images cleaned: 2, unchanged: 0, doubtful: 0, failed: 0"));
        String page = new String(Files.readAllBytes(output.resolve("vsnr-report.html")), StandardCharsets.UTF_8);
        assertTrue(page.contains("=a &amp; b 100%.tif"));
        assertEquals(9, page.split("<img ").length - 1);
        assertEquals(2, page.split("<polyline class=after").length - 1);
    }

    @Test
    void resultsOfARunWithoutAReportAreSaidToBeMissing() throws IOException {
        save(striped(8, 1, 1, 1), "a.tif");
        batch("");
        assertFalse(Files.exists(output.resolve("vsnr-report.html")));
        assertTrue(batch("report").contains("The report lacks 1 "));
        assertFalse(batch("report overwrite").contains("lacks"));
        assertEquals(1, rows().size());
    }

    @Test
    void settingsWithoutAFilterAreToldOfStripes() {
        save(striped(16, 2, 1, 1), "a.tif");
        assertTrue(batch("detect=false").contains("The settings have no filter"));
        assertFalse(batch("channel_2=off overwrite").contains("no filter"));
    }

    @Test
    void aResultOfTwoChannelsIsMadeAgainFromItsRawFile() {
        save(striped(16, 2, 3, 1), "a.tif");
        batch("channel_2=[strength=2]");
        Path first = output.resolve("a.tif");
        ImagePlus result = IJ.openImage(first.toString());
        assertNotEquals(result.getProp("VSNR_settings"), result.getProp("VSNR_settings_2"));
        String settings = Arguments.pair("settings", first.toString());
        assertSamePixels(result, Vsnr.denoise(IJ.openImage(input.resolve("a.tif").toString()), settings));
        output = output.resolveSibling("again");
        batch(settings);
        assertSamePixels(result, IJ.openImage(output.resolve("a.tif").toString()));
    }
}
