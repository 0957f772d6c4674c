package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.TiffEncoder;
import ij.process.Blitter;
import ij.process.ImageProcessor;
import java.awt.EventQueue;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import loci.formats.ImageReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** VSNR Batch, from macros, on folders as instruments leave them. */
class ExperimentTest extends RunningImageJ {
    private Path input;
    private Path output;

    @BeforeEach
    void makeFolders(@TempDir Path folder) throws IOException {
        input = Files.createDirectory(folder.resolve("raw"));
        output = folder.resolve("clean");
    }

    private String batch(String options) throws Exception {
        clearLog();
        return errorOf("a = " + quoted(String.valueOf(input)) + "; b = " + quoted(output) + "; run('VSNR Batch...', "
            + quoted((input == null ? "" : "input=&a ") + "output=&b " + options) + ");", "");
    }

    private void assertAccount(String expected, String options) throws Exception {
        assertNull(batch(options));
        assertTrue(IJ.getLog().contains("VSNR Batch: " + expected), IJ.getLog());
    }

    private String written() throws IOException {
        try (Stream<Path> files = Files.walk(output)) {
            return files.filter(Files::isRegularFile).map(file -> output.relativize(file).toString().replace('\\', '/'))
                .sorted().collect(Collectors.joining(" "));
        }
    }

    private ImagePlus result(String name) {
        return IJ.openImage(output.resolve(name).toString());
    }

    private static Path layout(String name) {
        String data = System.getenv("VSNR_TEST_DATA");
        assumeTrue(data != null && !data.isEmpty(), "VSNR_TEST_DATA is not set");
        return Paths.get(data, "layouts", name);
    }

    private void saveOme(ImagePlus stack, String name, String images) throws IOException {
        FileInfo info = stack.getFileInfo();
        info.description = "<?xml version='1.0'?><OME xmlns='http://www.openmicroscopy.org/Schemas/OME/2016-06'>"
            + images + "</OME>\0";
        try (OutputStream out = Files.newOutputStream(input.resolve(name))) {
            new TiffEncoder(info).write(out);
        }
    }

    @Test
    void anOmeTiffKeepsItsAxesScaleAndCleanChannel() throws Exception {
        for (String name : new String[] {"two_channels.ome.tif", "micromanager_MMStack_Pos0.ome.tif"}) {
            Files.copy(layout(name), input.resolve(name));
        }
        assertAccount("2 written", "");
        ImagePlus raw = IJ.openImage(layout("two_channels.ome.tif").toString());
        ImagePlus clean = result("two_channels.ome.tif");
        assertArrayEquals(new int[] {128, 96, 2, 6, 1}, clean.getDimensions());
        assertEquals(1.6, clean.getCalibration().pixelWidth, 1e-5);
        assertEquals(5, clean.getCalibration().pixelDepth);
        for (int n = 1; n <= 12; n++) {
            assertEquals(n % 2 == 0, Objects.deepEquals(raw.getStack().getPixels(n), clean.getStack().getPixels(n)));
        }
        assertEquals(0.5, result("micromanager_MMStack_Pos0.ome.tif").getCalibration().pixelWidth, 1e-5);
        show(raw);
        denoise(raw, GIVEN);
        assertTrue(IJ.getLog().contains("2 channels, which ImageJ opened as slices"), IJ.getLog());
    }

    @Test
    void theFilesOfAnOmeSetAreOneHyperstack() throws Exception {
        input = layout("ultramicroscope");
        assertAccount("12 written", "stack");
        assertAccount("1 written", "stack results=hyperstack");
        ImagePlus whole = result("ultramicroscope.tif");
        assertArrayEquals(new int[] {128, 96, 2, 6, 1}, whole.getDimensions());
        for (int c = 0; c < 2; c++) {
            String name = "12-00-00_brain_UltraII_C0" + c + "_xyz-Table Z0003.ome.tif";
            assertEquals(c == 1, samePixels(IJ.openImage(input.resolve(name).toString()), result(name)));
            assertTrue(samePixels(new ImagePlus("", whole.getStack().getProcessor(7 + c)), result(name)));
            assertEquals(5, result(name).getCalibration().pixelDepth);
        }
    }

