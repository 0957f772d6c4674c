package vsnr.imagej.files;

import ij.io.FileInfo;
import ij.io.FileOpener;
import ij.io.TiffDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * ImageJ's TIFF readers, made to close a file that they fail on. Left to themselves they keep it open, and Windows
 * then lets nobody replace, move or delete it.
 */
final class ClosingReaders {
    private ClosingReaders() {
    }

    /** The pages of a file, or null if it is no TIFF. */
    static FileInfo[] decode(String folder, String name) throws IOException {
        return new TiffDecoder(folder, name) {
            @Override
            public FileInfo[] getTiffInfo() throws IOException {
                try {
                    return super.getTiffInfo();
                } finally {
                    if (in != null) {
                        in.close();
                    }
                }
            }
        }.getTiffInfo();
    }

    /** What {@code reading} takes from a page. */
    static <T> T read(FileInfo page, Function<FileOpener, T> reading) throws IOException {
        List<InputStream> opened = new ArrayList<>();
        try {
            return reading.apply(new FileOpener(page) {
                @Override
                public InputStream createInputStream(FileInfo info) throws IOException {
                    InputStream stream = super.createInputStream(info);
                    if (stream != null) {
                        opened.add(stream);
                    }
                    return stream;
                }
            });
        } finally {
            for (InputStream stream : opened) {
                stream.close();
            }
        }
    }
}
