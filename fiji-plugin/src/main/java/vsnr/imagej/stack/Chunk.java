package vsnr.imagej.stack;

import java.awt.Rectangle;
import vsnr.Pixels;

/** Some planes of one channel, and their mask, which is null if every pixel counts. */
public final class Chunk {
    private final Pixels pixels;
    private final Pixels mask;

    Chunk(Pixels pixels, Pixels mask) {
        this.pixels = pixels;
        this.mask = mask;
    }

    /** The planes. */
    public Pixels pixels() {
        return pixels;
    }

    /** The mask, or null. */
    public Pixels mask() {
        return mask;
    }

    /** A copy of the same part of every plane. */
    public Chunk crop(Rectangle part) {
        return new Chunk(crop(pixels, part), mask == null ? null : crop(mask, part));
    }

    /** Text that changes when the pixels or the mask do. */
    String fingerprint() {
        return fingerprint(pixels) + (mask == null ? "" : " in " + fingerprint(mask));
    }

    private static String fingerprint(Pixels planes) {
        Checksum checksum = new Checksum();
        for (int z = 0; z < planes.depth(); z++) {
            checksum.add(planes.plane(z));
        }
        return planes.type() + " " + planes.width() + " " + planes.height() + " " + planes.depth() + " "
            + checksum.value();
    }

    private static Pixels crop(Pixels whole, Rectangle part) {
        Pixels cropped = Pixels.create(whole.type(), part.width, part.height, whole.depth());
        for (int z = 0; z < whole.depth(); z++) {
            for (int y = 0; y < part.height; y++) {
                System.arraycopy(whole.plane(z), (part.y + y) * whole.width() + part.x, cropped.plane(z),
                    y * part.width, part.width);
            }
        }
        return cropped;
    }
}
