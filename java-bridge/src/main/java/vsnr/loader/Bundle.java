package vsnr.loader;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** Files from the jar that must lie on a disk to be loaded. */
final class Bundle {
    private final Map<String, byte[]> files;

    Bundle(Map<String, byte[]> files) {
        this.files = files;
    }

    /** Those of {@code names} that the jar holds in {@code folder}. */
    static Bundle read(String folder, List<String> names) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (String name : names) {
            byte[] bytes = resource(folder + name);
            if (bytes != null) {
                files.put(name, bytes);
            }
        }
        return new Bundle(files);
    }

    /** The bytes of a file in the jar, or null if it is not there. */
    static byte[] resource(String path) throws IOException {
        try (InputStream in = Bundle.class.getResourceAsStream("/" + path)) {
            if (in == null) {
                return null;
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            byte[] buffer = new byte[1 << 16];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                out.write(buffer, 0, count);
            }
            return out.toByteArray();
        }
    }

    /**
     * Returns a folder under {@code parent} that holds the files. It is named after their contents, so versions do
     * not mix, and each file is renamed into place whole, so any number of processes may do this at once.
     */
    Path unpack(Path parent) throws IOException {
        CRC32 checksum = new CRC32();
        files.forEach((name, bytes) -> {
            checksum.update(name.getBytes(StandardCharsets.UTF_8));
            checksum.update(bytes);
        });
        Path folder = Files.createDirectories(parent.resolve(Long.toHexString(checksum.getValue())));
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            place(folder.resolve(file.getKey()), file.getValue());
        }
        return folder;
    }

    /** Whether a folder holds every file, unchanged. One that cannot be read does not. */
    boolean isIn(Path folder) {
        try {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                if (!holds(folder.resolve(file.getKey()), file.getValue())) {
                    return false;
                }
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Has what {@link #unpack} made removed when Java ends, where the system lets go of loaded libraries. */
    void deleteOnExit(Path folder) {
        folder.toFile().deleteOnExit();
        files.keySet().forEach(name -> folder.resolve(name).toFile().deleteOnExit());
    }

    private static void place(Path target, byte[] bytes) throws IOException {
        if (holds(target, bytes)) {
            return;
        }
        Path partial = Files.createTempFile(target.getParent(), "unpacking", ".part");
        try {
            Files.write(partial, bytes);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            // Windows refuses to replace a library that a quicker process has already loaded.
            if (!holds(target, bytes)) {
                throw e;
            }
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static boolean holds(Path file, byte[] bytes) throws IOException {
        return Files.isRegularFile(file) && Arrays.equals(Files.readAllBytes(file), bytes);
    }
}
