package vsnr.loader;

import java.util.function.DoubleToIntFunction;

/** A C library and the C heap. A pointer is a {@code long}, since every supported platform has 64 bits. */
public interface Foreign {
    /** Calls a function that returns an int32_t. An array argument is passed as a pointer, and copied back. */
    int callForInt(String function, Object... arguments);

    /** Calls a function that takes nothing and returns a pointer. */
    long callForPointer(String function);

    /** An argument of the type vsnr_progress, which is valid while it is reachable. */
    Object progress(DoubleToIntFunction callback);

    /** Returns 0 if the memory is not there. */
    long allocate(long bytes);

    /** Releases what {@link #allocate} returned. */
    void free(long address);

    /** Copies a whole byte, short, int, float or double array to an address. */
    void write(long address, Object array);

    /** Fills a whole byte, short, int, float or double array from an address. */
    void read(long address, Object array);

    /** Reads UTF-8 up to its terminator. */
    String text(long address);
}
