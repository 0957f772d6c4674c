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
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A stack with one file for each plane. Where ImageJ's own would put a picture of an error message in place of a bad
 * file, or rescale one of another type, this throws {@link UncheckedIOException}.
 */
public final class FileStack extends VirtualStack {
    private final List<Path> files;
    private final IntFunction<String> labels;
    private ImageProcessor standIn;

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

    /** The files of an image's planes; null unless each plane has its own. */
    public static FileStack of(ImagePlus image) {
        ImageStack stack = image.hasImageStack() ? strict(image.getImageStack(), image.getBitDepth()) : null;
        return stack instanceof FileStack ? (FileStack) stack : null;
    }

    /** The files, in the order of the planes. */
    public List<Path> files() {
        return Collections.unmodifiableList(files);
    }

    /** The file of a plane, counted from 1. */
    public Path file(int n) {
        return files.get(n - 1);
    }

    /** The file of a plane as an image, with its own metadata. */
    public ImagePlus open(int n) throws IOException {
        ImagePlus image;
        try {
            image = ImageFiles.openPlane(file(n));
        } catch (IllegalArgumentException e) {
            image = null;
        }
        if (image == null || image.getWidth() != getWidth() || image.getHeight() != getHeight()
            || image.getBitDepth() != getBitDepth()) {
            throw new IOException(file(n) + " is not one plane of " + getWidth() + " x " + getHeight() + " pixels and "
                + getBitDepth() + " bits, as the others are");
        }
        return image;
    }

    /** Runs something that wants to see a plane, no matter which, without reading a file. */
    void whileStandingIn(ImageProcessor plane, Runnable action) {
        standIn = plane;
        try {
            action.run();
        } finally {
            standIn = null;
        }
    }

    @Override
    public ImageProcessor getProcessor(int n) {
        try {
            return standIn != null ? standIn : open(n).getProcessor();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String getSliceLabel(int n) {
        return labels.apply(n);
    }
}
