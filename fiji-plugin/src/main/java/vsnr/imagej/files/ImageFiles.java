package vsnr.imagej.files;

import ij.ImagePlus;
import ij.io.Opener;
import ij.process.ImageProcessor;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import javax.imageio.ImageIO;

/**
 * Opens and saves images with ImageJ's readers and writers. Those answer a bad file with a dialog, or by ending the
 * running macro, so each file is checked first and a bad one throws.
 */
public final class ImageFiles {
    private ImageFiles() {
    }

    /** Whether the name is that of a TIFF file. */
    public static boolean isTiff(String name) {
        return extension(name).matches("tiff?");
    }

    /** Whether the name is that of a file that {@link #open} reads. */
    public static boolean isImage(String name) {
        return isTiff(name) || extension(name).matches("png|jpe?g|bmp|gif");
    }

    /** The name without its extension. */
    public static String stem(String name) {
        return isImage(name) ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    /** Opens an image without showing it. A TIFF stack is left on its disk where ImageJ can read it by planes. */
    public static ImagePlus open(Path file) throws IOException {
        String name = String.valueOf(file.getFileName());
        try {
            if (Files.size(file) == 0) {
                throw new IOException("the file is empty");
            }
            if (!isImage(name)) {
                throw new IOException("it is not named as a TIFF, PNG, JPEG, BMP or GIF file");
            }
            ImagePlus image = isTiff(name) ? TiffFile.open(file) : openPicture(file);
            if (image == null || image.getProcessor() == null) {
                throw new IOException("ImageJ found no image in it");
            }
            return image;
        } catch (IOException | RuntimeException e) {
            throw new IOException("cannot read " + file + ": " + SafeFile.reason(e), e);
        }
    }

    /** Throws unless {@link #save} can hold such an image under this name. */
    public static void requireFormat(Path file, int bitDepth, int stackSize) {
        String name = String.valueOf(file.getFileName());
        if (!isTiff(name) && !extension(name).equals("png")) {
            throw new IllegalArgumentException("cannot write " + file + ": its name must end in .tif or .png");
        }
        if (!isTiff(name) && (bitDepth == Float.SIZE || stackSize > 1)) {
            throw new IllegalArgumentException("cannot write " + file + ": PNG holds no stack and no 32-bit image; "
                + "name a .tif file");
        }
    }

    /** Saves as TIFF or PNG, by the name, whole or not at all. */
    public static void save(ImagePlus image, Path file) throws IOException {
        requireFormat(file, image.getBitDepth(), image.getStackSize());
        SafeFile.write(file, partial -> {
            if (isTiff(file.getFileName().toString())) {
                TiffFile.save(image, partial);
            } else {
                ImageIO.write(picture(image.getProcessor()), "png", partial.toFile());
            }
        });
    }

    private static String extension(String name) {
        return name.indexOf('.') < 0 ? "" : name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    private static ImagePlus openPicture(Path file) throws IOException {
        BufferedImage picture = ImageIO.read(file.toFile());
        if (picture == null) {
            return null;
        }
        ImagePlus image = picture.getColorModel().hasAlpha() ? Opener.openUsingImageIO(file.toString())
            : new ImagePlus(file.getFileName().toString(), picture);
        if (image.getBitDepth() == 24 && extension(file.toString()).startsWith("jp")) {
            Opener.convertGrayJpegTo8Bits(image);
        }
        return image;
    }

    /** The values as they are; ImageJ's own PNG writer would apply the display range to some. */
    private static BufferedImage picture(ImageProcessor plane) {
        int type = plane.getBitDepth() == 24 ? BufferedImage.TYPE_INT_RGB
            : plane.getBitDepth() == Short.SIZE ? BufferedImage.TYPE_USHORT_GRAY : BufferedImage.TYPE_BYTE_GRAY;
        BufferedImage picture = new BufferedImage(plane.getWidth(), plane.getHeight(), type);
        picture.getRaster().setDataElements(0, 0, plane.getWidth(), plane.getHeight(), plane.getPixels());
        return plane.getBitDepth() == Byte.SIZE && !plane.isDefaultLut() ? plane.getBufferedImage() : picture;
    }
}
