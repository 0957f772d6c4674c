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
import ij.io.TiffDecoder;
import ij.io.TiffEncoder;
import ij.process.ImageProcessor;
import ij.util.Tools;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Properties;
import java.util.stream.IntStream;

/** TIFF files through ImageJ's decoder and encoder, a plane at a time where they allow it. */
public final class TiffFile {
    private TiffFile() {
    }

    /** One of the properties that ImageJ saved in a file; null if it has none, or is not readable. */
    public static String property(Path file, String key) {
        try {
            String[] pairs = pages(file)[0].properties;
            int at = pairs == null ? -1 : Arrays.asList(pairs).indexOf(key);
            return at < 0 ? null : pairs[at + 1];
        } catch (IOException | RuntimeException e) {
            return null;
        }
    }

    static ImagePlus open(Path file) throws IOException {
        FileInfo[] pages = pages(file);
        FileInfo first = pages[0];
        if (first.samplesPerPixel > 3) {
            IJ.log("VSNR: " + file.getFileName() + " has a fourth sample in each pixel, which ImageJ drops.");
        }
        if (!Arrays.stream(pages).allMatch(page -> page.width == first.width && page.height == first.height
            && page.fileType == first.fileType)) {
            IJ.log("VSNR: " + file.getFileName() + " has pages of several sizes or types; only the first is read.");
            return new FileOpener(first).openImage();
        }
        boolean onePlaneAPage = first.samplesPerPixel == 1 || first.fileType == FileInfo.RGB;
        boolean reordered = first.description != null && first.description.contains("order=zct");
        if (pages.length > 1 && onePlaneAPage && !reordered) {
            return openByPlanes(pages);
        }
        return first.fileType == FileInfo.GRAY32_UNSIGNED && pages.length == 1 ? new FileOpener(first).openImage()
            : new Opener().openTiff(folderOf(file), file.getFileName().toString());
    }

    /** What FileSaver does, except that a full disk throws, and does not show a dialog. */
    static void save(ImagePlus image, Path file) throws IOException {
        FileSaver saver = new FileSaver(image);
        FileInfo info = image.getFileInfo();
        info.description = saver.getDescriptionString();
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

    private static String folderOf(Path file) {
        return file.toAbsolutePath().getParent() + File.separator;
    }

    /** One description for each plane, each of which lies within the file. */
    private static FileInfo[] pages(Path file) throws IOException {
        FileInfo[] pages = new TiffDecoder(folderOf(file), file.getFileName().toString()).getTiffInfo();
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
            throw new IOException("it is cut short: its pixels end at byte " + end + ", but it has " + length);
        }
    }

    private static ImagePlus openByPlanes(FileInfo[] pages) {
        FileInfo info = pages[0];
        FileOpener opener = new FileOpener(info);
        ImagePlus first = opener.openImage();
        VirtualStack stack = new VirtualStack(info.width, info.height, pages.length) {
            @Override
            public ImageProcessor getProcessor(int n) {
                ImageProcessor plane = new FileOpener(pages[n - 1]).openProcessor();
                if (plane == null) {
                    throw new UncheckedIOException(new IOException("cannot read plane " + n + " of " + info.fileName));
                }
                return plane;
            }

            @Override
            public String getSliceLabel(int n) {
                return info.sliceLabels != null && n <= info.sliceLabels.length ? info.sliceLabels[n - 1] : null;
            }
        };
        stack.setBitDepth(first.getBitDepth());
        ImagePlus image = first.createImagePlus();
        image.setStack(info.fileName, stack);
        image.setFileInfo(info);
        image.setOverlay(first.getOverlay());
        if (first.getBitDepth() != 24) {
            image.setDisplayRange(first.getDisplayRangeMin(), first.getDisplayRangeMax());
        }
        Properties header = opener.decodeDescriptionString(info);
        if (header == null || count(header, "channels") * count(header, "slices") * count(header,
            "frames") != pages.length) {
            return image;
        }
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
