package vsnr.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.HEIGHT;
import static vsnr.imagej.Images.WIDTH;
import static vsnr.imagej.Images.assertRefused;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.assertSamePlane;
import static vsnr.imagej.Images.striped;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.VirtualStack;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.plugin.ChannelSplitter;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import vsnr.Denoiser;
import vsnr.Options;
import vsnr.Pixels;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Request;

class ImageKindsTest {
    /** One call to the library on some planes of an image, counted from 1. */
    private static Pixels direct(ImagePlus image, Options options, int... planes) {
        Pixels input = Pixels.of(WIDTH, HEIGHT, IntStream.of(planes).mapToObj(image.getStack()::getPixels).toArray());
        Pixels result = input.blank(input.type());
        try (Denoiser denoiser = new Denoiser(options)) {
            denoiser.denoise(input, result);
        }
        return result;
    }

    private static void assertDirect(ImagePlus image, ImagePlus result, String options, int... planes) {
        Pixels expected = direct(image, RequestReader.read(options).options(), planes);
        for (int i = 0; i < planes.length; i++) {
            assertArrayEquals(new Object[] {expected.plane(i)}, new Object[] {result.getStack().getPixels(planes[i])});
            assertFalse(Arrays.deepEquals(new Object[] {expected.plane(i)},
                new Object[] {image.getStack().getPixels(planes[i])}), "nothing was removed");
        }
    }

    @Test
    void eachChannelOfAHyperstackIsJudgedOnce() {
        for (int bitDepth : new int[] {8, 16, 32}) {
            ImagePlus image = striped(bitDepth, 2, 3, 2);
            ImagePlus result = Vsnr.denoise(image);
            assertDirect(image, result, "", 1, 3, 5, 7, 9, 11);
            assertDirect(image, result, "", 2, 4, 6, 8, 10, 12);
            assertSamePixels(striped(bitDepth, 2, 3, 2), image);
        }
    }

    @Test
    void eachFrameIsAVolumeWithTheImagesSpacing() {
        ImagePlus image = striped(32, 2, 4, 2);
        image.getCalibration().pixelDepth = 3;
        assertDirect(image, Vsnr.denoise(image, GIVEN + " volume"), GIVEN + " volume spacing_z=3", 10, 12, 14, 16);
        assertDirect(image, Vsnr.denoise(image, GIVEN + " volume spacing_z=1"), GIVEN + " volume", 1, 3, 5, 7);
    }

    @Test
    void slabsUnderAMemoryLimitAreThoseOfTheLibrary() {
        ImagePlus image = striped(32, 1, 64, 1);
        String volume = "length=10 level=3 volume";
        for (String limit : new String[] {" memory_limit=[8 MB]", " slab_depth=20 multiplicative"}) {
            assertDirect(image, Vsnr.denoise(image, volume + limit), volume + limit,
                IntStream.rangeClosed(1, 64).toArray());
        }
        assertFalse(Arrays.deepEquals(Vsnr.denoise(image, volume).getStack().getImageArray(),
            Vsnr.denoise(image, volume + " memory_limit=8MB").getStack().getImageArray()), "the limit cut no slabs");
    }

    @Test
    void sharedStripesAreSolvedInTheLibrarysRunsThroughAllFrames() {
        ImagePlus image = striped(16, 2, 5, 2);
        for (String limit : new String[] {"", " slab_depth=4", " memory_limit=1MB"}) {
            String options = GIVEN + " shared dark=10 mirror=x width_2=4 bin_2=2 level_2=1" + limit;
            assertDirect(image, Vsnr.denoise(image, options), options, IntStream.rangeClosed(1, 10).map(n -> 2 * n)
                .toArray());
        }
    }

    @Test
    void theStampedSettingsCarryADetectedGainAndSharedStripes() {
        ImagePlus image = Images.shaded(10);
        ImagePlus result = Vsnr.denoise(image, "slab_depth=4");
        Options stamped = Options.parse(result.getProp("VSNR_settings"));
        assertEquals("true", stamped.filters().get(0).text("shared"));
        assertEquals(100, stamped.filters().get(0).number("dark"), 100);
        assertSamePixels(result, Vsnr.denoise(image, stamped));
        assertSamePixels(result, Vsnr.denoise(image, RequestWriter.write(new Request(stamped, new HashSet<>()))));
    }

    @Test
    void aGainThatIsCalledAddedIsWeighedAgain() {
        ImagePlus image = striped(32, 1, 3, 1);
        ImagePlus result = Vsnr.denoise(image, "angle=90 alpha=5 dark=10 multiplicative=false");
        assertSamePixels(Vsnr.denoise(image, "angle=90 multiplicative=false"), result);
        assertFalse(result.getProp("VSNR_settings").contains("dark"));
    }

