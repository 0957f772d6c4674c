package vsnr.imagej.batch;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Checksum;
import vsnr.imagej.stack.Source;

/** What a result is made from: a label, and a checksum of the content, since two inputs may well share a label. */
final class Origin {
    private static final int BLOCKS = 16;
    private static final int BLOCK_BYTES = 1 << 12;

    final String label;
    private final Supplier<String> reader;
    private String content;

    Origin(String label, Supplier<String> reader) {
        this.label = label;
        this.reader = reader;
    }

    /** A file is known by its name, size and date, and by blocks from all over it. */
    static Origin of(Path file) {
        return new Origin(file.getFileName() + " " + file.toFile().length() + " " + file.toFile().lastModified(),
            () -> sample(file));
    }

    /** Several inputs together. */
    static Origin of(List<Origin> parts) {
        return new Origin(parts.stream().map(part -> part.label).collect(Collectors.joining("\n")),
            () -> RequestWriter.fingerprint(parts.stream().map(Origin::content).collect(Collectors.joining(" "))));
    }

    /** The checksum of all channels of some planes. */
    static String pixelsOf(Source source, int start, int stop, Runnable afterEachPlane) {
        Checksum checksum = new Checksum();
        for (int plane = start; plane < stop; plane++) {
            for (int channel = 0; channel < source.channels(); channel++) {
                afterEachPlane.run();
                checksum.add(source.read(channel, plane, plane + 1).pixels().plane(0));
            }
        }
        return String.valueOf(checksum.value());
    }

    /** The same input with more to its label. */
    Origin and(String more) {
        return new Origin(label + more, this::content);
    }

    /** Is read once, and only if it is needed. */
    String content() {
        if (content == null) {
            content = reader.get();
        }
        return content;
    }

    private static String sample(Path file) {
        Checksum checksum = new Checksum();
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "r")) {
            byte[] block = new byte[(int) Math.min(BLOCK_BYTES, bytes.length())];
            for (int i = 0; i < BLOCKS; i++) {
                bytes.seek((bytes.length() - block.length) * i / (BLOCKS - 1));
                bytes.readFully(block);
                checksum.add(block);
            }
            return String.valueOf(checksum.value());
        } catch (IOException e) {
            return "unreadable";
        }
    }
}
