package vsnr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vsnr.loader.Foreign;

/**
 * The native copies of the images in one call. Java's arrays move, and cannot be pinned across a call that calls
 * back. Outputs reach them only through {@link #fetchOutputs}, so a call that fails changes nothing.
 */
final class Arena implements AutoCloseable {
    /** A vsnr_image in words of 64 bits: size and type (little-endian), three sizes, two pointers, three strides. */
    private static final int WORDS = 9;

    private final Foreign foreign = Library.foreign();
    private final List<Long> blocks = new ArrayList<>();
    private final Map<Pixels, Long> outputs = new IdentityHashMap<>();
    private final Set<Object> arrays = Collections.newSetFromMap(new IdentityHashMap<>());

    /** A vsnr_image that holds a copy of the pixels; null for null. Pass all inputs before the outputs. */
    long[] input(Pixels pixels) {
        if (pixels == null) {
            return null;
        }
        long address = allocate(pixels);
        for (int z = 0; z < pixels.depth(); z++) {
            arrays.add(pixels.plane(z));
            foreign.write(address + z * planeBytes(pixels), pixels.plane(z));
        }
        return describe(pixels, address);
    }

    /** A vsnr_image with room for the pixels; null for null. */
    long[] output(Pixels pixels) {
        if (pixels == null) {
            return null;
        }
        for (int z = 0; z < pixels.depth(); z++) {
            if (!arrays.add(pixels.plane(z))) {
                throw new IllegalArgumentException("an output shares an array with another image; give it its own");
            }
        }
        outputs.put(pixels, allocate(pixels));
        return describe(pixels, outputs.get(pixels));
    }

    /** An array of vsnr_image; null if it would be empty. */
    long[] outputs(Pixels[] all) {
        long[] words = new long[WORDS * all.length];
        for (int i = 0; i < all.length; i++) {
            if (all[i] == null) {
                throw new IllegalArgumentException("component " + i + " is null; give one for each filter, or none");
            }
            System.arraycopy(output(all[i]), 0, words, WORDS * i, WORDS);
        }
        return all.length == 0 ? null : words;
    }

    /** Copies every output to its Java arrays. */
    void fetchOutputs() {
        outputs.forEach((pixels, address) -> {
            for (int z = 0; z < pixels.depth(); z++) {
                foreign.read(address + z * planeBytes(pixels), pixels.plane(z));
            }
        });
    }

    @Override
    public void close() {
        blocks.forEach(foreign::free);
    }

    private long allocate(Pixels pixels) {
        long bytes = planeBytes(pixels) * pixels.depth();
        long address = foreign.allocate(bytes);
        if (address == 0) {
            throw new VsnrException("a copy of the image needs " + (bytes >> 20) + " MB more memory than is free; "
                + "pass fewer planes at a time, or close other programs", null);
        }
        blocks.add(address);
        return address;
    }

    private static long planeBytes(Pixels pixels) {
        return (long) pixels.width() * pixels.height() * pixels.type().bytes;
    }

    private static long[] describe(Pixels pixels, long address) {
        long sizeAndType = WORDS * Long.BYTES | (long) pixels.type().code << Integer.SIZE;
        return new long[] {sizeAndType, pixels.width(), pixels.height(), pixels.depth(), address, 0, 0, 0, 0};
    }
}
