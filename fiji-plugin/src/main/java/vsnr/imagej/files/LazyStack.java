package vsnr.imagej.files;

import ij.VirtualStack;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.IntFunction;

/** A stack whose planes are read when they are asked for. One that cannot be throws {@link UncheckedIOException}. */
final class LazyStack extends VirtualStack {
    private final Reader reader;
    private final IntFunction<String> labels;

    /** Reads a plane, counted from 1. */
    interface Reader {
        ImageProcessor read(int n) throws IOException;
    }

    LazyStack(int width, int height, int size, int bitDepth, Reader reader, IntFunction<String> labels) {
        super(width, height, size);
        this.reader = reader;
        this.labels = labels;
        setBitDepth(bitDepth);
    }

    @Override
    public ImageProcessor getProcessor(int n) {
        try {
            return reader.read(n);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String getSliceLabel(int n) {
        return labels.apply(n);
    }
}
