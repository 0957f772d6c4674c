package vsnr.loader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** An operating system and a processor, and the names of the library's files there. */
final class Platform {
    /** The platforms that the library can be built for. */
    static final List<String> SUPPORTED =
        Arrays.asList("linux-x64", "linux-arm64", "win-x64", "win-arm64", "osx-x64", "osx-arm64");

    private final String description;
    private final String system;
    private final String processor;

    /** Takes the values of the properties os.name and os.arch. */
    Platform(String osName, String osArch) {
        description = osName + " on " + osArch;
        String name = osName.toLowerCase(Locale.ROOT);
        system = name.startsWith("windows") ? "win" : name.startsWith("mac") ? "osx" : name.replace(' ', '_');
        processor = osArch.matches("amd64|x86_64") ? "x64" : osArch.matches("aarch64|arm64") ? "arm64" : osArch;
    }

    static Platform current() {
        return new Platform(System.getProperty("os.name"), System.getProperty("os.arch"));
    }

    /** The inverse of {@link #id}. */
    static Platform of(String id) {
        return new Platform(id.substring(0, id.indexOf('-')), id.substring(id.indexOf('-') + 1));
    }

    /** The name that .NET gives it, such as linux-x64. */
    String id() {
        return system + "-" + processor;
    }

    /** The names of its folder in Fiji's lib, today's first. */
    List<String> fijiFolders() {
        String name = system.replace("osx", "macos") + (processor.equals("x64") ? "64" : "-" + processor);
        return system.equals("osx") ? Arrays.asList(name, "macosx") : Arrays.asList(name);
    }

    /** The file to open; it picks one of the engines beside it. */
    String loaderFile() {
        return file("vsnr");
    }

    /** The loader and every engine that may lie beside it. */
    List<String> files() {
        List<String> files = new ArrayList<>();
        for (String suffix : new String[] {"", "-baseline", "-avx2", "-avx512"}) {
            files.add(file("vsnr" + suffix));
        }
        return files;
    }

    /** What to tell a user whose jar holds libraries for {@code bundled} only. */
    String explainMissing(List<String> bundled) {
        String remedy = SUPPORTED.contains(id())
            ? "Install a jar that has one, or build VSNR on this computer (" + (system.equals("win") ? "build.cmd"
                : "./build.sh") + " in its source folder) and install the jar in dist/fiji."
            : "VSNR needs a 64-bit Java on one of " + String.join(", ", SUPPORTED) + ".";
        return "VSNR has no native library for " + id() + " (" + description + "). This jar holds "
            + (bundled.isEmpty() ? "none at all" : "libraries for " + String.join(", ", bundled)) + ". " + remedy;
    }

    private String file(String name) {
        return system.equals("win") ? name + ".dll" : "lib" + name + (system.equals("osx") ? ".dylib" : ".so");
    }
}
