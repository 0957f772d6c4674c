package vsnr.imagej.commands;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.HEIGHT;
import static vsnr.imagej.Images.WIDTH;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.assertSamePlane;
import static vsnr.imagej.Images.striped;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileSaver;
import ij.plugin.FolderOpener;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vsnr.imagej.Vsnr;
import vsnr.imagej.macro.Arguments;

class BatchTest {
    private Path input;
    private Path output;

    @BeforeEach
    void makeFolders(@TempDir Path folder) throws IOException {
        input = Files.createDirectory(folder.resolve("raw [day 1]"));
        output = folder.resolve("clean]");
    }

    private Headless batch(ImagePlus image, String options) {
        return new Headless(new Batch(), image, (image == null ? Arguments.pair("input", input.toString()) : "") + " "
            + Arguments.pair("output", output.toString()) + " " + options);
    }

    private void assertAccount(String expected, Headless run) {
        assertNull(run.error);
        assertTrue(run.log.contains("VSNR Batch: " + expected), run.log);
    }

    private String written() {
        String[] names = output.toFile().list();
        Arrays.sort(names);
        return String.join(" ", names);
    }

    private ImagePlus result(String name) {
        return IJ.openImage(output.resolve(name).toString());
    }

    private void save(ImagePlus image, String name) {
        assertTrue(new FileSaver(image).saveAsTiff(input.resolve(name).toString()));
    }

    private void savePlanes(ImagePlus stack) {
        for (int n = 1; n <= stack.getStackSize(); n++) {
            ImagePlus plane = new ImagePlus("plane", stack.getStack().getProcessor(n));
            plane.setProperty("Info", "dwell = " + n);
            save(plane, "z" + n + ".tif");
        }
    }

    private void cutShort(String name) throws IOException {
        byte[] whole = Files.readAllBytes(input.resolve(name));
        Files.write(input.resolve(name), Arrays.copyOf(whole, whole.length - 200));
    }

    private static ImagePlus virtual(ImagePlus stack, IntConsumer onRead) {
        VirtualStack planes = new VirtualStack(WIDTH, HEIGHT, stack.getStackSize()) {
            @Override
            public ImageProcessor getProcessor(int n) {
                onRead.accept(n);
                return stack.getStack().getProcessor(n).duplicate();
            }
        };
        planes.setBitDepth(stack.getBitDepth());
        return new ImagePlus("run/1.tif", planes);
    }

    @Test
    void eachFileIsCleanedAndBadOnesAreListed() throws IOException {
        CompositeImage hyperstack = new CompositeImage(striped(16, 2, 3, 2), IJ.COMPOSITE);
        LUT magenta = LUT.createLutFromColor(Color.magenta);
        magenta.max = 222;
        hyperstack.setChannelLut(magenta, 2);
        hyperstack.getCalibration().pixelDepth = 0.5;
        hyperstack.getCalibration().setUnit("nm");
        save(hyperstack, "a.tif");
        new FileSaver(striped(24, 1, 1, 1)).saveAsPng(input.resolve("a.png").toString());
        save(striped(8, 1, 1, 1), "b cut.tif");
        cutShort("b cut.tif");
        Files.write(input.resolve("c text.TIF"), Arrays.asList("not an image"));
        Files.write(input.resolve("d empty.png"), new byte[0]);
        Files.write(input.resolve("notes.txt"), new byte[1]);
        Files.write(input.resolve("._a.tif"), new byte[1]);
        save(striped(24, 1, 2, 1), "e.tiff");

        Headless run = batch(null, "");
        assertAccount("3 written, 0 already done, 3 not done", run);
        assertTrue(run.log.matches("(?s).*b cut.tif: it is cut short.*c text.TIF: it is not a TIFF.*d empty.png.*"),
            run.log);
        assertEquals("a.png.tif a.tif e.tiff", written());
        assertSamePixels(Vsnr.denoise(striped(24, 1, 1, 1)), result("a.png.tif"));
        assertSamePixels(Vsnr.denoise(striped(24, 1, 2, 1)), result("e.tiff"));
        ImagePlus saved = result("a.tif");
        assertSamePixels(Vsnr.denoise(hyperstack), saved);
        assertArrayEquals(hyperstack.getDimensions(), saved.getDimensions());
        assertArrayEquals(magenta.getBytes(), saved.getLuts()[1].getBytes());
        assertEquals(222, saved.getLuts()[1].max);
        assertEquals(0.5, saved.getCalibration().pixelDepth);
        assertEquals("plane 7", saved.getStack().getSliceLabel(7));
        assertTrue(saved.getProp("VSNR_settings_2").matches("(?s).*\nfilter: .*\n(alpha|level): .*"));
    }

