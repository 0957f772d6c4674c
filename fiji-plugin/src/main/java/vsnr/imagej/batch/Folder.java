package vsnr.imagej.batch;

import ij.util.StringSorter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.files.SafeFile;

/** The images of a folder, in the order of File>Import>Image Sequence: 2 comes before 10. */
final class Folder {
    final List<Path> images = new ArrayList<>();
    final int otherFiles;

    Folder(Path folder) throws IOException {
        List<String> names = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                // Hidden files include the ._name.tif that macOS leaves beside each image on other disks.
                if (!Files.isDirectory(entry) && !entry.getFileName().toString().startsWith(".")) {
                    names.add(entry.getFileName().toString());
                }
            }
        } catch (IOException e) {
            throw new IOException("cannot read the input folder " + folder + ": " + SafeFile.reason(e), e);
        }
        String[] wanted = names.stream().filter(ImageFiles::isImage).sorted().toArray(String[]::new);
        if (wanted.length == 0) {
            throw new IOException("the input folder " + folder + " holds no TIFF, PNG, JPEG, BMP or GIF file");
        }
        for (String name : StringSorter.sortNumerically(wanted)) {
            images.add(folder.resolve(name));
        }
        otherFiles = names.size() - wanted.length;
    }

    /** A result's name for each file: a TIFF keeps its own, and no two are alike, even on a disk that ignores case. */
    static List<String> resultNames(List<Path> files) {
        List<String> names = new ArrayList<>();
        files.forEach(file -> names.add(file.getFileName().toString()));
        Set<String> taken = new HashSet<>();
        names.stream().filter(ImageFiles::isTiff).forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
        names.replaceAll(name -> {
            String result = ImageFiles.isTiff(name) ? name : ImageFiles.stem(name) + ".tif";
            for (String longer = name; !ImageFiles.isTiff(name) && !taken.add(result.toLowerCase(Locale.ROOT));) {
                longer += ".tif";
                result = longer;
            }
            return result;
        });
        return names;
    }

    /** Text that changes when a file does. */
    static String identity(Path file) {
        return file.getFileName() + " " + file.toFile().length() + " " + file.toFile().lastModified();
    }
}
