package vsnr.imagej.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Writes a file whole or not at all: under a hidden name first, which is renamed once it is on the disk. */
public final class SafeFile {
    private static final String PREFIX = ".vsnr-";
    private static final String SUFFIX = ".part";

    /** Fills a file. */
    public interface Writer {
        /** Writes everything to this path. */
        void writeTo(Path partial) throws IOException;
    }

    private SafeFile() {
    }

    /** Replaces {@code target}, or leaves it as it was. */
    public static void write(Path target, Writer writer) throws IOException {
        // Unlike a temporary file, which only its owner may read, this gets the folder's usual permissions.
        Path partial = target.resolveSibling(PREFIX + UUID.randomUUID() + SUFFIX);
        try {
            Files.createFile(partial);
            writer.writeTo(partial);
            try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException("cannot write " + target + ": " + reason(e), e);
        } finally {
            if (Files.exists(partial)) {
                Files.delete(partial);
            }
        }
    }

    /** Removes what killed runs left in a folder. */
    public static void sweep(Path folder) throws IOException {
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(folder, PREFIX + "*" + SUFFIX)) {
            for (Path leftover : leftovers) {
                Files.deleteIfExists(leftover);
            }
        }
    }

    /** Why a file failed, in words; the message of Java's file exceptions is often just the path. */
    public static String reason(Exception e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = e instanceof FileSystemException ? ((FileSystemException) e).getReason() : e.getMessage();
        return reason == null ? e.getClass().getSimpleName() : reason.trim().replaceAll("\\s+", " ");
    }
}
