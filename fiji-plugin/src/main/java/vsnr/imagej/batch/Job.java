package vsnr.imagej.batch;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import vsnr.imagej.files.FileStack;
import vsnr.imagej.stack.Account;
import vsnr.imagej.stack.Cleaner;
import vsnr.imagej.stack.Layout;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** Cleans one image into its files, a plane at a time. It is judged only once a result turns out to be needed. */
final class Job implements AutoCloseable {
    final Source source;
    private final Request request;
    private final Destination destination;
    private final String title;
    private final DoubleConsumer progress;
    private Map<Integer, String> unreadable = Collections.emptyMap();
    private Cleaner cleaner;
    private Account account;

    /** Only the pixels in {@code roi} count, if it is an area. The Log calls the image by {@code title}. */
    Job(Plan plan, Destination destination, ImagePlus image, Roi roi, String title, DoubleConsumer progress) {
        source = new Source(image, roi, plan.keepOut == null ? null : plan.keepOut.in(image));
        request = plan.request;
        this.destination = destination;
        this.title = title;
        this.progress = progress;
    }

    /** Writes all planes into one file. */
    void writeWhole(Path name, Origin origin) throws IOException {
        judge();
        save(Layout.ofResult(source, request).onDemand(name.getFileName().toString(), this::result), name, origin);
    }

    /** Writes a file for each slice and frame, with all its channels. Both functions take a plane, from 0. */
    void writePlanes(IntFunction<Path> names, IntFunction<Origin> origins) throws IOException {
        unreadable = source.tolerateUnreadablePlanes();
        for (int plane = 0; plane < source.planes(); plane++) {
            Path name = names.apply(plane);
            Origin origin = origins.apply(plane);
            if (destination.needs(name, origin) && solve(plane, 0, source.channels())) {
                save(Layout.ofResult(source, request).onePlane(name.getFileName().toString(), this::result, plane),
                    name, origin);
            }
        }
    }

    /** Writes a file for each of the stack's own, with that file's metadata. Both functions count those from 1. */
    void writeFiles(FileStack files, IntFunction<Path> names, IntFunction<Origin> origins) throws IOException {
        unreadable = source.tolerateUnreadablePlanes();
        int perPlane = source.channels() / source.bands();
        for (int n = 1; n <= files.getSize(); n++) {
            int plane = (n - 1) / perPlane;
            int channel = (n - 1) % perPlane * source.bands();
            Path name = names.apply(n);
            Origin origin = origins.apply(n);
            if (destination.needs(name, origin) && solve(plane, channel, source.bands())) {
                save(Layout.ofResult(new Source(files.open(n), null), request)
                    .inMemory(name.getFileName().toString(), (band, only) -> result(channel + band, plane)),
                    name, origin);
            }
        }
    }

    @Override
    public void close() {
        if (cleaner != null) {
            cleaner.close();
            cleaner.messages().forEach(message -> IJ.log("VSNR: " + title + ": " + message));
        }
    }

    /** Solves some channels of a plane, and tells whether they could all be read. */
    private boolean solve(int plane, int first, int count) {
        judge();
        for (int channel = first; channel < first + count; channel++) {
            result(channel, plane);
            String problem = unreadable.get(source.stackIndex(channel, plane));
            if (problem != null) {
                destination.fail(problem);
                return false;
            }
        }
        return true;
    }

    private void save(ImagePlus result, Path name, Origin origin) throws IOException {
        destination.save(cleaner.stamp(result), name, origin);
    }

    private Object result(int channel, int plane) {
        return account == null ? cleaner.result(channel, plane) : account.result(channel, plane);
    }

    private void judge() {
        if (cleaner == null) {
            cleaner = new Cleaner(source, request, 1, new Memo(), progress);
            if (destination.journal != null) {
                destination.journal.drop();
                account = new Account(cleaner, source, title, destination.journal::add);
            }
        }
    }
}
