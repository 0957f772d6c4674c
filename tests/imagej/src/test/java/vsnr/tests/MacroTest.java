package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.Menus;
import ij.WindowManager;
import java.awt.EventQueue;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MacroTest extends RunningImageJ {
    private static byte[] raw(ImagePlus image) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * WIDTH * HEIGHT * image.getStackSize())
            .order(ByteOrder.nativeOrder());
        ShortBuffer values = bytes.asShortBuffer();
        for (int n = 1; n <= image.getStackSize(); n++) {
            values.put((short[]) image.getStack().getPixels(n));
        }
        return bytes.array();
    }

    /** Builds direct.c against the libraries that are in the jar. */
    private static Path buildDirect(Path folder) throws Exception {
        String platform = "vsnr/natives/linux-" + (System.getProperty("os.arch").equals("amd64") ? "x64/" : "arm64/");
        try (ZipFile jar = new ZipFile(JAR.toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().startsWith(platform) && !entry.isDirectory()) {
                    Files.copy(jar.getInputStream(entry), folder.resolve(entry.getName().substring(platform.length())));
                }
            }
        }
        Programs.finish(Programs.start("cc", "-Wall", "-Werror", "-I", ROOT.resolve("src/Vsnr.Native/include"),
            Paths.get("src/test/c/direct.c"), "-L", folder, "-lvsnr", "-Wl,-rpath," + folder, "-o",
            folder.resolve("direct")));
        return folder.resolve("direct");
    }

    @Test
    void theReleasedCommandsAreInTheMenu() {
        TreeSet<String> commands = new TreeSet<>();
        for (Object command : Menus.getCommands().keySet()) {
            commands.add(command.toString());
        }
        commands.removeIf(command -> !command.startsWith("VSNR"));
        assertEquals("[VSNR Analyze..., VSNR Batch..., VSNR Denoise..., VSNR GPU 2D, VSNR GPU 3D, VSNR Manual, "
            + "VSNR Simulate Noise..., VSNR_Macro_2D, VSNR_Macro_3D]", commands.toString());
        assertEquals("VSNR Denoise...", Menus.getImageJMenu("Plugins>VSNR").getItem(0).getLabel());
    }

    @Test
    void aMacroGivesThePixelsOfTheCLibrary(@TempDir Path folder) throws Exception {
        assumeTrue(IJ.isLinux(), "the C program is built as on Linux");
        Path direct = buildDirect(folder);
        ImagePlus image = open("cells.tif", 12);
        Files.write(folder.resolve("in"), raw(image));
        String gabor = "\nfilter: gabor\n";
        String[][] cases = {{"", "detect: true"}, {GIVEN, gabor + "angle: 90\nlength: 60\nwidth: 1\nlevel: 8"},
            {"multiplicative prior=l1 level=2", "multiplicative: yes" + gabor + "prior: l1\nlevel: 2"},
            {"model=h1 length=inf fraction=0.05", "model: h1" + gabor + "length: inf\nfraction: 0.05"},
            {"multiplicative=false", "multiplicative: no"},
            {"length=90 bin_along=4 level=8", gabor + "length: 90\nbin_along: 4\nlevel: 8"},
            {"shared bin=2 width=2 mirror=x dark=5 level=2 slab_depth=5",
                "slab_depth: 5" + gabor + "shared: yes\nbin: 2\nwidth: 2\nmirror: x\ndark: 5\nlevel: 2"},
            {"volume slab_depth=4 slab_overlap=2", "volume: on\nslab_depth: 4\nslab_overlap: 2"}};
        for (String[] both : cases) {
            Programs.finish(Programs.start(direct, folder.resolve("in"), folder.resolve("out"), WIDTH, HEIGHT, 12,
                both[1]));
            ImagePlus result = denoise(image, both[0]);
            assertEquals("vsnr_cells.tif", result.getTitle());
            assertArrayEquals(Files.readAllBytes(folder.resolve("out")), raw(result), both[0]);
            assertFalse(samePixels(image, result), both[0]);
            EventQueue.invokeAndWait(result::close);
        }
    }

    @Test
    void jnaStaysOutOfSightOfOtherPlugins() throws Exception {
        assertTrue(stripes(denoise(open("cells.tif", 1), "")) < 15);
        assertThrows(ClassNotFoundException.class, () -> IJ.getClassLoader().loadClass("com.sun.jna.Native"));
    }

    @Test
    void thePluginSurvivesRefreshMenus() throws Exception {
        ImagePlus image = open("cells.tif", 1);
        ImagePlus before = denoise(image, GIVEN);
        ClassLoader old = IJ.getClassLoader();
        EventQueue.invokeAndWait(Menus::updateImageJMenus);
        System.gc();
        assertTrue(old != IJ.getClassLoader());
        assertTrue(samePixels(before, denoise(image, GIVEN)));
    }

    @Test
    void anErrorEndsTheMacroAndNamesItsCause() throws Exception {
        open("cells.tif", 1);
        String[][] cases = {{"width=-1", "width is -1"}, {"lenght=60", "did you mean length?"}};
        for (String[] bad : cases) {
            String error = errorOf("run('VSNR Denoise...', '" + bad[0] + "'); newImage('x', '8-bit', 9, 9, 1);", "");
            assertTrue(error.contains(bad[1]), error);
            assertEquals(1, WindowManager.getImageCount());
        }
    }

    @Test
    void oddTitlesAndVariablesStayText() throws Exception {
        String title = "a [b] \"c\" \\n level=3 $1 %s \u00b5m].tif";
        show(IJ.createImage("k level=0 ]'", "32-bit ramp", 3, 9, 1));
        ImagePlus image = open(title, 1);
        ImagePlus expected = denoise(image, "kernel='k level=0 ]''' level=2.5");
        assertEquals("vsnr_" + title, expected.getTitle());
        assertFalse(samePixels(image, expected));
        assertTrue(samePixels(expected, macro("selectImage(" + image.getID() + "); k = " + quoted("k level=0 ]'")
            + "; x = 2.5; run('VSNR Denoise...', 'kernel=&k level=&x');")));
    }

    @Test
    void oldMacrosFindTheirWindows(@TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("old parameters.txt"), Arrays.asList("Iteration_Number: 50.0", "***",
            "Filter_Type: Gabor", "Noise_Level: 20", "Sigma_X: 1000", "Sigma_Y: 0.1", "Angle: 90", "***"));
        String options = quoted("where=[Text File (.txt)] choose=[" + file + "]");
        ImagePlus image = open("cells.tif", 1);
        for (String mode : new String[] {"", "setBatchMode(true);"}) {
            macro(mode + "selectImage(" + image.getID() + "); run('VSNR_Macro_2D', " + options + "); close();"
                + "saveAs('Tiff', " + quoted(folder.resolve("saved.tif")) + "); close();");
            ImagePlus saved = IJ.openImage(folder.resolve("saved.tif").toString());
            assertTrue(stripes(saved) < 15 && saved.getStatistics().mean > 800, mode + stripes(saved));
            Files.delete(folder.resolve("saved.tif"));
        }
        assertEquals("Denoised Image", macro("run('VSNR_Macro_3D', " + options + "); selectWindow('Denoised Image');")
            .getTitle());
        for (String command : new String[] {"VSNR GPU 2D", "VSNR GPU 3D"}) {
            ImagePlus result = macro("selectImage(" + image.getID() + "); run('" + command + "', " + options + ");");
            assertEquals("vsnr_cells.tif", result.getTitle());
            assertTrue(stripes(result) < 15);
        }
    }

    @Test
    void aBatchInAMacroGoesOnPastBadFiles(@TempDir Path folder) throws Exception {
        Files.write(folder.resolve("a.tif"), "II*\0 damaged".getBytes("US-ASCII"));
        Files.write(folder.resolve("b.png"), new byte[] {(byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10, 0});
        IJ.saveAsTiff(open("cells.tif", 1), folder.resolve("c.tif").toString());
        assertNull(errorOf("a = getArgument(); b = a + '/out';"
            + "run('VSNR Batch...', 'input=&a output=&b'); print('end');", folder.toString()));
        assertTrue(IJ.getLog().matches("(?s).*1 written, 0 already done, 2 not done.*a.tif.*b.png.*end\n"),
            IJ.getLog());
    }
}
