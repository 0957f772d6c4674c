package vsnr.imagej.batch;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.io.FileInfo;
import ij.io.RoiEncoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import vsnr.VsnrException;
import vsnr.imagej.files.FileStack;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.stack.Cleaner;
import vsnr.imagej.stack.Layout;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** Cleans a plane at a time, or a slab at a time in 3D. A bad input is noted and passed; a failing output ends it. */
public final class BatchRun {
    private static final int VALUES_AT_ONCE = 1 << 12;

    private final Request request;
    private final Destination destination;
    private final DoubleConsumer progress;

    /** {@code progress} may throw to stop the run. */
    public BatchRun(Request request, Destination destination, DoubleConsumer progress) {
        this.request = request;
        this.destination = destination;
        this.progress = progress;
    }

    /** Each file is an image or a stack of its own. */
    public void cleanFolder(Path input) throws IOException {
        Folder folder = new Folder(input);
        destination.open(input, folder.otherFiles);
        List<String> names = Folder.resultNames(folder.images);
        for (int i = 0; i < names.size(); i++) {
            int before = i;
            Path file = folder.images.get(i);
            progress.accept((double) i / names.size());
            if (destination.needs(names.get(i), Folder.identity(file))) {
                IJ.showStatus("VSNR: " + file.getFileName() + " (Esc stops)");
                cleanFile(file, names.get(i), done -> progress.accept((before + done) / names.size()));
            }
        }
    }

    /** The files are the planes of one stack, of the size and type of the first that can be read. */
    public void cleanFolderAsStack(Path input) throws IOException {
        Folder folder = new Folder(input);
        destination.open(input, folder.otherFiles);
        for (int i = 0; i < folder.images.size(); i++) {
            ImagePlus first = open(folder.images.get(i));
            if (first != null) {
                if (first.getStackSize() > 1) {
                    throw new IllegalArgumentException("stack is given, but " + folder.images.get(i) + " has several "
                        + "planes or channels; leave stack out to clean each file on its own");
                }
                ImagePlus image = first.createImagePlus();
                image.setStack(input.toString(), new FileStack(folder.images.subList(i, folder.images.size()),
                    first.getWidth(), first.getHeight(), first.getBitDepth(), n -> null));
                cleanPlanes(image, null);
                return;
            }
        }
    }

    /** Writes one file for each plane of a stack, within its area selection. */
    public void cleanStack(ImagePlus image) throws IOException {
        FileStack files = filesOf(image);
        destination.open(files == null ? null : files.file(1).toAbsolutePath().getParent(), 0);
        cleanPlanes(image, image.getRoi());
    }

    private ImagePlus open(Path file) {
        try {
            return ImageFiles.open(file);
        } catch (IOException e) {
            destination.fail(e.getMessage());
            return null;
        }
    }

    private void cleanFile(Path file, String name, DoubleConsumer fileProgress) throws IOException {
        try {
            ImagePlus image = open(file);
            if (image == null) {
                return;
            }
            Source source = new Source(image, null);
            try (Cleaner cleaner = new Cleaner(source, request, 1, fileProgress)) {
                ImagePlus result = Layout.ofResult(source, request).onDemand(name, cleaner::result);
                destination.save(cleaner.stamp(result), name, Folder.identity(file));
                log(file.getFileName().toString(), cleaner);
            }
        } catch (UncheckedIOException e) {
            destination.fail(file + ": " + e.getCause().getMessage());
        } catch (IllegalArgumentException | VsnrException e) {
            destination.fail(file + ": " + e.getMessage());
        } catch (OutOfMemoryError e) {
            destination.fail(file + ": it does not fit in ImageJ's memory");
        }
    }

