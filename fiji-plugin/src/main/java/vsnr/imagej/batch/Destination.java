package vsnr.imagej.batch;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.SafeFile;
import vsnr.imagej.files.TiffFile;
import vsnr.imagej.macro.RequestWriter;

/**
 * The folder of a batch's results, and the account of what became of each. A result carries a mark of its input and
 * settings, by which a later run tells finished work from a file that merely has its name.
 */
public final class Destination {
    private static final String MARK = "VSNR_batch";
    private static final String CONTENT = "VSNR_batch_input";
    private static final String REPORTED = "VSNR_batch_reported";

    final Path folder;
    /** Null unless a report is asked for. */
    final Journal journal;
    private final String settings;
    private final boolean overwrite;
    private final List<String> problems = new ArrayList<>();
    private final Set<Path> made = new HashSet<>();
    private boolean opened;
    private int written;
    private int doneBefore;
    private int unreported;
    private int others;

    /** Nothing is touched until the input has been checked. */
    public Destination(Path folder, Plan plan) {
        this.folder = folder;
        overwrite = plan.overwrite;
        settings = plan.settings();
        journal = plan.report ? new Journal(folder) : null;
    }

    /** Writes the report, if one is asked for, and returns the lines that say so. */
    public List<String> report() throws IOException {
        List<String> lines = new ArrayList<>();
        if (journal != null) {
            lines.add("VSNR Batch: " + journal.report() + "; see " + folder.resolve(Journal.PAGE));
            if (unreported > 0) {
                lines.add("  The report lacks " + unreported + " results of a run without report; overwrite makes them "
                    + "again.");
            }
        }
        return lines;
    }

    /** The lines that end a run, whether it finished or not; none if it never began. */
    public List<String> summary() {
        List<String> lines = new ArrayList<>();
        if (opened) {
            lines.add("VSNR Batch: " + written + " written, " + doneBefore + " already done, " + problems.size()
                + " not done, in " + folder + (others == 0 ? "" : " (" + others + " other files were left alone)"));
            problems.forEach(problem -> lines.add("  Not done: " + problem));
        }
        return lines;
    }

    /** Makes the folder, once it is sure that no result would land among the inputs. */
    void open(List<Folder> inputs) throws IOException {
        Set<Path> originals = new HashSet<>();
        for (Folder input : inputs) {
            originals.add(input.path.toRealPath());
            others += input.otherFiles;
        }
        for (Folder input : inputs) {
            Path target = folder.resolve(input.relative);
            if (input != inputs.get(0) && Files.exists(target) && originals.contains(target.toRealPath())) {
                throw new IllegalArgumentException("the results of " + input.path + " would go into the input folder "
                    + target + "; name another output, to keep the originals");
            }
        }
        open(inputs.get(0).path);
    }

    /** Makes the folder, which may not be {@code inputFolder}. That may be null. */
    void open(Path inputFolder) throws IOException {
        if (inputFolder != null && isSame(folder, inputFolder)) {
            throw new IllegalArgumentException("output is the input folder; name another, to keep the originals");
        }
        make(folder);
        if (journal != null && overwrite) {
            journal.clear();
        }
        opened = true;
    }

    /** Throws if a result would replace the file that an open image came from. */
    void requireOtherThan(Path name, ImagePlus image) throws IOException {
        FileInfo origin = image.getOriginalFileInfo();
        if (origin != null && origin.directory != null && origin.fileName != null
            && isSame(folder.resolve(name), Paths.get(origin.directory, origin.fileName))) {
            throw new IllegalArgumentException(folder.resolve(name) + " is the input; name another output folder");
        }
    }

    /** Whether a result is still to be made. */
    boolean needs(Path name, Origin origin) {
        if (overwrite || !Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
            return true;
        }
        accountFor(folder.resolve(name), origin);
        return false;
    }

    void save(ImagePlus result, Path name, Origin origin) throws IOException {
        Path file = folder.resolve(name);
        make(name.getParent() == null ? folder : file.getParent());
        result.setProp(MARK, mark(origin));
        result.setProp(CONTENT, origin.content());
        if (journal != null) {
            result.setProp(REPORTED, "true");
        }
        // Another run may have taken the name meanwhile.
        if (ImageFiles.save(result, file, overwrite)) {
            written++;
            if (journal != null) {
                journal.keep();
            }
        } else {
            accountFor(file, origin);
        }
    }

    /** For a problem that names its file, and belongs to no one image. */
    void fail(String problem) {
        fail(problem, problem);
    }

    /** The report lists the problem under the title of its image. */
    void fail(String image, String problem) {
        problems.add(problem);
        if (journal != null) {
            journal.fail(image, image.equals(problem) ? "" : problem);
        }
    }

    private void accountFor(Path existing, Origin origin) {
        Map<String, String> properties = TiffFile.properties(existing);
        // Results of VSNR 1.0.0 have no checksum of their input.
        if (mark(origin).equals(properties.get(MARK))
            && (!properties.containsKey(CONTENT) || properties.get(CONTENT).equals(origin.content()))) {
            doneBefore++;
            unreported += properties.containsKey(REPORTED) ? 0 : 1;
        } else {
            fail(folder.relativize(existing).toString(),
                existing + " exists, and was not made from this input with these settings; overwrite replaces it");
        }
    }

    private void make(Path target) throws IOException {
        try {
            if (made.add(target)) {
                SafeFile.sweep(Files.isDirectory(target) ? target : Files.createDirectories(target));
            }
        } catch (IOException e) {
            throw new IOException("cannot use " + target + " as the output folder: " + SafeFile.reason(e), e);
        }
    }

    private static boolean isSame(Path a, Path b) throws IOException {
        return Files.exists(a) && Files.exists(b) && Files.isSameFile(a, b);
    }

    private String mark(Origin origin) {
        return RequestWriter.fingerprint(settings + origin.label);
    }
}
