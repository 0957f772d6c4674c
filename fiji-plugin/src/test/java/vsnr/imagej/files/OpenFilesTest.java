package vsnr.imagej.files;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Windows lets nobody replace, move or delete an open file, so one that cannot be read must not stay open. */
class OpenFilesTest {
    private static final int UNKNOWN = 50000;
    private static final int PACK_BITS = 32773;

    /** A TIFF of 8 x 8 pixels. As PackBits, its strip promises more bytes than it has. */
    private static byte[] tiff(int compression, int samples, int bits) {
        int[][] tags = {{256, 8}, {257, 8}, {258, bits}, {259, compression}, {262, samples == 1 ? 1 : 2}, {273, 8},
            {277, samples}, {278, 8}, {279, 2}};
        ByteBuffer bytes = ByteBuffer.allocate(200).put("MM\0*".getBytes(StandardCharsets.US_ASCII)).putInt(10)
            .put(new byte[] {60, 0}).putShort((short) tags.length);
        for (int[] tag : tags) {
            bytes.putShort((short) tag[0]).putShort((short) 3).putInt(1).putInt(tag[1] << 16);
        }
        return bytes.array();
    }

    /** Linux lists a process's open files, and Windows refuses to delete them. */
    private static void assertRefusedAndClosed(Path file, byte[] contents) throws IOException {
        String path = Files.write(file, contents).toRealPath().toString();
        assertThrows(IOException.class, () -> ImageFiles.open(file));
        File[] descriptors = new File("/proc/self/fd").listFiles();
        for (File descriptor : descriptors == null ? new File[0] : descriptors) {
            assertFalse(descriptor.getCanonicalPath().equals(path), file + " is still open");
        }
        Files.delete(file);
    }

    @Test
    void aFileWhoseHeaderIsRefusedIsClosed(@TempDir Path folder) throws IOException {
        assertRefusedAndClosed(folder.resolve("byte.tif"), new byte[] {42});
        assertRefusedAndClosed(folder.resolve("compression.tif"), tiff(UNKNOWN, 1, 8));
        assertRefusedAndClosed(folder.resolve("bits.tif"), tiff(1, 1, 64));
        assertRefusedAndClosed(folder.resolve("cut.png"), new byte[] {(byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10, 0});
    }

    @Test
    void aFileWhosePixelsAreDamagedIsClosed(@TempDir Path folder) throws IOException {
        assertRefusedAndClosed(folder.resolve("grey.tif"), tiff(PACK_BITS, 1, 8));
        assertRefusedAndClosed(folder.resolve("colour.tif"), tiff(PACK_BITS, 3, 8));
    }
}