    private void cleanPlanes(ImagePlus image, Roi roi) throws IOException {
        Source source = new Source(image, roi);
        Map<Integer, String> unreadable = source.tolerateUnreadablePlanes();
        FileStack files = filesOf(image);
        // Channels that came in files of their own go back to such; otherwise a file holds all channels of a plane.
        int perPlane = files == null ? 1 : image.getNChannels();
        List<String> names = files == null ? numbered(image, source.planes()) : Folder.resultNames(pathsOf(files));
        String shared = Arrays.toString(image.getDimensions()) + request.optionsFor(image.getCalibration()).values()
            .entrySet().stream().filter(entry -> entry.getKey().startsWith("spacing_")).collect(Collectors.toList())
            + (roi != null && roi.isArea() ? Arrays.hashCode(RoiEncoder.saveAsByteArray(roi)) : 0);
        String whole = files == null ? identity(source) : null;
        List<String> inputs = IntStream.rangeClosed(1, names.size())
            .mapToObj(n -> (files == null ? whole : Folder.identity(files.file(n))) + shared)
            .collect(Collectors.toList());
        int[] needed = IntStream.range(0, names.size()).filter(i -> destination.needs(names.get(i), inputs.get(i)))
            .toArray();
        if (needed.length == 0) {
            return;
        }
        try (Cleaner cleaner = new Cleaner(source, request, 1, progress)) {
            for (int i : needed) {
                int plane = i / perPlane;
                int channel = i % perPlane * source.bands();
                cleaner.result(channel, plane);
                String problem = unreadable.get(source.stackIndex(channel, plane));
                if (problem != null) {
                    destination.fail(problem);
                    continue;
                }
                ImagePlus result = files == null
                    ? Layout.ofResult(source, request).onePlane(names.get(i), cleaner::result, plane)
                    : Layout.ofResult(new Source(files.open(i + 1), null), request)
                        .inMemory(names.get(i), (band, only) -> cleaner.result(channel + band, plane));
                destination.save(cleaner.stamp(result), names.get(i), inputs.get(i));
            }
            log(image.getTitle(), cleaner);
        }
    }

    private static FileStack filesOf(ImagePlus image) {
        ImageStack stack = image.hasImageStack() ? FileStack.strict(image.getImageStack(), image.getBitDepth()) : null;
        return stack instanceof FileStack ? (FileStack) stack : null;
    }

    private static List<Path> pathsOf(FileStack files) {
        return IntStream.rangeClosed(1, files.getSize()).mapToObj(files::file).collect(Collectors.toList());
    }

    private static List<String> numbered(ImagePlus image, int count) {
        String stem = ImageFiles.stem(image.getTitle()).replaceAll("[\\\\/:*?\"<>|\\p{Cntrl}]|^\\.", "_");
        String format = "%s_%0" + Math.max(4, String.valueOf(count).length()) + "d.tif";
        List<String> names = new ArrayList<>();
        for (int n = 1; n <= count; n++) {
            names.add(String.format(Locale.ROOT, format, stem, n));
        }
        return names;
    }

    /** A stack on disk is known by its file. One in memory may have been edited, so it is known by its pixels. */
    private String identity(Source source) {
        ImagePlus image = source.image();
        FileInfo origin = image.getOriginalFileInfo();
        if (image.getStackSize() > 1 && image.getImageStack().isVirtual()) {
            return origin == null || origin.directory == null || origin.fileName == null ? image.getTitle()
                : Folder.identity(Paths.get(origin.directory, origin.fileName));
        }
        CRC32 checksum = new CRC32();
        for (int plane = 0; plane < source.planes(); plane++) {
            for (int channel = 0; channel < source.channels(); channel++) {
                progress.accept(0);
                update(checksum, source.read(channel, plane, plane + 1).pixels().plane(0));
            }
        }
        return image.getTitle() + " " + source.type() + " " + checksum.getValue();
    }

    private static void update(CRC32 checksum, Object plane) {
        if (plane instanceof byte[]) {
            checksum.update((byte[]) plane);
            return;
        }
        ByteBuffer bytes = ByteBuffer.allocate(VALUES_AT_ONCE * Float.BYTES);
        int length = Array.getLength(plane);
        for (int done = 0, count; done < length; done += count) {
            count = Math.min(VALUES_AT_ONCE, length - done);
            if (plane instanceof short[]) {
                bytes.asShortBuffer().put((short[]) plane, done, count);
                checksum.update(bytes.array(), 0, count * Short.BYTES);
            } else {
                bytes.asFloatBuffer().put((float[]) plane, done, count);
                checksum.update(bytes.array(), 0, count * Float.BYTES);
            }
        }
    }

    private static void log(String name, Cleaner cleaner) {
        cleaner.messages().forEach(message -> IJ.log("VSNR: " + name + ": " + message));
    }
}
