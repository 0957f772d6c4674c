package vsnr;

/** How the elements of a Java array are read as pixels. */
public enum PixelType {
    /** A byte[] from 0 to 255, as in ImageJ. */
    UINT8(1, byte.class, 1),
    /** A byte[]. */
    INT8(2, byte.class, 1),
    /** A short[] from 0 to 65535, as in ImageJ. */
    UINT16(3, short.class, 2),
    /** A short[]. */
    INT16(4, short.class, 2),
    /** An int[] without a sign. */
    UINT32(5, int.class, 4),
    /** An int[]. */
    INT32(6, int.class, 4),
    /** A float[]. */
    FLOAT32(7, float.class, 4),
    /** A double[]. */
    FLOAT64(8, double.class, 8);

    final int code;
    final Class<?> element;
    final int bytes;

    PixelType(int code, Class<?> element, int bytes) {
        this.code = code;
        this.element = element;
        this.bytes = bytes;
    }
}
