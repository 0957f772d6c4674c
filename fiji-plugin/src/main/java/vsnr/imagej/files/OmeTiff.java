package vsnr.imagej.files;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The planes in one OME-TIFF file, on the axes that its metadata give them. ImageJ would take them all for slices. */
final class OmeTiff implements Contents {
    private final Path file;
    private final FileInfo[] pages;
    private final List<OmeImage> images = new ArrayList<>();
    private final List<List<OmeImage.Plane>> planes = new ArrayList<>();

    private OmeTiff(Path file, FileInfo[] pages) {
        this.file = file;
        this.pages = pages;
    }

    /** The series that have planes in this file; null if it is no OME-TIFF. */
    static Contents read(Path file, FileInfo[] pages) throws IOException {
        OmeXml own;
        OmeXml description;
        try {
            own = ownDescription(file);
            description = follow(own, file);
        } catch (IOException e) {
            // One page has no axes to get wrong, and Micro-Manager describes each position for ImageJ too.
            if (pages.length == 1 || TiffFile.hasAxes(pages)) {
                return null;
            }
            throw e;
        }
        if (description == null || description.images.isEmpty()) {
            return null;
        }
        OmeTiff tiff = new OmeTiff(file, pages);
        // A description that names one file means its own, whatever that has been renamed to.
        boolean alone = own == description && description.images.stream().flatMap(image -> image.planes().stream())
            .map(plane -> plane.file + plane.uuid).distinct().count() == 1;
        for (OmeImage image : description.images) {
            List<OmeImage.Plane> here = image.planes();
            here.removeIf(plane -> !alone && !plane.file.equals(file.getFileName().toString())
                && !(plane.uuid.isEmpty() ? plane.file.isEmpty() : plane.uuid.equals(own.uuid)));
            if (!here.isEmpty()) {
                tiff.images.add(image);
                tiff.planes.add(here);
            }
        }
        if (tiff.fitsItsPages()) {
            for (int s = 0; s < tiff.count(); s++) {
                tiff.planes.set(s, OmeImage.arrange(tiff.planes.get(s), OmeImage.axesOf(tiff.planes.get(s))));
            }
            return tiff;
        }
        OmeImage first = description.images.get(0);
        if (pages.length > 1 && (description.images.size() > 1 || first.channelCount() > 1)) {
            throw new IOException("its " + pages.length + " pages are not those that its OME metadata describe");
        }
        return series -> {
            ImagePlus image = TiffFile.open(file, pages);
            first.calibrate(image.getCalibration());
            return image;
        };
    }

    /** Whether a file is meant as an OME-TIFF. Where its tags cannot be read, as in BigTIFF, its name says so. */
    static boolean isMeant(Path file) {
        try {
            return new TiffTags(file).omeXml() != null;
        } catch (IOException e) {
            return file.getFileName().toString().matches("(?i).*\\.ome\\.\\w+");
        }
    }

    /** The description of the set that a file belongs to, wherever it is kept; null if it is no OME-TIFF. */
    static OmeXml describe(Path file) throws IOException {
        return follow(ownDescription(file), file);
    }

    @Override
    public int count() {
        return images.size();
    }

    @Override
    public boolean isOme() {
        return true;
    }

    @Override
    public ImagePlus open(int series) throws IOException {
        List<OmeImage.Plane> own = planes.get(series);
        OmeImage described = images.get(series);
        FileInfo[] ownPages = own.stream().map(plane -> pages[plane.page]).toArray(FileInfo[]::new);
        ImagePlus image = pages.length == 1 ? TiffFile.open(file, pages)
            : TiffFile.stackOf(ownPages, n -> described.channelName(own.get(n - 1).at[0]));
        described.calibrate(image.getCalibration());
        return pages.length == 1 ? image : described.shape(image, OmeImage.axesOf(own));
    }

    /** Whether every plane has a page that ImageJ reads as one, and no page but a thumbnail is left over. */
    private boolean fitsItsPages() {
        Set<Integer> used = new HashSet<>();
        for (List<OmeImage.Plane> series : planes) {
            for (OmeImage.Plane plane : series) {
                if (plane.page < 0 || plane.page >= pages.length
                    || pages.length > 1 && !TiffFile.isOnePlane(pages[plane.page])
                    || !TiffFile.alike(pages[plane.page], pages[series.get(0).page])) {
                    return false;
                }
                used.add(plane.page);
            }
        }
        return !used.isEmpty() && IntStream.range(0, pages.length)
            .allMatch(page -> used.contains(page) || !TiffFile.alike(pages[page], pages[planes.get(0).get(0).page]));
    }

    private static OmeXml ownDescription(Path file) throws IOException {
        String xml = new TiffTags(file).omeXml();
        return xml == null ? null : new OmeXml(xml);
    }

    private static OmeXml follow(OmeXml own, Path file) throws IOException {
        if (own == null || own.metadataFile == null) {
            return own;
        }
        Path other = file.resolveSibling(own.metadataFile);
        if (!Files.isRegularFile(other)) {
            throw new IOException("its axes are described in " + own.metadataFile + ", which is missing");
        }
        if (ImageFiles.isTiff(own.metadataFile)) {
            return ownDescription(other);
        }
        return new OmeXml(new String(Files.readAllBytes(other), StandardCharsets.UTF_8));
    }
}
