package vsnr.imagej.stack;

import java.awt.Rectangle;
import java.util.BitSet;
import vsnr.Pixels;

/** Some planes of one channel, and their mask, which is null if every pixel counts. */
public final class Chunk {
    private final Pixels pixels;
    private final Pixels mask;
    private final BitSet annotations;

    Chunk(Pixels pixels, Pixels mask, BitSet annotations) {
        this.pixels = pixels;
        this.mask = mask;
        this.annotations = annotations;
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
        return new Chunk(crop(pixels, part), mask == null ? null : crop(mask, part), annotations);
    }

    /** Moves pixels that were cleaned onto an annotation's value back towards their own, so that none turns colour. */
    void avoidAnnotations(Pixels result) {
        for (int z = 0; !annotations.isEmpty() && result.type() == pixels.type() && z < pixels.depth(); z++) {
            byte[] given = (byte[]) pixels.plane(z);
            byte[] cleaned = (byte[]) result.plane(z);
            for (int i = 0; i < given.length; i++) {
                while (cleaned[i] != given[i] && annotations.get(cleaned[i] & 0xff)) {
                    cleaned[i] += (byte) Integer.signum((given[i] & 0xff) - (cleaned[i] & 0xff));
                }
            }
        }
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
