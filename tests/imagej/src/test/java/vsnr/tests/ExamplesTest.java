package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.script.ScriptEngineManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("once")
class ExamplesTest extends RunningImageJ {
    private static void runMacro(String name, String argument) throws Exception {
        assertNull(errorOf(IJ.openAsString(ROOT.resolve("examples/macros/" + name).toString()), argument));
    }

    /** Runs a script inside ImageJ, as Fiji does, on Debian's interpreter. */
    private static void runScript(String name, String language, String jar) throws Exception {
        File interpreter = new File("/usr/share/java", jar);
        assumeTrue(interpreter.exists() || IJ.isLinux() && "true".equals(System.getenv("CI")),
            interpreter + " is not installed");
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {interpreter.toURI().toURL()}, IJ.getClassLoader())) {
            Thread.currentThread().setContextClassLoader(loader);
            new ScriptEngineManager(loader).getEngineByName(language)
                .eval(IJ.openAsString(ROOT.resolve("examples/scripts/" + name).toString()));
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    @Test
    void everyExampleIsRunHere() {
        assertEquals("[clean_folder.ijm, compare_levels.ijm, detect_once.py, remove_stripes.ijm, "
            + "simulate_and_analyze.ijm, two_directions.groovy]", Arrays.toString(Stream.of("macros", "scripts")
            .flatMap(kind -> Stream.of(ROOT.resolve("examples/" + kind).toFile().list())).sorted().toArray()));
    }

    @Test
    void removeStripes() throws Exception {
        open("cells.tif", 1);
        runMacro("remove_stripes.ijm", "");
        assertTrue(stripes(WindowManager.getImage("vsnr_cells.tif")) < 15);
        assertTrue(IJ.getLog().contains("filter: gabor"), IJ.getLog());
    }

    @Test
    void compareLevels() throws Exception {
        open("cells.tif", 1);
        runMacro("compare_levels.ijm", "");
        ImageStack levels = WindowManager.getImage("Levels").getStack();
        assertEquals("level 64", levels.getSliceLabel(4).split("\n")[0]);
        assertTrue(stripes(new ImagePlus("", levels.getProcessor(4))) < stripes(new ImagePlus("",
            levels.getProcessor(1))));
    }

    @Test
    void cleanFolder(@TempDir Path folder) throws Exception {
        IJ.run(open("z.tif", 3), "Image Sequence... ", "format=TIFF name=z dir=[" + folder + "]");
        runMacro("clean_folder.ijm", folder.toString());
        assertTrue(stripes(IJ.openImage(folder.resolve("clean/z0002.tif").toString())) < 15);
    }

    @Test
    void simulateAndAnalyze() throws Exception {
        runMacro("simulate_and_analyze.ijm", "");
        assertTrue(IJ.getLog().contains("With the l1 prior"), IJ.getLog());
        assertTrue(WindowManager.getImage("vsnr_noisy_blank").getStatistics().stdDev < 3, IJ.getLog());
    }

    @Test
    void groovy() throws Exception {
        open("cells.tif", 1);
        runScript("two_directions.groovy", "groovy", "groovy-all.jar");
        assertTrue(stripes(WindowManager.getImage("vsnr_component2_cells.tif")) > 100);
        assertTrue(stripes(WindowManager.getImage("vsnr_cells.tif")) < 15);
    }

    @Test
    void jython() throws Exception {
        System.setProperty("python.import.site", "false");
        System.setProperty("python.cachedir.skip", "true");
        open("first.tif", 1);
        open("second.tif", 1);
        runScript("detect_once.py", "jython", "jython.jar");
        assertTrue(stripes(WindowManager.getImage("vsnr_first.tif")) < 15);
        assertTrue(IJ.getLog().contains("Found stripes at 90.0"), IJ.getLog());
    }
}