    @Test
    void omePlanesAreFoundInAnyOrderAndSeriesAndBadMetadataAreNamed() throws Exception {
        ImagePlus pages = striped("cells.tif", 7);
        String image = "<Image><Pixels DimensionOrder='XYTZC' SizeC='%d' SizeZ='1' SizeT='%d' PhysicalSizeX='40' "
            + "PhysicalSizeXUnit='nm' PhysicalSizeZ='0.2' TimeIncrement='3'><TiffData IFD='%d' PlaneCount='%d'>"
            + "<UUID FileName='renamed since.ome.tif'>urn:uuid:1</UUID></TiffData></Pixels></Image>";
        saveOme(pages, "a.ome.tif", String.format(image + image, 1, 1, 0, 1, 2, 3, 1, 6));
        saveOme(pages, "b.ome.tif", String.format(image, 2, 4, 0, 8));
        saveOme(pages, "c.ome.tif", "<Image>");
        assertAccount("2 written, 0 already done, 2 not done", "detect=false");
        assertTrue(IJ.getLog().matches("(?s).*b.ome.tif: its 7 pages are not.*c.ome.tif: its OME metadata are dam.*"));
        assertEquals("a_s01.tif a_s02.tif", written());
        ImagePlus second = result("a_s02.tif");
        assertArrayEquals(new int[] {WIDTH, HEIGHT, 2, 1, 3}, second.getDimensions());
        assertArrayEquals((short[]) pages.getStack().getPixels(6), (short[]) second.getStack().getPixels(4));
        assertEquals("nm 200 3", String.format("%s %.0f %.0f", second.getCalibration().getUnit(),
            second.getCalibration().pixelDepth, second.getCalibration().frameInterval));
    }

    @Test
    void aPositionWithoutItsMasterKeepsItsAxesAndAFileWithoutAnyIsRefused() throws Exception {
        String name = "1.4compatTest_3_MMStack_1-Pos_001_000.ome.tif";
        Path master = Files.createDirectory(input.resolve("whole"));
        for (Path file : new Path[] {input.resolve(name), master.resolve(name),
            master.resolve(name.replace("001_", "000_"))}) {
            try (InputStream in = new GZIPInputStream(Files.newInputStream(
                layout("micromanager_positions/" + file.getFileName() + ".gz")))) {
                Files.copy(in, file);
            }
        }
        Files.copy(layout("companion/raw_c0.ome.tif"), input.resolve("c0.ome.tif"));
        assertAccount("3 written, 0 already done, 1 not done", GIVEN + " recursive");
        assertTrue(IJ.getLog().matches("(?s).*set.companion.ome, which is missing.*would mix its.*"), IJ.getLog());
        assertArrayEquals(new int[] {64, 64, 2, 2, 2}, result(name).getDimensions());
        assertTrue(samePixels(result("whole/" + name), result(name)));
    }

