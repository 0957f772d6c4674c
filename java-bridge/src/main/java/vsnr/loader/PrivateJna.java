package vsnr.loader;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives the package vsnr.jna the copy of JNA that travels in the plugin's jar. Nothing else can see that copy, so it
 * cannot clash with one that another plugin brings.
 */
final class PrivateJna extends URLClassLoader {
    private static final Pattern DISPATCHER = Pattern.compile("/?com/sun/jna/([^/]+)/libjnidispatch[.a-z]*\\.so");

    PrivateJna(Path jar) throws IOException {
        super(new URL[] {jar.toUri().toURL()}, PrivateJna.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        if (name.startsWith("com.sun.jna.")) {
            return findClass(name);
        }
        if (!name.startsWith("vsnr.jna.")) {
            return super.loadClass(name, resolve);
        }
        try {
            byte[] code = Bundle.resource(name.replace('.', '/') + ".class");
            if (code == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /** JNA's own files come from its jar, except that Debian's build keeps the native half beside it. */
    @Override
    public URL getResource(String name) {
        URL own = findResource(name);
        Matcher dispatcher = DISPATCHER.matcher(name);
        if (own == null && dispatcher.matches()) {
            return super.getResource("vsnr/jna/" + dispatcher.group(1) + "/libjnidispatch.system.so");
        }
        return own != null ? own : super.getResource(name);
    }
}
