package vsnr.imagej.files;

import ij.io.FileInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The tags of a TIFF file's first page that ImageJ's decoder passes over. It then shows garbage, which a user would
 * notice, and a batch would not.
 */
final class TiffTags {
    private static final int BITS = 258;
    private static final int COMPRESSION = 259;
    private static final int DESCRIPTION = 270;
    private static final int PREDICTOR = 317;
    private static final int SAMPLE_FORMAT = 339;
    private static final int TYPE_SHORT = 3;
    private static final int ENTRY_BYTES = 12;

    /** The first value of each tag that holds shorts. */
    private final Map<Integer, Integer> values = new HashMap<>();
    private final List<String> descriptions = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    TiffTags(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            order = read(channel, 0, 1).get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            if (read(channel, 2, 2).getChar(0) != 42) {
                throw new IOException("it is not a TIFF file that ImageJ reads");
            }
            long directory = Integer.toUnsignedLong(read(channel, 4, 4).getInt(0));
            ByteBuffer entries = read(channel, directory + 2, ENTRY_BYTES * read(channel, directory, 2).getChar(0));
            for (int at = 0; at < entries.capacity(); at += ENTRY_BYTES) {
                if (entries.getChar(at + 2) == TYPE_SHORT) {
                    int value = entries.getInt(at + 4) <= 2 ? entries.getChar(at + 8)
                        : read(channel, Integer.toUnsignedLong(entries.getInt(at + 8)), 2).getChar(0);
                    values.put((int) entries.getChar(at), value);
                } else if (entries.getChar(at) == DESCRIPTION && entries.getInt(at + 4) > 4) {
                    long start = Integer.toUnsignedLong(entries.getInt(at + 8));
                    int length = (int) Math.max(0, Math.min(entries.getInt(at + 4), channel.size() - start));
                    descriptions.add(new String(read(channel, start, length).array(), StandardCharsets.UTF_8));
                }
            }
        }
    }

    /** Throws if ImageJ would misread the page. */
    void requireReadable(FileInfo page) throws IOException {
        int bits = values.getOrDefault(BITS, 1);
        int predictor = values.getOrDefault(PREDICTOR, 1);
        String feature = null;
        if (values.getOrDefault(COMPRESSION, 1) == 7) {
            feature = "JPEG compression";
        } else if (predictor > 2 || predictor == 2 && (page.compression == FileInfo.ZIP || bits == 32)) {
            feature = "this predictor (" + predictor + ")";
        } else if (page.samplesPerPixel > 1 && page.samplesPerPixel != 3 && page.fileType != FileInfo.ARGB) {
            feature = page.samplesPerPixel + " samples of " + bits + " bits in a pixel";
        } else if (!isUnsigned() && (bits == 8 || page.samplesPerPixel > 1)) {
            feature = "signed samples of " + bits + " bits";
        }
        if (feature != null) {
            throw new IOException("ImageJ misreads TIFF files with " + feature);
        }
    }

    /** The OME-XML, or null. Micro-Manager writes a second description after it, which is the one ImageJ keeps. */
    String omeXml() {
        return descriptions.stream().filter(OmeXml::isOme).findFirst().orElse(null);
    }

    boolean isUnsigned() {
        return values.getOrDefault(SAMPLE_FORMAT, 1) == 1;
    }

    private ByteBuffer read(FileChannel channel, long position, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count).order(order);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes, position + bytes.position()) < 0) {
                throw new IOException("its header is cut short");
            }
        }
        return bytes;
    }
}