    @Test
    void withoutBioFormatsAMicroscopesFileIsListed() throws IOException {
        Files.write(input.resolve("a.czi"), new byte[9]);
        Headless run = batch(null, "");
        assertAccount("0 written, 0 already done, 1 not done", run);
        assertTrue(run.log.matches("(?s).*a.czi: .*Bio-Formats.* is not installed.*"), run.log);
    }

    @Test
    void nothingIsOverwrittenUnasked() throws IOException {
        savePlanes(striped(8, 1, 2, 1));
        Files.createDirectory(output);
        Files.write(output.resolve("z1.tif"), new byte[] {42});
        assertAccount("1 written, 0 already done, 1 not done", batch(null, GIVEN));
        assertArrayEquals(new byte[] {42}, Files.readAllBytes(output.resolve("z1.tif")));
        assertAccount("0 written, 1 already done, 1 not done", batch(null, GIVEN));
        assertAccount("0 written, 0 already done, 2 not done", batch(null, GIVEN + " strength=2"));
        assertAccount("2 written", batch(null, GIVEN + " overwrite"));
        save(striped(16, 1, 1, 1), "z2.tif");
        assertAccount("0 written, 1 already done, 1 not done", batch(null, GIVEN));
        output = input.resolve(".");
        assertTrue(batch(null, GIVEN + " overwrite").error.contains("input folder"));
    }

    @Test
    void planesAreJudgedTogetherInNumericOrderAndKeepTheirOwnMetadata() {
        ImagePlus stack = striped(16, 1, 12, 1);
        savePlanes(stack);
        for (String options : new String[] {"", GIVEN + " volume slab_depth=4 float"}) {
            assertAccount("12 written", batch(null, options + " stack overwrite"));
            ImagePlus expected = Vsnr.denoise(stack, options);
            for (int n = 1; n <= 12; n++) {
                assertSamePlane(expected.getStack().getProcessor(n), result("z" + n + ".tif").getProcessor());
                assertEquals("dwell = " + n, result("z" + n + ".tif").getInfoProperty());
            }
        }
    }

    @Test
    void aControlIsNotJudgedWithItsNeighbourUnlessTheyAreCalledOneStack() {
        ImagePlus planes = striped(16, 1, 2, 1);
        save(new ImagePlus("", planes.getStack().getProcessor(1)), "control.tif");
        save(new ImagePlus("", planes.getStack().getProcessor(2)), "treated.tif");
        assertAccount("2 written", batch(null, "stack"));
        assertSamePixels(Vsnr.denoise(IJ.openImage(input.resolve("treated.tif").toString())), result("treated.tif"));
        assertAccount("2 written", batch(null, "one_stack overwrite"));
        assertSamePlane(Vsnr.denoise(planes).getStack().getProcessor(2), result("treated.tif").getProcessor());
    }

    @Test
    void aResultServesAsItsOwnSettingsFile() {
        save(striped(16, 1, 2, 1), "a.tif");
        assertAccount("1 written", batch(null, GIVEN + " strength=0.5"));
        ImagePlus first = result("a.tif");
        String settings = Arguments.pair("settings", output.resolve("a.tif").toString());
        output = output.resolve("again");
        assertAccount("1 written", batch(null, settings));
        assertSamePixels(first, result("a.tif"));
        assertTrue(batch(null, Arguments.pair("settings", input.resolve("a.tif").toString())).error
            .contains("records no settings"));
    }

    @Test
    void aStackOfOneReadableFileKeepsItsName() throws IOException {
        savePlanes(striped(8, 1, 2, 1));
        cutShort("z1.tif");
        assertAccount("1 written, 0 already done, 1 not done", batch(null, GIVEN + " stack"));
        assertEquals("z2.tif", written());
        // A bad file keeps its place, so it shifts no other plane and is never left out of a whole stack.
        assertAccount("1 written, 0 already done, 1 not done", batch(null, GIVEN + " stack results=planes"));
        assertTrue(batch(null, GIVEN + " stack results=hyperstack").error.contains("z1.tif"));
        assertEquals("raw [day 1]_z0002.tif z2.tif", written());
    }

