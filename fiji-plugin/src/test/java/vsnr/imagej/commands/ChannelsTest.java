package vsnr.imagej.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.assertRefused;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.assertSamePlane;
import static vsnr.imagej.Images.striped;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vsnr.imagej.Vsnr;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.SettingsFiles;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.macro.RequestWriter;

class ChannelsTest {
    @Test
    void eachChannelGetsWhatItsOwnKeysWouldGiveTheWholeImage() {
        ImagePlus image = striped(16, 4, 2, 1);
        ImagePlus result = Vsnr.denoise(image, GIVEN + " boundary=periodic channel_2=off channel_3=[strength=0.1] "
            + "channel_4=[detect boundary=open]");
        ImagePlus[] expected = {Vsnr.denoise(image, GIVEN + " boundary=periodic"), image,
            Vsnr.denoise(image, GIVEN + " boundary=periodic strength=0.1"), Vsnr.denoise(image)};
        for (int n = 1; n <= 8; n++) {
            assertSamePlane(expected[(n - 1) % 4].getStack().getProcessor(n), result.getStack().getProcessor(n));
        }
        assertRefused("settings for channel 5, but the image has 4", () -> Vsnr.denoise(image, "channel_5=off"));
        assertRefused("channel_2: width is -1", () -> Vsnr.denoise(image, "channel_2=[width=-1]"));
    }

    @Test
    void oneFileHoldsEveryChannelAndSoDoesAResult(@TempDir Path folder) throws IOException {
        ImagePlus image = striped(16, 2, 2, 1);
        ImagePlus result = Vsnr.denoise(image, "channel_2=[strength=3]");
        Path saved = folder.resolve("result.tif");
        ImageFiles.save(result, saved);
        Path text = folder.resolve("settings.txt");
        SettingsFiles.write(text, SettingsFiles.readChannels(saved));
        for (Path file : new Path[] {saved, text}) {
            String settings = Arguments.pair("settings", file.toString());
            assertSamePixels(result, Vsnr.denoise(image, settings));
            assertSamePixels(image, Vsnr.denoise(image, settings + " strength=0"));
            assertRefused("for 2 channels", () -> Vsnr.denoise(striped(16, 3, 1, 1), settings));
            assertRefused("channel 2", () -> Vsnr.denoise(striped(16, 1, 1, 1), settings));
        }
    }

    @Test
    void theKeysOfChannelsAreWrittenAsTheyWereRead() {
        for (String options : new String[] {"strength=2 channel_1=off channel_3=[strength=1]",
            "multiplicative channel_2=[angle=0 length=9 width=1 type_2=dirac multiplicative=auto] float",
            "type=dirac channel_2=detect"}) {
            assertEquals(options, RequestWriter.write(RequestReader.read(options)));
        }
    }

    @Test
    void theSliceOnDisplayIsCleanedInPlaceAsItWouldBeWithTheRest() {
        for (ImagePlus image : new ImagePlus[] {striped(16, 2, 3, 1), striped(24, 1, 4, 1)}) {
            ImagePlus original = image.duplicate();
            ImagePlus whole = Vsnr.denoise(image);
            image.setSlice(4);
            assertTrue(new Headless(new Denoise(), image, "slice").opened.isEmpty());
            for (int n = 1; n <= image.getStackSize(); n++) {
                assertSamePlane((n == 4 ? whole : original).getStack().getProcessor(n),
                    image.getStack().getProcessor(n));
            }
            assertTrue(new Headless(new Denoise(), image, "slice float").error.contains("cannot go with float"));
        }
    }
}
