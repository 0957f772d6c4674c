package vsnr.imagej.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Shows other runs, in any process, that a partial file is still being written. It is a lock on a file beside it, which
 * the system lifts if the writer dies.
 */
final class Claim implements Closeable {
    /** Where a disk has no locks, a partial file counts as abandoned once it has not changed for this long. */
    private static final long ABANDONED_MILLISECONDS = TimeUnit.DAYS.toMillis(1);
    /** The claims of this process. Closing any channel on a file lifts the process's lock, so they are not probed. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    /** Claims a partial file, before it is made. */
    Claim(Path partial) throws IOException {
        file = fileOf(partial);
        channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        HELD.add(file.getFileName());
        try {
            channel.tryLock();
        } catch (IOException e) {
            // Some network disks have no locks; the file's age then speaks for it.
        }
    }

    /** Removes a partial file unless it is claimed. */
    static void removeIfAbandoned(Path partial) throws IOException {
        if (!isHeld(partial)) {
            Files.deleteIfExists(partial);
            Files.deleteIfExists(fileOf(partial));
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
        HELD.remove(file.getFileName());
        Files.deleteIfExists(file);
    }

    private static boolean isHeld(Path partial) {
        if (HELD.contains(fileOf(partial).getFileName())) {
            return true;
        }
        try (FileChannel probe = FileChannel.open(fileOf(partial), StandardOpenOption.WRITE)) {
            return probe.tryLock() == null;
        } catch (NoSuchFileException e) {
            return false;
        } catch (IOException | OverlappingFileLockException e) {
            return System.currentTimeMillis() - partial.toFile().lastModified() < ABANDONED_MILLISECONDS;
        }
    }

    private static Path fileOf(Path partial) {
        return partial.resolveSibling(partial.getFileName() + ".lock");
    }
}