    @Test
    void aVirtualHyperstackGivesAFileForEachPosition() {
        ImagePlus stack = striped(16, 2, 2, 2);
        ImagePlus image = virtual(stack, n -> { });
        image.setDimensions(2, 2, 2);
        assertAccount("4 written", batch(new CompositeImage(image, IJ.COLOR), GIVEN + " volume"));
        ImagePlus last = result("run_1_0004.tif");
        assertEquals(2, last.getNChannels());
        assertSamePlane(Vsnr.denoise(stack, GIVEN + " volume").getStack().getProcessor(8),
            last.getStack().getProcessor(2));
    }

    @Test
    void aBadPlaneOfAnImageSequenceIsNeverTakenForData() throws IOException {
        savePlanes(striped(8, 1, 4, 1));
        ImagePlus sequence = FolderOpener.open(input.toString(), "virtual");
        Files.delete(input.resolve("z2.tif"));
        save(striped(16, 1, 1, 1), "z4.tif");
        assertTrue(new Headless(new Denoise(), sequence, GIVEN).error.contains("z2.tif"));
        for (String mode : new String[] {"", " volume"}) {
            assertAccount("2 written, 0 already done, 2 not done", batch(sequence, GIVEN + " overwrite" + mode));
            assertEquals("z1.tif z3.tif", written());
        }
    }

    @Test
    void aVirtualStackIsReadAsItIsWrittenAndResumesAfterEscape() throws IOException {
        ImagePlus stack = striped(32, 1, 5, 1);
        batch(virtual(stack, n -> {
            if (n == 4) {
                IJ.setKeyDown(KeyEvent.VK_ESCAPE);
            }
        }), GIVEN);
        assertEquals("run_1_0001.tif run_1_0002.tif run_1_0003.tif", written());
        Files.write(output.resolve(".vsnr-killed.part"), new byte[9]);

        StringBuilder read = new StringBuilder();
        ImagePlus again = virtual(stack, read::append);
        read.setLength(0);
        assertAccount("2 written, 3 already done, 0 not done", batch(again, GIVEN));
        // A plane that is done is only compared. The others are read to be solved, and to be marked.
        assertEquals("1234455", read.toString());
        assertEquals(5, output.toFile().list().length);
        assertSamePlane(Vsnr.denoise(stack, GIVEN).getStack().getProcessor(5), result("run_1_0005.tif").getProcessor());
    }

    @Test
    void sharedStripesGiveTheStacksPixelsFromFilesAndAfterResuming() throws IOException {
        ImagePlus stack = striped(16, 1, 7, 1);
        String options = GIVEN + " shared slab_depth=3";
        ImagePlus expected = Vsnr.denoise(stack, options);
        savePlanes(stack);
        assertAccount("7 written", batch(null, options + " stack"));
        Files.delete(output.resolve("z5.tif"));
        Files.delete(output.resolve("z7.tif"));
        assertAccount("2 written, 5 already done", batch(null, options + " stack"));
        assertAccount("7 written", batch(virtual(stack, n -> { }), options));
        for (int n = 1; n <= 7; n++) {
            assertSamePlane(expected.getStack().getProcessor(n), result("z" + n + ".tif").getProcessor());
            assertSamePlane(expected.getStack().getProcessor(n), result("run_1_000" + n + ".tif").getProcessor());
        }
    }

    @Test
    void aStackInMemoryIsKnownByItsPixels() {
        for (int bits : new int[] {8, 16, 24, 32}) {
            assertAccount("2 written", batch(striped(bits, 1, 2, 1), GIVEN + " overwrite"));
            ImagePlus reopened = striped(bits, 1, 2, 1);
            assertAccount("0 written, 2 already done, 0 not done", batch(reopened, GIVEN));
            ImageProcessor last = reopened.getStack().getProcessor(2);
            last.set(WIDTH * HEIGHT - 1, last.get(WIDTH * HEIGHT - 1) ^ 1);
            assertAccount("0 written, 0 already done, 2 not done", batch(reopened, GIVEN));
        }
    }

    @Test
    void aResultThatCannotBeWrittenEndsTheRunAndLeavesNoPart() throws IOException {
        savePlanes(striped(8, 1, 2, 1));
        Files.createDirectories(output.resolve("z1.tif").resolve("in the way"));
        assertTrue(batch(null, GIVEN + " overwrite").error.contains("cannot write"));
        assertEquals("z1.tif", written());
    }
}
