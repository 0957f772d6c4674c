package vsnr.jna;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.lang.reflect.Array;
import java.util.function.DoubleToIntFunction;
import vsnr.loader.Foreign;

/** A C library opened through JNA. Keep it for good: JNA unloads what is collected, and an engine cannot be. */
public final class JnaForeign implements Foreign {
    private final NativeLibrary library;

    /** The C type vsnr_progress. */
    public interface Progress extends Callback {
        /** Returns 0 to go on. */
        int invoke(double done, Pointer context);
    }

    /** Opens the library at an absolute path. */
    public JnaForeign(String path) {
        library = NativeLibrary.getInstance(path);
    }

    @Override
    public int callForInt(String function, Object... arguments) {
        return library.getFunction(function).invokeInt(arguments);
    }

    @Override
    public long callForPointer(String function) {
        return library.getFunction(function).invokeLong(new Object[0]);
    }

    @Override
    public Object progress(DoubleToIntFunction callback) {
        return (Progress) (done, context) -> callback.applyAsInt(done);
    }

    @Override
    public long allocate(long bytes) {
        return Native.malloc(bytes);
    }

    @Override
    public void free(long address) {
        Native.free(address);
    }

    @Override
    public void write(long address, Object array) {
        Pointer pointer = new Pointer(address);
        int length = Array.getLength(array);
        if (array instanceof byte[]) {
            pointer.write(0, (byte[]) array, 0, length);
        } else if (array instanceof short[]) {
            pointer.write(0, (short[]) array, 0, length);
        } else if (array instanceof int[]) {
            pointer.write(0, (int[]) array, 0, length);
        } else if (array instanceof float[]) {
            pointer.write(0, (float[]) array, 0, length);
        } else {
            pointer.write(0, (double[]) array, 0, length);
        }
    }

    @Override
    public void read(long address, Object array) {
        Pointer pointer = new Pointer(address);
        int length = Array.getLength(array);
        if (array instanceof byte[]) {
            pointer.read(0, (byte[]) array, 0, length);
        } else if (array instanceof short[]) {
            pointer.read(0, (short[]) array, 0, length);
        } else if (array instanceof int[]) {
            pointer.read(0, (int[]) array, 0, length);
        } else if (array instanceof float[]) {
            pointer.read(0, (float[]) array, 0, length);
        } else {
            pointer.read(0, (double[]) array, 0, length);
        }
    }

    @Override
    public String text(long address) {
        return new Pointer(address).getString(0, "UTF-8");
    }
}
