package vsnr.imagej.batch;

import ij.util.StringSorter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.SafeFile;

/** The images of a folder, in the order of File>Import>Image Sequence: 2 comes before 10. */
final class Folder {
    final Path path;
    /** Where it lies in the input, and so where its results go in the output. */
    final Path relative;
    final List<Path> images;
    final int otherFiles;
    private final List<Path> subfolders;

    private Folder(Path path, Path relative, boolean planes) throws IOException {
        this.path = path;
        this.relative = relative;
        List<Path> files = new ArrayList<>();
        List<Path> folders = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
            for (Path entry : entries) {
                // Hidden files include the ._name.tif that macOS leaves beside each image on other disks.
                if (!entry.getFileName().toString().startsWith(".")) {
                    (Files.isDirectory(entry) ? folders : files).add(entry);
                }
            }
        } catch (IOException e) {
            throw new IOException("cannot read the input folder " + path + ": " + SafeFile.reason(e), e);
        }
        images = sorted(ImageFiles.imagesAmong(files, planes));
        otherFiles = files.size() - images.size();
        subfolders = sorted(folders);
    }

    /**
     * The input and, if the plan says so, the folders within it other than {@code output}. Those that cannot be read
     * are reported to {@code problems}. Throws if there is no image at all.
     */
    static List<Folder> list(Path input, Plan plan, Path output, Consumer<String> problems, Runnable poll)
        throws IOException {
        List<Folder> folders = new ArrayList<>();
        folders.add(new Folder(input, Paths.get(""), plan.oneStack));
        // A link may lead back to a folder that was seen.
        Set<Path> seen = new HashSet<>(Collections.singleton(input.toRealPath()));
        if (Files.exists(output)) {
            seen.add(output.toRealPath());
        }
        for (int i = 0; plan.recursive && i < folders.size(); i++) {
            for (Path subfolder : folders.get(i).subfolders) {
                poll.run();
                try {
                    if (seen.add(subfolder.toRealPath())) {
                        Path relative = folders.get(i).relative.resolve(subfolder.getFileName());
                        folders.add(new Folder(subfolder, relative, plan.oneStack));
                    }
                } catch (IOException e) {
                    problems.accept(e.getMessage());
                }
            }
        }
        if (folders.stream().allMatch(folder -> folder.images.isEmpty())) {
            throw new IOException("the input folder " + input + " holds no TIFF, PNG, JPEG, BMP or GIF file, nor one "
                + "for Bio-Formats" + (plan.recursive || folders.get(0).subfolders.isEmpty() ? ""
                : "; give recursive to include its subfolders"));
        }
        return folders;
    }

    /** Its own name, however the path to it was written. */
    String name() {
        Path name = path.toAbsolutePath().normalize().getFileName();
        return name == null ? "stack" : name.toString();
    }

    private List<Path> sorted(List<Path> entries) {
        String[] names = entries.stream().map(entry -> entry.getFileName().toString()).sorted().toArray(String[]::new);
        return Stream.of(names.length == 0 ? names : StringSorter.sortNumerically(names)).map(path::resolve)
            .collect(Collectors.toList());
    }
}