    @Test
    void rgbIsThreeChannels() {
        ImagePlus image = striped(24, 1, 2, 1);
        ImagePlus[] bands = ChannelSplitter.split(striped(24, 1, 2, 1));
        ImagePlus[] cleaned = ChannelSplitter.split(Vsnr.denoise(image, GIVEN));
        ImagePlus[] floats = ChannelSplitter.split(Vsnr.denoise(image, GIVEN + " float"));
        for (int band = 0; band < 3; band++) {
            assertSamePixels(Vsnr.denoise(bands[band], GIVEN), cleaned[band]);
            assertSamePixels(Vsnr.denoise(bands[band], GIVEN + " float"), floats[band]);
        }
    }

    @Test
    void signedPixelsAreCleanedAtTheirTrueValues() {
        ImagePlus signed = striped(16, 1, 1, 1);
        signed.getProcessor().add(32768 - 100);
        signed.getCalibration().setSigned16BitCalibration();
        ImagePlus floats = new ImagePlus("floats", signed.getProcessor().convertToFloat());
        assertTrue(floats.getProcessor().getStats().min < 0);
        ImagePlus expected = Vsnr.denoise(floats, GIVEN);
        assertSamePixels(expected, Vsnr.denoise(signed, GIVEN + " float"));
        ImagePlus result = Vsnr.denoise(signed, GIVEN);
        assertTrue(result.getCalibration().isSigned16Bit());
        assertEquals(Math.rint(expected.getProcessor().getf(5, 5)), result.getProcessor().getPixelValue(5, 5));
    }

    @Test
    void aFloatResultHoldsCalibratedValues() {
        ImagePlus image = striped(16, 1, 1, 1);
        float raw = Vsnr.denoise(image, GIVEN + " float").getProcessor().getf(7);
        image.getCalibration().setFunction(Calibration.STRAIGHT_LINE, new double[] {10, 2}, "HU");
        ImagePlus result = Vsnr.denoise(image, GIVEN + " float");
        assertEquals(10 + 2 * raw, result.getProcessor().getf(7), 1e-4);
        assertEquals("HU", result.getCalibration().getValueUnit());
        assertTrue(Vsnr.denoise(image, GIVEN).getCalibration().calibrated());
    }

    @Test
    void aCompositeKeepsItsLooksAndMetadata() {
        CompositeImage image = new CompositeImage(striped(16, 2, 3, 1), IJ.COMPOSITE);
        LUT[] luts = {LUT.createLutFromColor(Color.magenta), LUT.createLutFromColor(Color.cyan)};
        luts[0].max = 200;
        luts[1].min = 30;
        luts[1].max = 300;
        image.setLuts(luts);
        image.setPosition(2, 3, 1);
        image.getCalibration().pixelWidth = 0.25;
        image.getCalibration().setUnit("micron");
        image.setProperty("Info", "objective = 40x");
        image.setProp("stain", "DAPI");
        image.setOverlay(new Overlay(new Roi(1, 2, 3, 4)));
        for (String options : new String[] {GIVEN, GIVEN + " float"}) {
            ImagePlus result = Vsnr.denoise(image, options);
            assertEquals("vsnr_image.tif", result.getTitle());
            assertArrayEquals(image.getDimensions(), result.getDimensions());
            assertEquals(image.getCurrentSlice(), result.getCurrentSlice());
            assertEquals(IJ.COMPOSITE, result.getCompositeMode());
            for (int c = 0; c < 2; c++) {
                assertArrayEquals(luts[c].getBytes(), result.getLuts()[c].getBytes());
                assertEquals(luts[c].min + " " + luts[c].max, result.getLuts()[c].min + " " + result.getLuts()[c].max);
            }
            assertTrue(image.getCalibration().equals(result.getCalibration()));
            assertEquals("plane 5", result.getStack().getSliceLabel(5));
            assertEquals("objective = 40x", result.getInfoProperty());
            assertEquals("DAPI", result.getProp("stain"));
            assertEquals(1, result.getOverlay().size());
        }
    }

    @Test
    void aPlainImageKeepsItsColoursAndContrast() {
        for (int bitDepth : new int[] {8, 16, 32}) {
            ImagePlus image = striped(bitDepth, 1, 2, 1);
            image.setLut(LUT.createLutFromColor(Color.green));
            image.setDisplayRange(40, 190);
            ImagePlus result = Vsnr.denoise(image, GIVEN);
            result.setSlice(2);
            assertArrayEquals(image.getLuts()[0].getBytes(), result.getLuts()[0].getBytes());
            assertEquals("40.0 190.0", result.getDisplayRangeMin() + " " + result.getDisplayRangeMax());
        }
    }

