package vsnr.imagej.stack;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** Tells pixels apart by their content. */
public final class Checksum {
    private static final int VALUES_AT_ONCE = 1 << 12;

    private final CRC32 sum = new CRC32();

    /** Takes in one of ImageJ's pixel arrays. */
    public Checksum add(Object plane) {
        if (plane instanceof byte[]) {
            sum.update((byte[]) plane);
            return this;
        }
        ByteBuffer bytes = ByteBuffer.allocate(VALUES_AT_ONCE * Float.BYTES);
        int length = Array.getLength(plane);
        for (int done = 0, count; done < length; done += count) {
            count = Math.min(VALUES_AT_ONCE, length - done);
            if (plane instanceof short[]) {
                bytes.asShortBuffer().put((short[]) plane, done, count);
            } else if (plane instanceof int[]) {
                bytes.asIntBuffer().put((int[]) plane, done, count);
            } else {
                bytes.asFloatBuffer().put((float[]) plane, done, count);
            }
            sum.update(bytes.array(), 0, count * (plane instanceof short[] ? Short.BYTES : Float.BYTES));
        }
        return this;
    }

    /** The checksum of all that was taken in. */
    public long value() {
        return sum.getValue();
    }
}
