package vsnr.imagej.batch;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Roi;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import vsnr.VsnrException;
import vsnr.imagej.files.Contents;
import vsnr.imagej.files.FileStack;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.PlaneFiles;
import vsnr.imagej.files.SafeFile;

/** Finds the images of a batch, and names their results. A bad input is noted and passed; a failing output ends it. */
public final class BatchRun {
    private final Plan plan;
    private final Destination destination;
    private final DoubleConsumer progress;

    /** Work in which an {@link IOException} means that a result cannot be written. */
    private interface Work {
        void run() throws IOException;
    }

    /** {@code progress} may throw to stop the run. */
    public BatchRun(Plan plan, Destination destination, DoubleConsumer progress) {
        this.plan = plan;
        this.destination = destination;
        this.progress = progress;
    }

    /** Cleans the files of a folder: each on its own, or as the planes of a stack. */
    public void cleanFolder(Path input) throws IOException {
        List<Folder> folders = Folder.list(input, plan, destination.folder, destination::fail,
            () -> progress.accept(0));
        destination.open(folders);
        double total = folders.stream().mapToInt(folder -> folder.images.size()).sum();
        int before = 0;
        for (Folder folder : folders) {
            DoubleConsumer share = part(progress, before / total, folder.images.size() / total);
            before += folder.images.size();
            if (!plan.oneStack) {
                cleanFiles(folder, share);
            } else if (plan.recursive) {
                passingFailure(folder.path.toString(), folder.path.toString(), () -> cleanStacks(folder, share));
            } else {
                cleanStacks(folder, share);
            }
        }
    }

    /** Cleans an open stack, within its area selection. */
    public void cleanStack(ImagePlus image) throws IOException {
        if (plan.recursive) {
            throw new IllegalArgumentException("recursive is given without input; name a folder, or leave it out");
        }
        FileStack files = FileStack.of(image);
        destination.open(files == null ? null : files.file(1).toAbsolutePath().getParent());
        if (image.getRoi() != null && image.getRoi().isArea()) {
            IJ.log("VSNR: " + image.getTitle() + ": Only the selection is changed.");
        }
        cleanPlanes(image, image.getTitle(), image.getRoi(), Paths.get(""), Names.stemOf(image.getTitle()),
            progress);
    }

    private void cleanFiles(Folder folder, DoubleConsumer share) throws IOException {
        Names names = new Names(folder.images);
        Set<Path> read = new HashSet<>();
        double each = 1.0 / folder.images.size();
        for (int i = 0; i < folder.images.size(); i++) {
            Path file = folder.images.get(i);
            DoubleConsumer ofFile = part(share, i * each, each);
            ofFile.accept(0);
            // Bio-Formats reads a whole set of files through any one of them.
            if (!read.contains(file.toAbsolutePath().normalize())) {
                cleanFile(file, folder, names, ofFile).forEach(used -> read.add(used.toAbsolutePath().normalize()));
            }
        }
    }

    /** Cleans every series of a file, and returns the other files that they were read from. */
    private List<Path> cleanFile(Path file, Folder folder, Names names, DoubleConsumer share) throws IOException {
        Contents opened;
        try {
            opened = ImageFiles.contents(file);
        } catch (IOException e) {
            destination.fail(title(file, folder), e.getMessage());
            return Collections.emptyList();
        }
        try (Contents contents = opened) {
            Origin origin = contents.files().size() < 2 ? Origin.of(file)
                : Origin.of(contents.files().stream().map(Origin::of).collect(Collectors.toList()));
            double each = 1.0 / contents.count();
            for (int s = 0; s < contents.count(); s++) {
                int series = s;
                String inWords = Names.seriesInWords(s, contents.count());
                passingFailure(title(file, folder) + inWords, file + inWords,
                    () -> cleanSeries(contents, series, file, origin, folder, names, part(share, series * each, each)));
            }
            return contents.files();
        }
    }

