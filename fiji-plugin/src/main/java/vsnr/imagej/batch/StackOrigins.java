package vsnr.imagej.batch;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.RoiEncoder;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import vsnr.imagej.files.FileStack;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** What the planes of a stack are known by: their files if they have any, and else their pixels. */
final class StackOrigins {
    private final Source source;
    private final FileStack files;
    private final Runnable poll;
    /** What else decides the results: the axes, the voxel size and the selection. */
    private final String context;
    private final String title;

    /** {@code files} and {@code roi} may be null, and {@code poll} may throw to stop. */
    StackOrigins(Source source, FileStack files, Roi roi, Request request, Runnable poll) {
        this.source = source;
        this.files = files;
        this.poll = poll;
        ImagePlus image = source.image();
        context = Arrays.toString(image.getDimensions()) + request.optionsFor(image.getCalibration()).values()
            .entrySet().stream().filter(entry -> entry.getKey().startsWith("spacing_")).collect(Collectors.toList())
            + (roi != null && roi.isArea() ? Arrays.hashCode(RoiEncoder.saveAsByteArray(roi)) : 0);
        // A stack in memory is quick to read whole. One on disk is compared a plane at a time, as the run gets there.
        title = image.getTitle() + " " + source.type() + " "
            + (files != null || source.isVirtual() ? "on disk" : Origin.pixelsOf(source, 0, source.planes(), poll));
    }

    /** One of the files, counted from 1. */
    Origin ofFile(int n) {
        return Origin.of(files.file(n)).and(context);
    }

    /** All channels of the planes from {@code start} up to, but without, {@code stop}. */
    Origin ofPlanes(int start, int stop) {
        if (files == null) {
            return new Origin(title + context, () -> Origin.pixelsOf(source, start, stop, poll));
        }
        return Origin.of(IntStream.range(source.stackIndex(0, start), source.stackIndex(0, stop))
            .mapToObj(this::ofFile).collect(Collectors.toList()));
    }
}
