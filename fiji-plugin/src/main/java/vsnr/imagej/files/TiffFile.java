package vsnr.imagej.files;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.io.FileOpener;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.io.RoiEncoder;
import ij.io.TiffEncoder;
import ij.process.ImageProcessor;
import ij.util.Tools;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** TIFF files through ImageJ's decoder and encoder, a plane at a time where they allow it. */
public final class TiffFile {
    private TiffFile() {
    }

    /** The properties that ImageJ saved in a file; none if it is not readable. */
    public static Map<String, String> properties(Path file) {
        Map<String, String> properties = new HashMap<>();
        try {
            String[] pairs = pages(file)[0].properties;
            for (int i = 0; pairs != null && i + 1 < pairs.length; i += 2) {
                properties.put(pairs[i], pairs[i + 1]);
            }
            return properties;
        } catch (IOException | RuntimeException e) {
            return properties;
        }
    }

    /** Reads the header, and throws if ImageJ cannot read the pixels rightly. */
    static Contents contents(Path file) throws IOException {
        FileInfo[] pages = pages(file);
        Contents ome = OmeTiff.read(file, pages);
        return ome != null ? ome : series -> open(file, pages);
    }

    static boolean alike(FileInfo a, FileInfo b) {
        return a.width == b.width && a.height == b.height && a.fileType == b.fileType;
    }

    /** Whether ImageJ makes one plane of a page, and not a stack of its colours. */
    static boolean isOnePlane(FileInfo page) {
        return page.samplesPerPixel == 1 || page.fileType == FileInfo.RGB;
    }

    /** Whether ImageJ's description has channels, slices and frames that account for the pages. */
    static boolean hasAxes(FileInfo[] pages) {
        Properties header = new FileOpener(pages[0]).decodeDescriptionString(pages[0]);
        return header != null
            && count(header, "channels") * count(header, "slices") * count(header, "frames") == pages.length;
    }

    /** The pages as ImageJ opens them. */
    static ImagePlus open(Path file, FileInfo[] pages) throws IOException {
        FileInfo first = pages[0];
        if (first.samplesPerPixel > 3) {
            IJ.log("VSNR: " + file.getFileName() + " has a fourth sample in each pixel, which ImageJ drops.");
        }
        if (!Arrays.stream(pages).allMatch(page -> alike(page, first))) {
            IJ.log("VSNR: " + file.getFileName() + " has pages of several sizes or types; only the first is read.");
            return openPage(first);
        }
        boolean reordered = first.description != null && first.description.contains("order=zct");
        if (pages.length > 1 && isOnePlane(first) && !reordered) {
            return openByPlanes(pages);
        }
        if (pages.length == 1 && (first.fileType == FileInfo.GRAY32_UNSIGNED || isPlain(first))) {
            return openPage(first);
        }
        return ImageFiles.found(new Opener().openTiff(folderOf(file), file.getFileName().toString()));
    }

    /** A stack of these pages, which stay on their disk. {@code labels} counts from 1. */
    static ImagePlus stackOf(FileInfo[] pages, IntFunction<String> labels) throws IOException {
        FileInfo info = pages[0];
        ImagePlus first = openPage(info);
        ImagePlus image = first.createImagePlus();
        image.setStack(info.fileName, new LazyStack(info.width, info.height, pages.length, first.getBitDepth(), n -> {
            ImageProcessor plane = ClosingReaders.read(pages[n - 1], FileOpener::openProcessor);
            if (plane == null) {
                throw new IOException("cannot read plane " + n + " of " + info.fileName);
            }
            return plane;
        }, labels));
        image.setFileInfo(info);
        image.setOverlay(first.getOverlay());
        if (first.getBitDepth() != 24) {
            image.setDisplayRange(first.getDisplayRangeMin(), first.getDisplayRangeMax());
        }
        return image;
    }

