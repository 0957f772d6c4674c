package vsnr.imagej.files;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import vsnr.Options;

/** Settings files on disk. What is in them is the library's business. */
public final class SettingsFiles {
    /** The library's own limit is lower; this one keeps a wrongly chosen image stack out of Java's heap. */
    private static final long MOST_BYTES = 128 << 20;
    private static final String RECORD = "VSNR_settings";

    private SettingsFiles() {
    }

    /** The same as {@link #readChannels}, where one set of options must serve every channel. */
    public static Options read(Path file) {
        List<Options> channels = readChannels(file);
        if (channels.size() > 1) {
            throw new IllegalArgumentException(file + " has different settings for each of " + channels.size()
                + " channels; use it in VSNR Denoise");
        }
        return channels.get(0);
    }

    /**
     * Reads a settings file, a TIFF result that records its settings, or an older plugin's parameter file. It gives the
     * options of each channel, or one set if they are all the same.
     */
    public static List<Options> readChannels(Path file) {
        try {
            return unlessAlike(contents(file).stream().flatMap(content -> Options.parseChannels(content).stream())
                .collect(Collectors.toList()));
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalArgumentException("cannot read the settings file " + file + ": " + SafeFile.reason(e), e);
        }
    }

    /** Writes a settings file with the options of each channel, whole or not at all. */
    public static void write(Path file, List<Options> channels) throws IOException {
        byte[] text = Options.formatChannels(unlessAlike(channels)).getBytes(StandardCharsets.UTF_8);
        SafeFile.write(file, partial -> Files.write(partial, text));
    }

    private static List<Options> unlessAlike(List<Options> channels) {
        return channels.stream().map(Options::format).distinct().count() == 1 ? channels.subList(0, 1) : channels;
    }

    /** A settings file, or those that a result records: one, or one for each channel. */
    private static List<byte[]> contents(Path file) throws IOException {
        long size = Files.size(file);
        if (!ImageFiles.isImage(file.toString())) {
            if (size > MOST_BYTES) {
                throw new IOException("it is far too large for one");
            }
            return Collections.singletonList(Files.readAllBytes(file));
        }
        Map<String, String> properties = TiffFile.properties(file);
        List<byte[]> contents = new ArrayList<>();
        for (String key = RECORD; properties.containsKey(key); key = RECORD + "_" + (contents.size() + 1)) {
            contents.add(properties.get(key).getBytes(StandardCharsets.UTF_8));
        }
        if (contents.isEmpty()) {
            throw new IOException("it records no settings that ImageJ can read; of results, only TIFF files do, and "
                + "not BigTIFF");
        }
        return contents;
    }
}
