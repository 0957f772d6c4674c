package vsnr.imagej.cli;

import ij.ImagePlus;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import vsnr.Library;
import vsnr.VsnrException;
import vsnr.imagej.files.ImageFiles;
import vsnr.imagej.macro.Arguments;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Outcome;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Source;

/** Cleans one image file as VSNR Denoise does, or else a generated sample. */
public final class Main {
    private static final String USAGE =
        "the arguments are [--options \"MACRO OPTIONS\"] [--folder DIR] [IMAGE [RESULT]]";

    private final PrintStream out;
    private final List<Path> files = new ArrayList<>();
    private String options = "";
    private Path folder = Paths.get("");

    private Main(PrintStream out) {
        this.out = out;
    }

    /** Exits with 1 and a message if anything fails. */
    public static void main(String[] arguments) {
        System.exit(run(arguments, System.out, System.err));
    }

    static int run(String[] arguments, PrintStream out, PrintStream err) {
        try {
            Main main = new Main(out);
            main.parse(Arrays.asList(arguments).iterator());
            main.clean();
            return 0;
        } catch (IOException | IllegalArgumentException | VsnrException e) {
            err.println("vsnr: " + e.getMessage());
        } catch (UncheckedIOException e) {
            err.println("vsnr: " + e.getCause().getMessage());
        } catch (OutOfMemoryError e) {
            err.println("vsnr: the image does not fit in Java's memory; raise it with -Xmx");
        }
        return 1;
    }

    private void parse(Iterator<String> arguments) {
        while (arguments.hasNext()) {
            String argument = arguments.next();
            if (argument.equals("--options") && arguments.hasNext()) {
                options = arguments.next();
            } else if (argument.equals("--folder") && arguments.hasNext()) {
                folder = Paths.get(arguments.next());
            } else if (argument.startsWith("--") || files.size() == 2) {
                throw new IllegalArgumentException("unexpected " + argument + "; " + USAGE);
            } else {
                files.add(Paths.get(argument));
            }
        }
    }

    private void clean() throws IOException {
        Request request = RequestReader.read(new Arguments(options), EnumSet.of(Output.FLOAT, Output.NOISE));
        Path input = files.isEmpty() ? save(Sample.striped(), inFolder("sample.tif")) : files.get(0);
        ImagePlus image = ImageFiles.open(input);
        Path result = files.size() == 2 ? files.get(1)
            : inFolder("vsnr_" + ImageFiles.stem(input.getFileName().toString()) + ".tif");
        ImageFiles.requireFormat(result, request.wants(Output.FLOAT) ? Float.SIZE : image.getBitDepth(),
            image.getStackSize());
        Path noise = result.resolveSibling(ImageFiles.stem(result.getFileName().toString()) + "_noise.tif");
        requireOther(result, input);
        if (request.wants(Output.NOISE)) {
            requireOther(noise, input);
        }

        long start = System.nanoTime();
        Outcome outcome = new Outcome(new Source(image, null), request, done -> { });
        out.printf(Locale.ROOT, "Cleaned %s in %.1f s (VSNR %s, %s engine)%n", input, (System.nanoTime() - start) / 1e9,
            Library.version(), Library.engine());
        outcome.messages().forEach(out::println);
        save(outcome.result(), result);
        if (outcome.noise() != null) {
            save(outcome.noise(), noise);
        }
        if (files.isEmpty()) {
            save(Sample.beforeAndAfter(image, outcome.result()), inFolder("before-after.png"));
        }
    }

    private static void requireOther(Path output, Path input) throws IOException {
        if (Files.exists(output) && Files.isSameFile(output, input)) {
            throw new IllegalArgumentException(output + " is the input, which is never overwritten; name another file");
        }
    }

    private Path inFolder(String name) throws IOException {
        if (!Files.isDirectory(folder.toAbsolutePath())) {
            Files.createDirectories(folder);
        }
        return folder.resolve(name);
    }

    private Path save(ImagePlus image, Path file) throws IOException {
        ImageFiles.save(image, file);
        out.println("Wrote " + file);
        return file;
    }
}
