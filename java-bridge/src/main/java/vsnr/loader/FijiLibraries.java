package vsnr.loader;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;

/** Fiji's lib/PLATFORM, where the libraries can be installed on a machine that loads none from users' folders. */
final class FijiLibraries {
    private static final String JNA_PATH = "jna.boot.library.path";

    private FijiLibraries() {
    }

    /** The folder that holds VSNR's loader, or null. */
    static Path find(Platform platform) {
        for (File root : roots()) {
            for (String name : platform.fijiFolders()) {
                File folder = new File(root, "lib/" + name);
                if (new File(folder, platform.loaderFile()).isFile()) {
                    return folder.toPath().toAbsolutePath();
                }
            }
        }
        return null;
    }

    /** JNA unpacks a library of its own in the user's folders, unless it is told where to find one. */
    static void offerToJna(Path folder) {
        String[] dispatchers = folder.toFile().list((parent, name) -> name.contains("jnidispatch"));
        if (dispatchers != null && dispatchers.length > 0 && System.getProperty(JNA_PATH) == null) {
            System.setProperty(JNA_PATH, folder.toString());
        }
    }

    /** The folder whose plugins or jars hold this jar, and those that Fiji's launchers name. */
    private static List<File> roots() {
        List<File> roots = new ArrayList<>();
        File folder = jarFolder();
        for (int depth = 0; folder != null && depth < 2; depth++, folder = folder.getParentFile()) {
            if (folder.getName().matches("plugins|jars")) {
                roots.add(folder.getParentFile());
            }
        }
        for (String property : new String[] {"fiji.dir", "imagej.dir", "ij.dir"}) {
            if (!System.getProperty(property, "").isEmpty()) {
                roots.add(new File(System.getProperty(property)));
            }
        }
        return roots;
    }

    private static File jarFolder() {
        CodeSource source = FijiLibraries.class.getProtectionDomain().getCodeSource();
        if (source == null || source.getLocation() == null) {
            return null;
        }
        try {
            return new File(source.getLocation().toURI()).getParentFile();
        } catch (URISyntaxException | IllegalArgumentException e) {
            return null;
        }
    }
}
