package vsnr;

import java.lang.reflect.Array;
import java.util.Arrays;

/** An image or a stack, as one Java array for each plane, row after row. The arrays are shared, not copied. */
public final class Pixels {
    private static final PixelType[] USUAL =
        {PixelType.UINT8, PixelType.UINT16, PixelType.INT32, PixelType.FLOAT32, PixelType.FLOAT64};

    private final PixelType type;
    private final int width;
    private final int height;
    private final Object[] planes;

    private Pixels(PixelType type, int width, int height, Object[] planes) {
        this.type = type;
        this.width = width;
        this.height = height;
        this.planes = planes;
    }

    /** Wraps arrays as ImageJ reads them: bytes and shorts have no sign. */
    public static Pixels of(int width, int height, Object... planes) {
        area(width, height, planes.length);
        for (PixelType type : USUAL) {
            if (planes[0] != null && planes[0].getClass().getComponentType() == type.element) {
                return of(type, width, height, planes);
            }
        }
        throw new IllegalArgumentException("a plane must be a byte[], short[], int[], float[] or double[]");
    }

    /** Wraps arrays of a given type. */
    public static Pixels of(PixelType type, int width, int height, Object... planes) {
        int area = area(width, height, planes.length);
        for (int z = 0; z < planes.length; z++) {
            if (planes[z] == null || planes[z].getClass().getComponentType() != type.element
                || Array.getLength(planes[z]) != area) {
                throw new IllegalArgumentException("plane " + z + " must be a " + type.element + "[" + area + "], for "
                    + width + " x " + height + " pixels of type " + type);
            }
        }
        return new Pixels(type, width, height, Arrays.copyOf(planes, planes.length, Object[].class));
    }

    /** New pixels, all zero. */
    public static Pixels create(PixelType type, int width, int height, int depth) {
        int area = area(width, height, depth);
        Object[] planes = new Object[depth];
        Arrays.setAll(planes, z -> Array.newInstance(type.element, area));
        return new Pixels(type, width, height, planes);
    }

    /** New pixels of this size, all zero. */
    public Pixels blank(PixelType newType) {
        return create(newType, width, height, depth());
    }

    /** How the arrays are read. */
    public PixelType type() {
        return type;
    }

    /** The pixels in a row. */
    public int width() {
        return width;
    }

    /** The rows in a plane. */
    public int height() {
        return height;
    }

    /** The number of planes. */
    public int depth() {
        return planes.length;
    }

    /** The array of a plane, counted from 0. */
    public Object plane(int z) {
        return planes[z];
    }

    private static int area(int width, int height, int depth) {
        String size = width + " x " + height + " x " + depth;
        if (width < 1 || height < 1 || depth < 1) {
            throw new IllegalArgumentException("the image is empty (" + size + " pixels); it needs at least one");
        }
        if ((long) width * height > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("the image is " + size + " pixels; Java holds 2^31 - 1 in a plane");
        }
        return width * height;
    }
}