    /** What FileSaver does, except that a full disk throws, and does not show a dialog. */
    static void save(ImagePlus image, Path file) throws IOException {
        FileSaver saver = new FileSaver(image);
        FileInfo info = image.getFileInfo();
        info.description = saver.getDescriptionString();
        // ImageJ leaves the slice spacing out of a file with one plane.
        if (info.nImages == 1 && image.getCalibration().pixelDepth != 1) {
            info.description = info.description.replaceFirst("\n",
                "\nspacing=" + image.getCalibration().pixelDepth + "\n");
        }
        info.info = image.getInfoProperty();
        info.properties = image.getPropertiesAsArray();
        String[] labels = IntStream.rangeClosed(1, info.nImages).mapToObj(image.getImageStack()::getSliceLabel)
            .toArray(String[]::new);
        info.sliceLabels = Arrays.stream(labels).anyMatch(label -> label != null) ? labels : null;
        if (image.getOverlay() != null && image.getOverlay().size() > 0) {
            info.overlay = Arrays.stream(image.getOverlay().toArray()).map(RoiEncoder::saveAsByteArray)
                .toArray(byte[][]::new);
        }
        if (image.getImageStack().isVirtual()) {
            info.virtualStack = (VirtualStack) image.getImageStack();
        }
        if (image.isComposite()) {
            saver.saveDisplayRangesAndLuts(image, info);
        }
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            new TiffEncoder(info).write(out);
        }
    }

    private static ImagePlus openPage(FileInfo page) throws IOException {
        return ImageFiles.found(ClosingReaders.read(page, FileOpener::openImage));
    }

    /** Whether a page needs none of Opener's further steps, which arrange colours, and flip strips stored backwards. */
    private static boolean isPlain(FileInfo page) {
        int[] strips = page.stripOffsets;
        return isOnePlane(page) && (strips == null || strips.length < 2
            || Integer.compareUnsigned(strips[0], strips[strips.length - 1]) <= 0);
    }

    private static String folderOf(Path file) {
        return file.toAbsolutePath().getParent() + File.separator;
    }

    /** One description for each plane, each of which lies within the file. */
    private static FileInfo[] pages(Path file) throws IOException {
        FileInfo[] pages = ClosingReaders.decode(folderOf(file), file.getFileName().toString());
        if (pages == null || pages.length == 0) {
            throw new IOException("it is not a TIFF file that ImageJ reads (BigTIFF is not)");
        }
        FileInfo first = pages[0];
        TiffTags tags = new TiffTags(file);
        tags.requireReadable(first);
        long length = Files.size(file);
        if (pages.length == 1 && first.nImages > 1 && first.compression == FileInfo.COMPRESSION_NONE) {
            // ImageJ's own stacks describe the first plane only.
            requireWithin(first.getOffset() + first.nImages * bytesOf(first), length);
            pages = new FileInfo[first.nImages];
            for (int i = 0; i < pages.length; i++) {
                pages[i] = (FileInfo) first.clone();
                pages[i].longOffset = first.getOffset() + i * (bytesOf(first) + first.getGap());
            }
        }
        for (FileInfo page : pages) {
            page.nImages = 1;
            // The decoder takes all 32-bit integers for signed ones.
            if (page.fileType == FileInfo.GRAY32_INT && tags.isUnsigned()) {
                page.fileType = FileInfo.GRAY32_UNSIGNED;
            }
            if (page.width < 1 || page.height < 1 || page.getOffset() < 0) {
                throw new IOException("its header is damaged");
            }
            if (page.compression == FileInfo.COMPRESSION_NONE) {
                requireWithin(page.getOffset() + bytesOf(page), length);
            } else if (page.stripOffsets != null && page.stripLengths != null) {
                for (int s = 0; s < Math.min(page.stripOffsets.length, page.stripLengths.length); s++) {
                    requireWithin(Integer.toUnsignedLong(page.stripOffsets[s]) + page.stripLengths[s], length);
                }
            }
        }
        return pages;
    }

    private static long bytesOf(FileInfo page) {
        int bits = page.fileType == FileInfo.BITMAP ? 1
            : page.fileType == FileInfo.GRAY12_UNSIGNED ? 12
            : page.fileType == FileInfo.GRAY24_UNSIGNED ? 24 : Byte.SIZE * page.getBytesPerPixel();
        return ((long) page.width * bits + Byte.SIZE - 1) / Byte.SIZE * page.height;
    }

    private static void requireWithin(long end, long length) throws IOException {
        if (end > length) {
            throw new DamagedFileException("it is cut short: its pixels end at byte " + end + ", but it has " + length);
        }
    }

    private static ImagePlus openByPlanes(FileInfo[] pages) throws IOException {
        FileInfo info = pages[0];
        ImagePlus image = stackOf(pages,
            n -> info.sliceLabels != null && n <= info.sliceLabels.length ? info.sliceLabels[n - 1] : null);
        if (!hasAxes(pages)) {
            return image;
        }
        Properties header = new FileOpener(info).decodeDescriptionString(info);
        image.setDimensions(count(header, "channels"), count(header, "slices"), count(header, "frames"));
        image.setOpenAsHyperStack("true".equals(header.getProperty("hyperstack")));
        String mode = header.getProperty("mode", "color");
        return image.getNChannels() == 1 || image.getBitDepth() == 24 ? image : new CompositeImage(image,
            mode.equals("composite") ? IJ.COMPOSITE : mode.startsWith("gray") ? IJ.GRAYSCALE : IJ.COLOR);
    }

    private static int count(Properties header, String key) {
        return (int) Tools.parseDouble(header.getProperty(key, "1"), 1);
    }
}
