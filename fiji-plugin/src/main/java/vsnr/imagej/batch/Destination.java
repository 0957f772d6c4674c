package vsnr.imagej.batch;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.SafeFile;
import vsnr.imagej.files.TiffFile;
import vsnr.imagej.macro.RequestWriter;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;

/**
 * The folder of a batch's results, and the account of what became of each. A result carries a mark of its input and
 * settings, by which a later run tells finished work from a file that merely has its name.
 */
public final class Destination {
    private static final String MARK = "VSNR_batch";

    private final Path folder;
    private final String settings;
    private final boolean overwrite;
    private final List<String> problems = new ArrayList<>();
    private boolean opened;
    private int written;
    private int doneBefore;
    private int others;

    /** Nothing is touched until the input has been checked. */
    public Destination(Path folder, Request request, boolean oneStack, boolean overwrite) {
        this.folder = folder;
        this.overwrite = overwrite;
        settings = request.options().withOption("threads", 0).format() + request.spacingGiven()
            + request.wants(Output.FLOAT) + oneStack;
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

    /** Makes the folder, which may not be that of the input. {@code otherFiles} there are not images. */
    void open(Path inputFolder, int otherFiles) throws IOException {
        if (inputFolder != null && Files.exists(folder) && Files.exists(inputFolder)
            && Files.isSameFile(folder, inputFolder)) {
            throw new IllegalArgumentException("output is the input folder; name another, to keep the originals");
        }
        try {
            SafeFile.sweep(Files.isDirectory(folder) ? folder : Files.createDirectories(folder));
        } catch (IOException e) {
            throw new IOException("cannot use " + folder + " as the output folder: " + SafeFile.reason(e), e);
        }
        others = otherFiles;
        opened = true;
    }

    /** Whether a result is still to be made. {@code input} is any text that changes when its input does. */
    boolean needs(String name, String input) {
        Path file = folder.resolve(name);
        if (overwrite || !Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return true;
        }
        if (mark(input).equals(TiffFile.property(file, MARK))) {
            doneBefore++;
        } else {
            problems.add(file + " exists, and was not made from this input with these settings; overwrite replaces it");
        }
        return false;
    }

    void save(ImagePlus result, String name, String input) throws IOException {
        result.setProp(MARK, mark(input));
        ImageFiles.save(result, folder.resolve(name));
        written++;
    }

    void fail(String problem) {
        problems.add(problem);
    }

    private String mark(String input) {
        return RequestWriter.fingerprint(settings + input);
    }
}
