package vsnr.imagej.files;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Files that are the planes of one stack: slices in the order given, unless OME metadata place them. */
public final class PlaneFiles {
    private final List<Path> files = new ArrayList<>();
    /** Null for plain slices. */
    private final OmeImage described;
    private final List<OmeImage.Plane> present = new ArrayList<>();

    private PlaneFiles(OmeImage described) {
        this.described = described;
    }

    /**
     * The stacks among the files of a folder: one for each OME image that spans files. Of the rest, those whose names
     * differ only in numbers are a stack, or with {@code anyNames} all of them.
     */
    public static List<PlaneFiles> group(List<Path> files, boolean anyNames) {
        Map<String, PlaneFiles> owners = new HashMap<>();
        Map<String, OmeImage.Plane> planes = new HashMap<>();
        Map<String, PlaneFiles> sequences = new HashMap<>();
        Set<PlaneFiles> stacks = new LinkedHashSet<>();
        for (Path file : files) {
            String name = file.getFileName().toString();
            if (!owners.containsKey(name)) {
                boolean mixed = false;
                for (OmeImage image : imagesOfSet(file)) {
                    PlaneFiles stack = new PlaneFiles(image);
                    for (OmeImage.Plane plane : image.planes()) {
                        if (owners.putIfAbsent(plane.file, stack) == null) {
                            planes.put(plane.file, plane);
                        }
                    }
                    mixed |= image.channelCount() > 1;
                }
                if (mixed && !owners.containsKey(name)) {
                    throw new IllegalArgumentException("stack is given, but the channel of " + file + " is unknown, "
                        + "since its OME metadata name other files; restore the names, or leave stack out");
                }
            }
            PlaneFiles stack = owners.computeIfAbsent(name,
                unplaced -> sequences.computeIfAbsent(anyNames ? "" : sequenceOf(name), key -> new PlaneFiles(null)));
            stack.files.add(file);
            if (stack.described != null) {
                stack.present.add(planes.get(name));
            }
            stacks.add(stack);
        }
        return new ArrayList<>(stacks);
    }

    /**
     * The stack, of the size and type of the first file that can be read; a bad file keeps its place in it. If
     * none can be read, all are reported to {@code unreadable}, and it is null.
     */
    public ImagePlus open(String title, Consumer<String> unreadable) throws IOException {
        List<String> problems = new ArrayList<>();
        ImagePlus first = null;
        while (first == null && problems.size() < files.size()) {
            try {
                first = ImageFiles.openPlane(files.get(problems.size()));
            } catch (IOException e) {
                problems.add(e.getMessage());
            }
        }
        if (first == null) {
            problems.forEach(unreadable);
            return null;
        }
        int[][] axes = OmeImage.axesOf(present);
        List<Path> ordered = described == null ? files
            : OmeImage.arrange(described.planes(), axes).stream().map(plane -> files.get(0).resolveSibling(plane.file))
                .collect(Collectors.toList());
        ImagePlus image = first.createImagePlus();
        FileStack stack = new FileStack(ordered, first.getWidth(), first.getHeight(), first.getBitDepth(), n -> null);
        // ImageJ reads a stack's first plane at once, and that file may be a bad one.
        stack.whileStandingIn(first.getProcessor(), () -> image.setStack(title, stack));
        if (described != null) {
            described.calibrate(image.getCalibration());
            image.setDimensions(axes[0].length, axes[1].length, axes[2].length);
        }
        return image;
    }

    /** What the names of one stack's files share: all but their numbers and endings. */
    private static String sequenceOf(String name) {
        return ImageFiles.stem(name).toLowerCase(Locale.ROOT).replaceAll("[-+]?[0-9]+(\\.[0-9]+)?", "0");
    }

    /** The images of the set that a file belongs to, if each of their planes is a file of its own. */
    private static List<OmeImage> imagesOfSet(Path file) {
        try {
            OmeXml description = ImageFiles.isTiff(file.toString()) ? OmeTiff.describe(file) : null;
            return description == null ? Collections.emptyList() : description.images.stream().filter(image -> {
                List<OmeImage.Plane> planes = image.planes();
                long files = planes.stream().map(plane -> plane.file).distinct().count();
                return files > 1 && files == planes.size();
            }).collect(Collectors.toList());
        } catch (IOException | RuntimeException e) {
            // The file is reported when its pixels are read, if they cannot be either.
            return Collections.emptyList();
        }
    }
}
