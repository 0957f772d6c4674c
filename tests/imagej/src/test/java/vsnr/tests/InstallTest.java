package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("once")
class InstallTest extends RunningImageJ {
    private static long count(Path folder, String pattern) throws Exception {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.getFileName().toString().matches(pattern)).count();
        }
    }

    @Test
    void anErrorUnderBatchIsPrintedAndWaitsForNoClick(@TempDir Path folder) throws Exception {
        Files.copy(JAR, Files.createDirectory(folder.resolve("plugins")).resolve("VSNR_.jar"));
        Path macro = Files.write(folder.resolve("bad.ijm"), ("newImage('a', '8-bit ramp', 9, 9, 1);\n"
            + "run('VSNR Denoise...', 'width=-1');\nprint('went on');").getBytes("UTF-8"));
        Path log = folder.resolve("log.txt");
        Process imageJ = Programs.of(Paths.get(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1", "-cp", JAR.resolveSibling("ij.jar"), "ij.ImageJ", "-ijpath", folder, "-batch",
            macro).redirectOutput(log.toFile()).start();
        try {
            assertTrue(imageJ.waitFor(60, TimeUnit.SECONDS), "ImageJ is waiting");
        } finally {
            imageJ.destroyForcibly();
        }
        String said = String.join(" ", Files.readAllLines(log));
        assertTrue(said.matches(".*VSNR Denoise: width is -1.*line 2.*") && !said.contains("went on"), said);
    }

    /** Two share an empty cache; one has a JNA of its own, as Fiji does; one cannot make its cache. */
    @Test
    void severalJvmsStartAtOnceFromAReadOnlyFolderWithAccents(@TempDir Path temporary) throws Exception {
        assumeTrue(!IJ.isLinux() || "UTF-8".equals(System.getProperty("sun.jnu.encoding")), "set LANG=C.UTF-8");
        Path folder = Files.createDirectory(temporary.resolve("Jos\u00e9 M\u00fcller"));
        Path install = Files.createDirectory(folder.resolve("Fiji \u00e0 lire"));
        Path scratch = Files.createDirectory(folder.resolve("tmp"));
        String jars = Files.copy(JAR, install.resolve("VSNR_.jar")) + File.pathSeparator + JAR.resolveSibling("ij.jar");
        try (ZipFile jar = new ZipFile(JAR.toFile())) {
            Files.copy(jar.getInputStream(jar.getEntry("vsnr/jna/jna.jar")), folder.resolve("jna.jar"));
        }
        install.toFile().setWritable(false);
        ImagePlus image = open("cells.tif", 1);
        IJ.saveAsTiff(image, folder.resolve("cells.tif").toString());
        String[][] cases = {{"cache", jars}, {"cache", jars},
            {"fiji cache", jars + File.pathSeparator + folder.resolve("jna.jar")}, {"cells.tif/cache", jars}};
        List<Process> running = new ArrayList<>();
        for (String[] each : cases) {
            ProcessBuilder java = Programs.of(Paths.get(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1", "-Djava.awt.headless=true", "-Djava.io.tmpdir=" + scratch,
                "-Dvsnr.cache=" + folder.resolve(each[0]), "-cp", each[1], "vsnr.imagej.cli.Main", "--options", GIVEN,
                folder.resolve("cells.tif"), folder.resolve(running.size() + ".tif"));
            java.environment().remove("VSNR_LIBRARY");
            running.add(java.start());
        }
        ImagePlus expected = denoise(image, GIVEN);
        for (int i = 0; i < running.size(); i++) {
            Programs.finish(running.get(i));
            assertTrue(samePixels(expected, IJ.openImage(folder.resolve(i + ".tif").toString())));
        }
        install.toFile().setWritable(true);
        assertArrayEquals(new String[] {"VSNR_.jar"}, install.toFile().list());
        assertEquals(1, count(folder.resolve("cache"), "jna.jar"));
        assertEquals(0, count(folder.resolve("fiji cache"), "jna.jar"));
        assertEquals(0, count(folder, ".*\\.part"));
        assertTrue(IJ.isWindows() || count(scratch, ".*vsnr.*") == 0, "temporary files were left");
    }
}