    @Test
    void annotationColoursAmongGreysStayAndDoNotSpeckleTheResult() {
        byte[][] table = new byte[3][256];
        IntStream.range(0, 3 * 256).forEach(i -> table[i / 256][i % 256] = (byte) i);
        IntStream.range(1, 25).forEach(i -> table[i % 3][10 * i - 1] = -1);
        ImagePlus image = striped(8, 1, 1, 1);
        image.setLut(new LUT(table[0], table[1], table[2]));
        ImagePlus result = Vsnr.denoise(image, GIVEN);
        int changed = 0;
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            int before = image.getProcessor().get(i);
            int after = result.getProcessor().get(i);
            assertTrue(before == after || before % 10 != 9 && after % 10 != 9, before + " became " + after);
            changed += before == after ? 0 : 1;
        }
        assertTrue(changed > WIDTH * HEIGHT / 2);
        assertTrue(Vsnr.denoise(image, GIVEN + " float").getProcessor().isDefaultLut());
    }

    @Test
    void theRecordedSettingsGiveTheResultAgain() {
        ImagePlus image = striped(16, 2, 2, 1);
        ImagePlus result = Vsnr.denoise(image, "strength=1.5");
        Options second = Options.parse(result.getProp("VSNR_settings_2"));
        assertFalse(second.detects());
        assertArrayEquals((short[]) direct(image, second, 4).plane(0), (short[]) result.getStack().getPixels(4));
    }

    @Test
    void anAreaSelectionLimitsTheChange() {
        ImagePlus image = striped(8, 1, 1, 1);
        Roi oval = new OvalRoi(-10, 8, 60, 50);
        image.setRoi(oval);
        ImageProcessor result = Vsnr.denoise(image, GIVEN).getProcessor();
        int[] changed = new int[2];
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            changed[oval.contains(i % WIDTH, i / WIDTH) ? 1 : 0] += result.get(i) == image.getProcessor().get(i) ? 0
                : 1;
        }
        assertEquals(0, changed[0]);
        assertTrue(changed[1] > 1500, "changed " + changed[1]);
    }

    @Test
    void thePartsAddUp() {
        ImagePlus image = striped(8, 1, 2, 1);
        Decomposition parts = Vsnr.decompose(image, RequestReader.read(GIVEN + " type_2=dirac level_2=0.02").options());
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            float noise = parts.noise().getStack().getProcessor(2).getf(i);
            assertEquals(image.getStack().getProcessor(2).getf(i),
                parts.image().getStack().getProcessor(2).getf(i) + noise, 1e-3);
            assertEquals(noise, parts.components().get(0).getStack().getProcessor(2).getf(i)
                + parts.components().get(1).getStack().getProcessor(2).getf(i), 1e-2);
        }
        assertNotEquals(0, parts.reports().get(0).iterations());
    }

    @Test
    void aCleanChannelComesBackUnchangedWithAMessage() {
        ImagePlus image = striped(32, 2, 1, 1);
        image.getStack().getProcessor(2).set(100);
        Decomposition parts = Vsnr.decompose(image, new Options());
        assertSamePlane(image.getStack().getProcessor(2), parts.image().getStack().getProcessor(2));
        assertEquals(0, parts.components().get(0).getStack().getProcessor(2).getStats().stdDev);
        assertTrue(parts.messages().stream().anyMatch(message -> message.matches("(?i)Channel 2: no stripes.*")),
            parts.messages().toString());
        assertTrue(Vsnr.detect(image, 2, new Options()).options().filters().isEmpty());
        assertEquals(90, Vsnr.detect(image, 1, new Options()).options().filters().get(0).number("angle"), 1);
    }

    @Test
    void manyThreadsOnOneImageGiveThePixelsOfOne() {
        ImagePlus image = striped(16, 2, 2, 1);
        ImagePlus expected = Vsnr.denoise(image, GIVEN);
        List<ImagePlus> results = IntStream.range(0, 16).parallel().mapToObj(i -> Vsnr.denoise(image, GIVEN))
            .collect(Collectors.toList());
        results.forEach(result -> assertSamePixels(expected, result));
    }

    @Test
    void whatCannotBeCleanedIsRefusedByName() {
        assertRefused("empty", () -> Vsnr.denoise(new ImagePlus()));
        assertRefused("empty", () -> Vsnr.denoise(null));
        assertRefused("channel is 2", () -> Vsnr.detect(striped(8, 1, 1, 1), 2, new Options()));
        assertRefused("VSNR Batch", () -> Vsnr.denoise(new ImagePlus("huge", new VirtualStack(1000, 1000, 1 << 20))));
        byte[][] palette = new byte[3][256];
        Random random = new Random(1);
        Arrays.stream(palette).forEach(random::nextBytes);
        ImagePlus indexed = striped(8, 1, 1, 1);
        indexed.setLut(new LUT(palette[0], palette[1], palette[2]));
        assertRefused("palette", () -> Vsnr.denoise(indexed, GIVEN));
    }
}
