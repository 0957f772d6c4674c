package vsnr.loader;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Opens the library that VSNR_LIBRARY names, or else the jar's own or the one in Fiji's lib folder. Nothing is written
 * beside the jar.
 */
public final class Loader {
    private static final String NATIVES = "vsnr/natives/";
    private static final String JNA_FOLDER = "jna.tmpdir";
    private static final String CACHE_ADVICE = "If it could not be unpacked, start Java with -Dvsnr.cache=FOLDER, "
        + "naming a folder where you may write and run programs";

    /** Gives a folder that holds what is to be loaded. */
    private interface Place {
        Path folder() throws IOException;
    }

    /** Loads something from a folder. */
    private interface Opener<T> {
        T open(Path folder) throws IOException, ReflectiveOperationException;
    }

    private Loader() {
    }

    /** Opens the library for this computer; the exception's message tells the user what to do. */
    public static Foreign load() throws IOException {
        return load(Platform.current(), System.getenv("VSNR_LIBRARY"), cache());
    }

    static Foreign load(Platform platform, String override, String cache) throws IOException {
        String failure = "VSNR could not load its native library for " + platform.id() + ". ";
        if (override != null && !override.isEmpty()) {
            Path file = Paths.get(override).toAbsolutePath();
            if (!Files.isRegularFile(file)) {
                throw new IOException("VSNR_LIBRARY is " + override + ", which is not a file; set it to the path of "
                    + platform.loaderFile() + ", or unset it.");
            }
            ClassLoader jna = jna(platform, cache);
            return first(Collections.singletonMap("VSNR_LIBRARY", file::getParent), folder -> open(file, jna),
                failure + "Set VSNR_LIBRARY to a library for this system, or unset it.");
        }

        Path installed = FijiLibraries.find(platform);
        if (installed == null && !isBundled(platform.id())) {
            throw new IOException(platform.explainMissing(
                Platform.SUPPORTED.stream().filter(Loader::isBundled).collect(Collectors.toList())));
        }
        Bundle bundle = Bundle.read(NATIVES + platform.id() + "/", platform.files());
        Map<String, Place> places = new LinkedHashMap<>();
        // Files that differ from the jar's may have been signed, but also left by an older jar, so they come last.
        if (installed != null && bundle.isIn(installed)) {
            places.put(installed.toString(), () -> installed);
        }
        if (isBundled(platform.id())) {
            places.putAll(unpacked(bundle, cache));
        }
        if (installed != null) {
            places.putIfAbsent(installed.toString(), () -> installed);
            FijiLibraries.offerToJna(installed);
        }
        ClassLoader jna = jna(platform, cache);
        return first(places, folder -> ofThisVersion(open(folder.resolve(platform.loaderFile()), jna)),
            failure + CACHE_ADVICE + ", or have VSNR's libraries put in Fiji's lib/" + platform.fijiFolders().get(0)
            + ". If it does not suit this system, build VSNR on this computer.");
    }

    private static <T> T first(Map<String, Place> places, Opener<T> opener, String advice) throws IOException {
        List<String> failures = new ArrayList<>();
        for (Map.Entry<String, Place> place : places.entrySet()) {
            try {
                return opener.open(place.getValue().folder());
            } catch (IOException | InvalidPathException | LinkageError | ReflectiveOperationException e) {
                Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
                failures.add("In " + place.getKey() + ": " + cause);
            }
        }
        throw new IOException(advice + "\n" + String.join("\n", failures));
    }

    /** The cache may be read-only, full or mounted without execution; a fresh private folder is the second try. */
    private static Map<String, Place> unpacked(Bundle bundle, String cache) {
        Map<String, Place> places = new LinkedHashMap<>();
        places.put(cache, () -> {
            // An account without a home has "?" for one, which would make a folder of that name wherever Java started.
            if (!Paths.get(cache).isAbsolute()) {
                throw new IOException("the path is not absolute");
            }
            return bundle.unpack(Paths.get(cache));
        });
        places.put("the temporary folder", () -> {
            Path parent = Files.createTempDirectory("vsnr");
            parent.toFile().deleteOnExit();
            Path folder = bundle.unpack(parent);
            bundle.deleteOnExit(folder);
            return folder;
        });
        return places;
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

    /** The host's JNA if it has one that works, or else the jar's. */
    private static ClassLoader jna(Platform platform, String cache) throws IOException {
        try {
            return started(Loader.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            return first(unpacked(Bundle.read("vsnr/jna/", Collections.singletonList("jna.jar")), cache),
                Loader::privateJna,
                "VSNR needs the Java library JNA. This program has none that works (" + e + "), and the copy in VSNR's "
                + "jar could not be started on " + platform.id() + ". Put the jna.jar of JNA 5 in ImageJ's plugins "
                + "folder, or use Fiji, which has it. If JNA could not unpack or load its library, start Java with -D"
                + JNA_FOLDER + "=FOLDER -Dvsnr.cache=FOLDER, naming a folder where you may write and run programs"
                // Java loads a library by its name in the system's code page, which may lack letters of a user's name.
                + (platform.id().startsWith("win") ? ", and whose path has only English letters." : "."));
        }
    }

    /** JNA unpacks a library in a folder of its own choice. If that fails, it is given the one that holds its jar. */
    private static ClassLoader privateJna(Path folder) throws IOException, ClassNotFoundException {
        try {
            return started(new PrivateJna(folder.resolve("jna.jar")));
        } catch (LinkageError e) {
            String usual = System.setProperty(JNA_FOLDER, folder.toString());
            try {
                return started(new PrivateJna(folder.resolve("jna.jar")));
            } finally {
                if (usual == null) {
                    System.clearProperty(JNA_FOLDER);
                } else {
                    System.setProperty(JNA_FOLDER, usual);
                }
            }
        }
    }

    private static ClassLoader started(ClassLoader jna) throws ClassNotFoundException {
        Class.forName("com.sun.jna.Native", true, jna);
        return jna;
    }

    private static Foreign open(Path library, ClassLoader jna) throws ReflectiveOperationException {
        return (Foreign) Class.forName("vsnr.jna.JnaForeign", true, jna)
            .getConstructor(String.class).newInstance(library.toAbsolutePath().toString());
    }

    private static Foreign ofThisVersion(Foreign library) throws IOException {
        String wanted = Loader.class.getPackage().getImplementationVersion();
        String found = library.text(library.callForPointer("vsnr_version"));
        if (wanted != null && !wanted.equals(found)) {
            throw new IOException("the library has version " + found + " and the jar " + wanted);
        }
        return library;
    }
}
