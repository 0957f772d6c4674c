package vsnr.loader;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Opens the library that VSNR_LIBRARY names, or else the jar's own. Nothing is written beside the jar. */
public final class Loader {
    private static final String NATIVES = "vsnr/natives/";

    private Loader() {
    }

    /** Opens the library for this computer; the exception's message tells the user what to do. */
    public static Foreign load() throws IOException {
        return load(Platform.current(), System.getenv("VSNR_LIBRARY"), cache());
    }

    static Foreign load(Platform platform, String override, String cache) throws IOException {
        boolean overridden = override != null && !override.isEmpty();
        if (overridden && !Files.isRegularFile(Paths.get(override))) {
            throw new IOException("VSNR_LIBRARY is " + override + ", which is not a file; set it to the path of "
                + platform.loaderFile() + ", or unset it.");
        }
        if (!overridden && !isBundled(platform.id())) {
            throw new IOException(platform.explainMissing(
                Platform.SUPPORTED.stream().filter(Loader::isBundled).collect(Collectors.toList())));
        }

        // The cache may be read-only, full or mounted without execution; a fresh private folder is the second try.
        List<String> failures = new ArrayList<>();
        for (boolean temporary : new boolean[] {false, true}) {
            try {
                Path parent = temporary ? temporaryFolder() : Paths.get(cache);
                Path library = overridden ? Paths.get(override) : unpack(
                    Bundle.read(NATIVES + platform.id() + "/", platform.files()), parent, temporary)
                    .resolve(platform.loaderFile());
                return open(library, hostHasJna() ? Loader.class.getClassLoader() : privateJna(parent, temporary));
            } catch (IOException | InvalidPathException | LinkageError | ReflectiveOperationException e) {
                Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
                failures.add((temporary ? "In the temporary folder: " : "In " + cache + ": ") + cause);
            }
        }
        throw new IOException("VSNR could not load its native library for " + platform.id() + ". If it could not be "
            + "unpacked, start Java with -Dvsnr.cache=FOLDER, naming a folder where you may write and run programs. "
            + "If it does not suit this system, build VSNR on this computer.\n" + String.join("\n", failures));
    }

    private static boolean isBundled(String id) {
        return Platform.SUPPORTED.contains(id)
            && Loader.class.getResource("/" + NATIVES + id + "/" + Platform.of(id).loaderFile()) != null;
    }

    private static String cache() {
        String id = Platform.current().id();
        String home = System.getProperty("user.home");
        String named = System.getenv(id.startsWith("win") ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
        String usual = home + (id.startsWith("osx") ? "/Library/Caches" : "/.cache");
        return System.getProperty("vsnr.cache", (named == null || named.isEmpty() ? usual : named) + "/vsnr");
    }

    private static Path temporaryFolder() throws IOException {
        Path folder = Files.createTempDirectory("vsnr");
        folder.toFile().deleteOnExit();
        return folder;
    }

    private static Path unpack(Bundle bundle, Path parent, boolean temporary) throws IOException {
        // An account without a home has "?" for one, which would make a folder of that name wherever Java started.
        if (!parent.isAbsolute()) {
            throw new IOException("the path is not absolute");
        }
        Path folder = bundle.unpack(parent);
        if (temporary) {
            bundle.deleteOnExit(folder);
        }
        return folder;
    }

    private static boolean hostHasJna() {
        try {
            Class.forName("com.sun.jna.Native", true, Loader.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError e) {
            return false;
        }
    }

    private static ClassLoader privateJna(Path parent, boolean temporary) throws IOException {
        Bundle jna = Bundle.read("vsnr/jna/", Collections.singletonList("jna.jar"));
        return new PrivateJna(unpack(jna, parent, temporary).resolve("jna.jar"));
    }

    private static Foreign open(Path library, ClassLoader jna) throws ReflectiveOperationException {
        return (Foreign) Class.forName("vsnr.jna.JnaForeign", true, jna)
            .getConstructor(String.class).newInstance(library.toAbsolutePath().toString());
    }
}
