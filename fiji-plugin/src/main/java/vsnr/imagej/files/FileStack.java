package vsnr.imagej.files;

import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A stack with one file for each plane. Where ImageJ's own would put a picture of an error message in place of a bad
 * file, or rescale one of another type, this throws {@link UncheckedIOException}.
 */
public final class FileStack extends VirtualStack {
    private final List<Path> files;
    private final IntFunction<String> labels;

    /** The files must all have the given size and bit depth. {@code labels} counts from 1. */
    public FileStack(List<Path> files, int width, int height, int bitDepth, IntFunction<String> labels) {
        super(width, height, files.size());
        this.files = files;
        this.labels = labels;
        setBitDepth(bitDepth);
    }

    /** The same planes as a FileStack, if they are those of File>Import>Image Sequence; otherwise the stack itself. */
    public static ImageStack strict(ImageStack stack, int bitDepth) {
        if (stack.getClass() != VirtualStack.class || ((VirtualStack) stack).getDirectory() == null) {
            return stack;
        }
        VirtualStack sequence = (VirtualStack) stack;
        List<Path> files = new ArrayList<>();
        for (int n = 1; n <= stack.getSize(); n++) {
            String name = sequence.getFileName(sequence.translate(n));
            if (!ImageFiles.isImage(name)) {
                return stack;
            }
            files.add(Paths.get(sequence.getDirectory(), name));
        }
        return new FileStack(files, stack.getWidth(), stack.getHeight(), bitDepth, stack::getSliceLabel);
    }

    /** The file of a plane, counted from 1. */
    public Path file(int n) {
        return files.get(n - 1);
    }

    /** The file of a plane as an image, with its own metadata. */
    public ImagePlus open(int n) throws IOException {
        ImagePlus image = ImageFiles.open(file(n));
        if (image.getWidth() != getWidth() || image.getHeight() != getHeight() || image.getBitDepth() != getBitDepth()
            || image.getStackSize() != 1) {
            throw new IOException(file(n) + " is not one plane of " + getWidth() + " x " + getHeight() + " pixels and "
                + getBitDepth() + " bits, as the others are");
        }
        return image;
    }

    @Override
    public ImageProcessor getProcessor(int n) {
        try {
            return open(n).getProcessor();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String getSliceLabel(int n) {
        return labels.apply(n);
    }
}
