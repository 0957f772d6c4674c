package vsnr.loader;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoaderTest {
    @Test
    void eachPlatformHasItsFolderAndFile() {
        String[][] cases = {{"Linux", "amd64", "linux-x64", "libvsnr.so"},
            {"Linux", "aarch64", "linux-arm64", "libvsnr.so"}, {"Windows 11", "amd64", "win-x64", "vsnr.dll"},
            {"Mac OS X", "x86_64", "osx-x64", "libvsnr.dylib"}, {"Mac OS X", "aarch64", "osx-arm64", "libvsnr.dylib"}};
        for (String[] known : cases) {
            assertEquals(known[2], new Platform(known[0], known[1]).id());
            assertEquals(known[3], new Platform(known[0], known[1]).loaderFile());
            assertEquals(known[3], Platform.of(known[2]).loaderFile());
        }
    }

    @Test
    void eachPlatformHasTheNamesThatFijiGivesIt() {
        assertEquals("[[linux64], [linux-arm64], [win64], [win-arm64], [macos64, macosx], [macos-arm64, macosx]]",
            Arrays.toString(Platform.SUPPORTED.stream().map(id -> Platform.of(id).fijiFolders()).toArray()));
    }

    @Test
    void aPlatformWithoutALibraryIsNamedWithItsRemedy() {
        String unsupported = assertThrows(IOException.class,
            () -> Loader.load(new Platform("Windows 7", "x86"), null, "")).getMessage();
        assertTrue(unsupported.contains("win-x86 (Windows 7 on x86)"), unsupported);
        assertTrue(unsupported.contains("64-bit Java"), unsupported);
        assertTrue(unsupported.matches(".*libraries for [^.]*" + Platform.current().id() + ".*"), unsupported);
        String unbuilt = new Platform("Windows 11", "amd64").explainMissing(Arrays.asList("linux-x64"));
        assertTrue(unbuilt.contains("win-x64") && unbuilt.contains("build.cmd"), unbuilt);
    }

    @Test
    void anOverrideThatIsNoLibraryIsNamed(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("not-a-library.so");
        assertTrue(assertThrows(IOException.class, () -> Loader.load(Platform.current(), file.toString(), ""))
            .getMessage().startsWith("VSNR_LIBRARY is " + file));
        Files.write(file, new byte[100]);
        assertTrue(assertThrows(IOException.class, () -> Loader.load(Platform.current(), file.toString(), ""))
            .getMessage().contains("not-a-library.so"));
    }

    @Test
    void unpackingRepairsDamageAndKeepsVersionsApart(@TempDir Path cache) throws IOException {
        byte[] contents = {1, 2, 3};
        Bundle bundle = new Bundle(Collections.singletonMap("a.so", contents));
        Path folder = bundle.unpack(cache);
        Files.write(folder.resolve("a.so"), new byte[] {1, 2, 4});
        assertEquals(folder, bundle.unpack(cache));
        assertArrayEquals(contents, Files.readAllBytes(folder.resolve("a.so")));
        assertArrayEquals(new String[] {"a.so"}, folder.toFile().list());
        assertNotEquals(folder, new Bundle(Collections.singletonMap("a.so", new byte[] {1, 2})).unpack(cache));
    }
}
