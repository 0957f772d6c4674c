package vsnr.imagej.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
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
        write(target, true, writer);
    }

    /** Returns false, and leaves {@code target} as it is, if it exists by the end and is not to be replaced. */
    public static boolean write(Path target, boolean replace, Writer writer) throws IOException {
        // Unlike a temporary file, which only its owner may read, this gets the folder's usual permissions.
        Path partial = target.resolveSibling(PREFIX + UUID.randomUUID() + SUFFIX);
        try {
            Claim claim = new Claim(partial);
            try {
                Files.createFile(partial);
                writer.writeTo(partial);
                try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    channel.force(true);
                }
                if (!replace) {
                    return publishIfAbsent(partial, target);
                }
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
                return true;
            } finally {
                claim.close();
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw new IOException("cannot write " + target + ": " + reason(e), e);
        }
    }

    /** Removes what killed runs left in a folder, and nothing that a living one is writing. */
    public static void sweep(Path folder) throws IOException {
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(folder, PREFIX + "*" + SUFFIX)) {
            for (Path leftover : leftovers) {
                Claim.removeIfAbandoned(leftover);
            }
        }
    }

    /** A link fails in one step if the name is taken. Where a disk has no links, a move looks first. */
    private static boolean publishIfAbsent(Path partial, Path target) throws IOException {
        try {
            Files.createLink(target, partial);
            return true;
        } catch (IOException | UnsupportedOperationException noLink) {
            try {
                Files.move(partial, target);
                return true;
            } catch (FileAlreadyExistsException taken) {
                return false;
            }
        }
    }

    /** Why a file failed, in words; the message of Java's file exceptions is often just the path. */
    public static String reason(Exception e) {
        if (e instanceof UncheckedIOException) {
            return reason(((UncheckedIOException) e).getCause());
        }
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
