package vsnr.imagej.files;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import vsnr.Options;

/** Settings files on disk. What is in them is the library's business. */
public final class SettingsFiles {
    /** The library's own limit is lower; this one keeps a wrongly chosen image stack out of Java's heap. */
    private static final long MOST_BYTES = 128 << 20;

    private SettingsFiles() {
    }

    /** Reads a settings file, or an older plugin's parameter file. */
    public static Options read(Path file) {
        try {
            if (Files.size(file) > MOST_BYTES) {
                throw new IOException("it is far too large for one");
            }
            return Options.parse(Files.readAllBytes(file));
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalArgumentException("cannot read the settings file " + file + ": " + SafeFile.reason(e), e);
        }
    }

    /** Writes a settings file, whole or not at all. */
    public static void write(Path file, Options options) throws IOException {
        SafeFile.write(file, partial -> Files.write(partial, options.format().getBytes(StandardCharsets.UTF_8)));
    }
}