    private void cleanSeries(Contents contents, int series, Path file, Origin ofFile, Folder folder, Names names,
                             DoubleConsumer share) throws IOException {
        share.accept(0);
        String suffix = Names.series(series, contents.count());
        String stem = ImageFiles.stem(names.of(file)).replaceFirst("(?i)\\.ome$", "") + suffix;
        Path whole = folder.relative.resolve(suffix.isEmpty() ? names.of(file) : names.claim(stem));
        // What VSNR 1.0.0 made of an OME-TIFF had the wrong axes, and must not pass for done.
        Origin origin = ofFile.and(contents.isOme() ? " OME" + suffix : "");
        boolean split = plan.results == Plan.Results.PLANES;
        if (!split && !destination.needs(whole, origin)) {
            return;
        }
        String title = title(file, folder) + Names.seriesInWords(series, contents.count());
        IJ.showStatus("VSNR: " + title + " (Esc stops)");
        ImagePlus image;
        try {
            image = contents.open(series);
        } catch (IOException | RuntimeException e) {
            throw new UncheckedIOException(new IOException(SafeFile.reason(e), e));
        }
        try (Job job = new Job(plan, destination, image, null, title, share)) {
            if (!split) {
                job.writeWhole(whole, origin);
                return;
            }
            job.writePlanes(plane -> job.source.planes() == 1 ? whole
                : folder.relative.resolve(names.claim(stem + Names.placed(job.source, plane))), plane -> origin);
        }
    }

    private void cleanStacks(Folder folder, DoubleConsumer share) throws IOException {
        List<PlaneFiles> stacks = PlaneFiles.group(folder.images,
            plan.anyNames || plan.results == Plan.Results.HYPERSTACK);
        for (int i = 0; i < stacks.size(); i++) {
            ImagePlus image;
            try {
                image = stacks.get(i).open(folder.path.toString(), destination::fail);
            } catch (IOException e) {
                destination.fail(folder.path + ": " + e.getMessage());
                continue;
            }
            if (image != null) {
                IJ.showStatus("VSNR: " + folder.name() + " (Esc stops)");
                cleanPlanes(image, image.getTitle() + Names.seriesInWords(i, stacks.size()), null, folder.relative,
                    Names.stemOf(folder.name()) + Names.series(i, stacks.size()),
                    part(share, (double) i / stacks.size(), 1.0 / stacks.size()));
            }
        }
    }

    /** Writes a stack that is no single file into the output's subfolder {@code where}. */
    private void cleanPlanes(ImagePlus image, String title, Roi roi, Path where, String stem, DoubleConsumer share)
        throws IOException {
        try (Job job = new Job(plan, destination, image, roi, title, share)) {
            FileStack files = FileStack.of(image);
            StackOrigins origins = new StackOrigins(job.source, files, roi, plan.request, () -> share.accept(0));
            if (plan.results == Plan.Results.HYPERSTACK) {
                Path name = where.resolve(stem + ".tif");
                Origin origin = origins.ofPlanes(0, job.source.planes());
                destination.requireOtherThan(name, image);
                if (destination.needs(name, origin)) {
                    job.writeWhole(name, origin);
                }
            } else if (plan.results == Plan.Results.SAME && files != null) {
                Names names = new Names(files.files());
                job.writeFiles(files, n -> where.resolve(names.of(files.file(n))), origins::ofFile);
            } else {
                job.writePlanes(plane -> where.resolve(stem + (plan.results == Plan.Results.PLANES
                    && job.source.planes() > 1 ? Names.placed(job.source, plane) : Names.numbered(job.source, plane))
                    + ".tif"), plane -> origins.ofPlanes(plane, plane + 1));
            }
        }
    }

    /** What the Log and the report call a file. */
    private static String title(Path file, Folder folder) {
        return folder.relative.resolve(file.getFileName()).toString();
    }

    private void passingFailure(String title, String input, Work work) throws IOException {
        try {
            work.run();
        } catch (UncheckedIOException e) {
            destination.fail(title, input + ": " + e.getCause().getMessage());
        } catch (IllegalArgumentException | VsnrException e) {
            destination.fail(title, input + ": " + e.getMessage());
        } catch (OutOfMemoryError e) {
            destination.fail(title, input + ": it does not fit in ImageJ's memory");
        }
    }

    private static DoubleConsumer part(DoubleConsumer whole, double start, double size) {
        return done -> whole.accept(start + done * size);
    }
}