    @Test
    void eachViewIsASeriesAndSelectionsAreNoImage() throws Exception {
        int area = ImageReader.WIDTH * ImageReader.HEIGHT;
        ByteBuffer bytes = ByteBuffer.allocate(100 + 7 * area).put(ImageReader.MAGIC.getBytes("US-ASCII"));
        bytes.put((byte) 1);
        IntStream.range(0, 7 * area).forEach(i -> bytes.put((byte) (i / area + 1)));
        Files.write(input.resolve("views.czi"), bytes.array());
        for (String name : new String[] {"RoiSet.zip/0010-0020.roi", "images.zip/a.odd"}) {
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(input.resolve(name).getParent()))) {
                zip.putNextEntry(new ZipEntry(name.split("/")[1]));
            }
        }
        assertAccount("3 written, 0 already done, 1 not done", "volume");
        assertTrue(IJ.getLog().contains("images.zip") && !IJ.getLog().contains("RoiSet"), IJ.getLog());
        for (int view = 0; view < 2; view++) {
            ImagePlus image = result("views_s0" + (view + 1) + ".tif");
            assertArrayEquals(new int[] {ImageReader.WIDTH, ImageReader.HEIGHT, 1, 3, 1}, image.getDimensions());
            assertEquals(3 * view + 1, image.getStatistics().mean);
        }
    }

    @Test
    void subfoldersAreMirroredAndNeverWrittenInto() throws Exception {
        ImagePlus planes = striped("cells.tif", 2);
        for (String tile : new String[] {"raw", "488/tile"}) {
            Path folder = Files.createDirectories(input.resolve(tile));
            for (int n = 1; n <= 2; n++) {
                IJ.saveAsTiff(new ImagePlus("", planes.getStack().getProcessor(n)), folder + "/" + n + ".tif");
            }
        }
        assertTrue(batch(GIVEN).contains("recursive"));
        output = input.getParent();
        assertTrue(batch(GIVEN + " recursive overwrite").contains("keep"));
        output = input.resolve("clean");
        assertAccount("4 written", GIVEN + " recursive keep_out=[10, 20, 30, 40]");
        assertAccount("0 written, 4 already done, 0 not", GIVEN + " recursive keep_out=[10 20 30 40]");
        assertAccount("2 written", GIVEN + " recursive stack results=hyperstack");
        assertEquals("488/tile/1.tif 488/tile/2.tif 488/tile/tile.tif raw/1.tif raw/2.tif raw/raw.tif", written());
        ImageProcessor change = result("raw/1.tif").getProcessor();
        change.copyBits(planes.getProcessor(), 0, 0, Blitter.DIFFERENCE);
        assertTrue(change.getStats().mean > 50);
        change.setRoi(10, 20, 30, 40);
        assertEquals(0, change.getStats().max);
        assertAccount("0 written, 0 already done, 4 not", "recursive overwrite keep_out=[top 999]");
    }

    @Test
    void inputsThatAgreeInAllButTheirPixelsAreNotTakenForEachOther() throws Exception {
        ImagePlus pages = striped("cells.tif", 8);
        Path file = input.resolve("a.tif");
        for (int n = 1; n <= 2; n++) {
            IJ.saveAsTiff(new ImagePlus("", pages.getStack().getProcessor(n)), file.toString());
            Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            assertAccount(n == 1 ? "1 written" : "0 written, 0 already done, 1 not done", GIVEN);
        }
        input = null;
        String[] accounts = {"4 written", "0 written, 0 already done, 4 not done", "0 written, 4 already done"};
        for (int run = 0; run < accounts.length; run++) {
            int before = run % 2 * 4;
            VirtualStack series = new VirtualStack(WIDTH, HEIGHT, 4) {
                @Override
                public ImageProcessor getProcessor(int n) {
                    return pages.getStack().getProcessor(before + n).duplicate();
                }
            };
            series.setBitDepth(16);
            ImagePlus image = new ImagePlus("run.lif", series);
            image.setDimensions(1, 2, 2);
            show(image);
            assertAccount(accounts[run], GIVEN + " results=planes");
            EventQueue.invokeAndWait(image::close);
        }
        assertEquals("a.tif run_t0001_z0001.tif run_t0001_z0002.tif run_t0002_z0001.tif run_t0002_z0002.tif",
            written());
    }

    @Test
    void aRunThatStartsWhileAnotherIsWritingLeavesItAlone() throws Exception {
        ImagePlus pages = striped("cells.tif", 2);
        IJ.saveAsTiff(pages.duplicate(), input.resolve("a.tif").toString());
        String second = "input=[" + input + "] output=[" + output + "] " + GIVEN;
        VirtualStack slow = new VirtualStack(WIDTH, HEIGHT, 2) {
            @Override
            public ImageProcessor getProcessor(int n) {
                // The first run has begun its file.
                if (Files.exists(output) && output.toFile().list().length > 0
                    && !Files.exists(output.resolve("a.tif"))) {
                    CompletableFuture.runAsync(() -> IJ.run("VSNR Batch...", second), task -> new Thread(task).start())
                        .join();
                }
                return pages.getStack().getProcessor(n).duplicate();
            }
        };
        slow.setBitDepth(16);
        show(new ImagePlus("b", slow));
        input = null;
        assertNull(batch(GIVEN + " results=hyperstack"));
        assertEquals("a.tif b.tif", written());
        assertTrue(samePixels(result("a.tif"), result("b.tif")));
    }

    @Test
    void whatImageJCannotReadGoesThroughBioFormatsSeriesBySeries() throws Exception {
        int area = ImageReader.WIDTH * ImageReader.HEIGHT;
        String[] names = {"int8.czi", "uint8.lif", "int16.nd2", "uint16.tif", "int32.btf", "uint32.odd", "float.czi",
            "double.czi"};
        for (int type = 0; type < names.length; type++) {
            // Every pixel of the nth plane holds -n, or n if the type has no sign.
            ByteBuffer bytes = ByteBuffer.allocate(100 + 7 * area * Double.BYTES)
                .put(ImageReader.MAGIC.getBytes("US-ASCII")).put((byte) type);
            for (int i = 0; i < 7 * area; i++) {
                int value = (i / area + 1) * (names[type].startsWith("u") ? 1 : -1);
                bytes = type < 2 ? bytes.put((byte) value) : type < 4 ? bytes.putShort((short) value)
                    : type < 6 ? bytes.putInt(value) : type == 6 ? bytes.putFloat(value) : bytes.putDouble(value);
            }
            Files.write(input.resolve(names[type]), bytes.array());
        }
        Files.write(input.resolve("cut.czi"),
            Arrays.copyOf(Files.readAllBytes(input.resolve(names[0])), 6 * area + 99));
        Files.write(input.resolve("notes.txt"), new byte[1]);
        assertAccount("17 written, 0 already done, 1 not done", "");
        assertTrue(IJ.getLog().contains("cut.czi, series 2: Bio-Formats: Attempting"), IJ.getLog());
        for (String name : names) {
            String stem = name.replaceFirst("\\.(?!odd).*", "");
            int sign = name.startsWith("u") ? 1 : -1;
            ImagePlus first = result(stem + "_s01.tif");
            first.setPosition(2, 3, 1);
            assertEquals(6 * sign, first.getStatistics().mean, name);
            first.setPosition(1, 2, 1);
            assertEquals(2 * sign, first.getStatistics().mean, name);
            assertEquals(2000, first.getCalibration().pixelDepth, 1e-6);
            assertEquals(7 * sign, result(stem + "_s02.tif").getStatistics().mean, name);
            assertEquals(500, result(stem + "_s02.tif").getCalibration().pixelWidth, 1e-3);
        }
        assertAccount("0 written, 17 already done", "");
        assertEquals(0, ImageReader.OPEN.get());
    }
}
