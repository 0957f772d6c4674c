package vsnr.imagej.files;

import ij.IJ;
import ij.ImagePlus;
import ij.io.Opener;
import ij.process.ImageProcessor;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import javax.imageio.ImageIO;

/**
 * Opens and saves images with ImageJ's readers and writers, and opens the rest with Bio-Formats where it is installed.
 * ImageJ answers a bad file with a dialog, or by ending the running macro, so each file is checked first and a bad one
 * throws.
 */
public final class ImageFiles {
    /** Microscopes' formats, which are worth a word where Bio-Formats is missing. It knows many more. */
    private static final String FOREIGN = "btf|tf2|tf8|czi|lsm|zvi|lif|nd2|oib|oif|oir|vsi|ims|dv|stk|dm3|dm4|mrc|ics";

    private ImageFiles() {
    }

    /** Whether the name is that of a TIFF file. */
    public static boolean isTiff(String name) {
        return extension(name).matches("tiff?");
    }

    /** Whether the name is that of a file that ImageJ itself is to read. */
    public static boolean isImage(String name) {
        return isTiff(name) || extension(name).matches("png|jpe?g|bmp|gif");
    }

    /** The name without its extension. */
    public static String stem(String name) {
        return isImage(name) || extension(name).matches(FOREIGN) ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    /**
     * Those of the files that are meant to be images, whether or not they turn out to be readable. Where they are the
     * {@code planes} of a stack, an instrument's notes beside them are not taken, though Bio-Formats may know them.
     */
    public static List<Path> imagesAmong(List<Path> files, boolean planes) throws IOException {
        Map<Boolean, List<Path>> byName = files.stream().collect(Collectors.partitioningBy(file ->
            isImage(file.getFileName().toString()) || extension(file.getFileName().toString()).matches(FOREIGN)));
        List<Path> images = new ArrayList<>(byName.get(true));
        if (!planes || images.isEmpty()) {
            BioFormats.recognise(byName.get(false)).stream().filter(file -> !isRoiSet(file)).forEach(images::add);
        }
        return images;
    }

    /** The series of a file, whose pixels are not read yet. */
    public static Contents contents(Path file) throws IOException {
        try {
            return anyContents(file, true);
        } catch (IOException | RuntimeException e) {
            throw unreadable(file, e);
        }
    }

    /** Opens an image with ImageJ's own readers. A TIFF stack is left on its disk where it can be read by planes. */
    public static ImagePlus open(Path file) throws IOException {
        try (Contents contents = ownContents(file)) {
            if (contents.count() > 1) {
                IJ.log("VSNR: " + file.getFileName() + " has " + contents.count() + " series; only the first is read.");
            }
            return contents.open(0);
        } catch (IOException | RuntimeException e) {
            throw unreadable(file, e);
        }
    }

    /** Reads a file of one plane into memory. Throws {@link IllegalArgumentException} if it has more. */
    static ImagePlus openPlane(Path file) throws IOException {
        try (Contents contents = anyContents(file, false)) {
            ImagePlus image = contents.open(0);
            if (image.getStackSize() == 1 && contents.count() == 1) {
                if (image.hasImageStack() && image.getImageStack().isVirtual()) {
                    ImagePlus loaded = image.createImagePlus();
                    loaded.setProcessor(image.getTitle(), image.getProcessor());
                    return loaded;
                }
                return image;
            }
        } catch (IOException | RuntimeException e) {
            throw unreadable(file, e);
        }
        throw new IllegalArgumentException("stack is given, but " + file + " has several planes or channels; leave "
            + "stack out to clean each file on its own");
    }

    /** The image that one of ImageJ's readers returned, if it is one. */
    static ImagePlus found(ImagePlus image) throws IOException {
        if (image == null || image.getProcessor() == null) {
            throw new IOException("ImageJ found no image in it");
        }
        return image;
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
        save(image, file, true);
    }

    /** The same, but returns false if the file exists by the end and is not to be replaced. */
    public static boolean save(ImagePlus image, Path file, boolean replace) throws IOException {
        requireFormat(file, image.getBitDepth(), image.getStackSize());
        return SafeFile.write(file, replace, partial -> {
            if (isTiff(file.getFileName().toString())) {
                TiffFile.save(image, partial);
            } else {
                ImageIO.write(picture(image.getProcessor()), "png", partial.toFile());
            }
        });
    }

    private static Contents anyContents(Path file, boolean grouped) throws IOException {
        try {
            return ownContents(file);
        } catch (DamagedFileException | FileSystemException e) {
            throw e;
        } catch (IOException | RuntimeException refusal) {
            // Some of ImageJ's messages end in advice of their own.
            String reason = SafeFile.reason(refusal).replaceFirst("\\.( Try using.*)?$", "");
            if (!BioFormats.isInstalled()) {
                throw new IOException(reason + "; Bio-Formats, which comes with Fiji, may read it but is not installed",
                    refusal);
            }
            try {
                return new BioFormats(file, grouped);
            } catch (IOException e) {
                throw new IOException(reason + "; " + e.getMessage(), e);
            }
        }
    }

    private static Contents ownContents(Path file) throws IOException {
        String name = String.valueOf(file.getFileName());
        if (Files.size(file) == 0) {
            throw new DamagedFileException("the file is empty");
        }
        if (!isImage(name)) {
            throw new IOException("it is not named as a TIFF, PNG, JPEG, BMP or GIF file");
        }
        return isTiff(name) ? TiffFile.contents(file) : series -> found(openPicture(file));
    }

    /** Whether it is what the ROI Manager saves. Bio-Formats takes every ZIP file for an image. */
    private static boolean isRoiSet(Path file) {
        if (!extension(file.toString()).equals("zip")) {
            return false;
        }
        try (ZipFile archive = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            return archive.stream().allMatch(entry -> entry.isDirectory() || extension(entry.getName()).equals("roi"));
        } catch (IOException | IllegalArgumentException e) {
            // Opening it will say what is wrong.
            return false;
        }
    }

    private static IOException unreadable(Path file, Exception e) {
        return new IOException("cannot read " + file + ": " + SafeFile.reason(e), e);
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
