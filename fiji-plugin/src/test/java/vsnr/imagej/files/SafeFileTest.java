package vsnr.imagej.files;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SafeFileTest {
    /** Another run, in a process of its own. */
    public static void main(String[] arguments) throws IOException {
        SafeFile.sweep(Paths.get(arguments[0]));
    }

    @Test
    void otherRunsSweepWhatWasAbandonedAndNotWhatIsBeingWritten(@TempDir Path folder) throws IOException {
        SafeFile.write(folder.resolve("result"), partial -> {
            Files.write(partial, new byte[] {1, 2});
            SafeFile.sweep(folder);
            Files.write(folder.resolve(".vsnr-killed.part"), new byte[1]);
            Files.write(folder.resolve(".vsnr-killed.part.lock"), new byte[0]);
            Process other = new ProcessBuilder(Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp", System.getProperty("java.class.path"), SafeFileTest.class.getName(), folder.toString()).start();
            assertEquals(0, assertDoesNotThrow(() -> other.waitFor()));
        });
        assertArrayEquals(new String[] {"result"}, folder.toFile().list());
        assertArrayEquals(new byte[] {1, 2}, Files.readAllBytes(folder.resolve("result")));
    }

    @Test
    void aNameThatAnotherRunTookMeanwhileIsLeftToIt(@TempDir Path folder) throws IOException {
        Path target = folder.resolve("result");
        assertFalse(SafeFile.write(target, false, partial -> Files.write(target, new byte[] {7})));
        assertArrayEquals(new byte[] {7}, Files.readAllBytes(target));
        assertEquals(1, folder.toFile().list().length);
    }
}
