package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The plugin on machines where it cannot unpack its libraries, or start its JNA. */
@Tag("once")
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "os.arch", matches = "amd64")
class LockedDownTest {
    private Path folder;
    private Path plugin;
    private Path libraries;
    private String jna;

    @BeforeEach
    void install(@TempDir Path temporary) throws IOException {
        folder = temporary;
        plugin = Files.copy(RunningImageJ.JAR,
            Files.createDirectories(folder.resolve("My Fiji/plugins")).resolve("VSNR_.jar"));
        libraries = Files.createDirectories(folder.resolve("My Fiji/lib/linux64"));
        try (ZipFile jar = new ZipFile(plugin.toFile())) {
            for (String name : new String[] {"libvsnr.so", "libvsnr-baseline.so", "libvsnr-avx2.so",
                "libvsnr-avx512.so"}) {
                Files.copy(jar.getInputStream(jar.getEntry("vsnr/natives/linux-x64/" + name)), libraries.resolve(name));
            }
            Files.copy(jar.getInputStream(jar.getEntry("vsnr/jna/jna.jar")), folder.resolve("jna.jar"));
        }
        jna = File.pathSeparator + folder.resolve("jna.jar");
    }

    /** Cleans the sample, and returns what was printed. */
    private String run(int status, String... options) throws Exception {
        List<Object> command = new ArrayList<>(Arrays.asList(Paths.get(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1", "-Djava.awt.headless=true", "-Dvsnr.cache=" + folder.resolve("cache"),
            "-Djna.tmpdir=" + folder));
        command.addAll(Arrays.asList(options));
        command.addAll(Arrays.asList("-cp", plugin + File.pathSeparator + RunningImageJ.JAR.resolveSibling("ij.jar")
            + jna, "vsnr.imagej.cli.Main", "--options", RunningImageJ.GIVEN, "--folder", folder));
        ProcessBuilder java = Programs.of(command.toArray()).redirectOutput(folder.resolve("log").toFile());
        java.environment().remove("VSNR_LIBRARY");
        int ended = java.start().waitFor();
        String said = new String(Files.readAllBytes(folder.resolve("log")), StandardCharsets.UTF_8);
        assertEquals(status, ended, said);
        return said;
    }

    private String runWithNowhereToUnpack(int status) throws Exception {
        return run(status, "-Dvsnr.cache=" + plugin.resolve("cache"), "-Djava.io.tmpdir=" + plugin.resolve("tmp"));
    }

    @Test
    void theLibrariesInFijisFolderAreUsedAndNothingIsUnpacked() throws Exception {
        run(0);
        assertFalse(Files.exists(folder.resolve("cache")));
    }

    @Test
    void theLauncherMayNameFijisFolder() throws Exception {
        plugin = Files.move(plugin, folder.resolve("VSNR_.jar"));
        run(0, "-Dij.dir=" + folder.resolve("My Fiji"));
        assertFalse(Files.exists(folder.resolve("cache")));
    }

    @Test
    void librariesThatDifferFromTheJarsAreTheLastResort() throws Exception {
        Files.write(libraries.resolve("libvsnr.so"), new byte[] {1, 2, 3}, StandardOpenOption.APPEND);
        runWithNowhereToUnpack(0);
        run(0);
        try (Stream<Path> files = Files.walk(folder.resolve("cache"))) {
            assertTrue(files.anyMatch(file -> file.endsWith("libvsnr.so")));
        }
    }

    @Test
    void librariesOfAnotherVersionAreRefused() throws Exception {
        Path source = Files.write(folder.resolve("old.c"),
            Arrays.asList("const char *vsnr_version(void) { return \"0.0.1\"; }"));
        Programs.finish(Programs.start("cc", "-shared", "-fPIC", source, "-o", libraries.resolve("libvsnr.so")));
        String said = runWithNowhereToUnpack(1);
        assertTrue(said.contains("lib/linux64: java.io.IOException: the library has version 0.0.1 and the jar"), said);
    }

    @Test
    void aJnaThatCannotUnpackItsLibraryIsGivenTheCache() throws Exception {
        jna = "";
        // Debian's JNA looks in /usr/lib first, and must find nothing there, as on another machine.
        try (FileSystem own = FileSystems.newFileSystem(folder.resolve("jna.jar"), (ClassLoader) null)) {
            Path code = own.getPath("com/sun/jna/Native.class");
            Files.write(code, new String(Files.readAllBytes(code), StandardCharsets.ISO_8859_1)
                .replace("/usr/lib/", "/not/lib/").getBytes(StandardCharsets.ISO_8859_1));
        }
        try (FileSystem jar = FileSystems.newFileSystem(plugin, (ClassLoader) null)) {
            Files.write(jar.getPath("vsnr/jna/jna.jar"), Files.readAllBytes(folder.resolve("jna.jar")));
        }
        run(0, "-Djna.tmpdir=" + plugin.resolve("tmp"), "-Djnidispatch.preserve=true");
        try (Stream<Path> files = Files.walk(folder.resolve("cache"))) {
            assertTrue(files.anyMatch(file -> file.getFileName().toString().matches("jna\\d+\\.tmp")));
        }
    }

    @Test
    void aJnaThatCannotStartIsNamedWithItsRemedy() throws Exception {
        jna = "";
        try (FileSystem jar = FileSystems.newFileSystem(plugin, (ClassLoader) null)) {
            Files.write(jar.getPath("vsnr/jna/jna.jar"), new byte[0]);
        }
        String said = run(1);
        assertTrue(said.contains("Put the jna.jar of JNA 5 in ImageJ's plugins folder"), said);
        assertTrue(said.contains("-Djna.tmpdir=FOLDER"), said);
    }
}
