package vsnr.imagej.stack;

import ij.ImagePlus;
import vsnr.PixelType;

/** How an ImageJ plane holds its values: as they are, shifted by 32768, or as three bands in an int. */
enum Encoding {
    BYTE(PixelType.UINT8), SHORT(PixelType.UINT16), SIGNED_SHORT(PixelType.INT16), FLOAT(PixelType.FLOAT32),
    RGB(PixelType.UINT8);

    private static final int OPAQUE = 0xff000000;

    final PixelType type;

    Encoding(PixelType type) {
        this.type = type;
    }

    static Encoding of(ImagePlus image) {
        switch (image.getBitDepth()) {
            case 8:
                return BYTE;
            case 16:
                return image.getLocalCalibration().isSigned16Bit() ? SIGNED_SHORT : SHORT;
            case 24:
                return RGB;
            default:
                if (!(image.getProcessor().getPixels() instanceof float[])) {
                    throw new IllegalArgumentException("the image holds 32-bit integers; convert it to 32-bit float");
                }
                return FLOAT;
        }
    }

    int bands() {
        return this == RGB ? 3 : 1;
    }

    /** The values of one band of ImageJ's array, which is itself returned where it needs no change. */
    Object split(Object pixels, int band) {
        if (this != RGB) {
            return this == SIGNED_SHORT ? flipSign((short[]) pixels) : pixels;
        }
        int[] packed = (int[]) pixels;
        byte[] values = new byte[packed.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (byte) (packed[i] >> 16 - 8 * band);
        }
        return values;
    }

    /** The inverse of {@link #split}. */
    Object join(Object[] bands) {
        if (this != RGB) {
            return this == SIGNED_SHORT ? flipSign((short[]) bands[0]) : bands[0];
        }
        byte[] red = (byte[]) bands[0];
        byte[] green = (byte[]) bands[1];
        byte[] blue = (byte[]) bands[2];
        int[] packed = new int[red.length];
        for (int i = 0; i < packed.length; i++) {
            packed[i] = OPAQUE | (red[i] & 0xff) << 16 | (green[i] & 0xff) << 8 | blue[i] & 0xff;
        }
        return packed;
    }

    private static short[] flipSign(short[] values) {
        short[] flipped = new short[values.length];
        for (int i = 0; i < values.length; i++) {
            flipped[i] = (short) (values[i] ^ Short.MIN_VALUE);
        }
        return flipped;
    }
}
