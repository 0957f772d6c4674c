package vsnr.imagej.batch;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import vsnr.Review;
import vsnr.imagej.files.SafeFile;

/** What a batch's report is made from. It stays in the output folder, so that a later run reports the earlier ones. */
final class Journal {
    static final String PAGE = "vsnr-report.html";
    /** A journal of this many bytes, some 2,000 images, takes no more thumbnails, so that it fits ImageJ's memory. */
    private static final long FULL = 1 << 28;

    private final Path folder;
    private final Path file;
    private final StringBuilder pending = new StringBuilder();
    /** Failures are tried again, so only those of this run count. */
    private final StringBuilder failures = new StringBuilder();

    Journal(Path folder) {
        this.folder = folder;
        file = folder.resolve(".vsnr-report");
    }

    void clear() throws IOException {
        Files.deleteIfExists(file);
    }

    /** Takes a line, which {@link #keep} makes last. */
    void add(String line) {
        if (file.toFile().length() < FULL || !line.split("\t")[2].equals("picture")) {
            pending.append(line);
        }
    }

    /** Stores the lines so far, since a result has been written. */
    void keep() throws IOException {
        Files.write(file, utf8(pending), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        drop();
    }

    /** Forgets the lines that belong to no result. */
    void drop() {
        pending.setLength(0);
    }

    void fail(String image, String reason) {
        failures.append(Review.failure(image, reason));
    }

    /** Writes the page and the table, and returns the line that counts the images. */
    String report() throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        if (Files.exists(file)) {
            Files.copy(file, all);
        }
        all.write(utf8(failures));
        Review review = Review.of(all.toByteArray());
        SafeFile.write(folder.resolve(PAGE), partial -> Files.write(partial, utf8(review.html)));
        SafeFile.write(folder.resolve("vsnr-report.csv"), partial -> Files.write(partial, utf8(review.csv)));
        return review.summary;
    }

    private static byte[] utf8(CharSequence text) {
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }
}
