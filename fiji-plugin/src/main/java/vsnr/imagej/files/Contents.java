package vsnr.imagej.files;

import ij.ImagePlus;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** The series of an image file: images of their own, such as the positions of an experiment. Most files have one. */
public interface Contents extends Closeable {
    /** Opens a series, counted from 0. Its planes may be read only until this is closed. */
    ImagePlus open(int series) throws IOException;

    /** The number of series. */
    default int count() {
        return 1;
    }

    /** The files that it was read from, if there are more than the one that was named. */
    default List<Path> files() {
        return Collections.emptyList();
    }

    /** Whether its axes come from OME's metadata, and not from ImageJ's. */
    default boolean isOme() {
        return false;
    }

    @Override
    default void close() throws IOException {
        // Most readers hold no file open between planes.
    }
}
