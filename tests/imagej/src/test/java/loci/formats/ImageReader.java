package loci.formats;

import ij.io.FileInfo;
import ij.io.TiffDecoder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Reads files that hold {@link #MAGIC}, a pixel type, and then two series of big-endian planes with z running fastest.
 * The first series has 2 channels of 3 slices, and the second one plane. In a file called views.czi, the first has one
 * channel, with two rotations of 3 slices each. As Bio-Formats does, it claims every ZIP file, and takes the pages of a
 * TIFF file for frames when it has no use for their OME-XML; their pixels cannot be read here.
 */
public class ImageReader implements IFormatReader {
    public static final String MAGIC = "II+ made up";
    public static final int WIDTH = 48;
    public static final int HEIGHT = 40;
    /** The readers that have a file open. */
    public static final AtomicInteger OPEN = new AtomicInteger();

    private MetadataTools store;
    private String file;
    private byte[] bytes;
    private int series;
    private int pages;

    /** Whether it reads this file. */
    public boolean isThisType(String name, boolean open) throws IOException {
        return name.endsWith(".zip") || isMadeUp(name);
    }

    private static boolean isMadeUp(String name) throws IOException {
        return new String(Files.readAllBytes(Paths.get(name)), StandardCharsets.ISO_8859_1).startsWith(MAGIC);
    }

    /** Opens a file, and describes it in the store. */
    public void setId(String id) throws IOException {
        FileInfo[] tiff = id.endsWith(".ome.tif") ? new TiffDecoder("", id).getTiffInfo() : null;
        pages = tiff == null ? 0 : tiff.length;
        if (pages == 0 && !isMadeUp(id)) {
            throw new IOException("Unknown file format: " + id);
        }
        file = id;
        bytes = Files.readAllBytes(Paths.get(id));
        OPEN.incrementAndGet();
        String image = "<Image><Pixels DimensionOrder='XYZCT' SizeC='%d' SizeZ='%d' SizeT='1' PhysicalSizeX='%d' "
            + "PhysicalSizeXUnit='nm' PhysicalSizeZ='2'/></Image>";
        store.xml = String.format("<OME>" + image + image + "</OME>", 2, 3, 250, 1, 1, 500);
    }

    /** One plane of the current series. */
    public byte[] openBytes(int no) throws IOException {
        int size = WIDTH * HEIGHT * new int[] {1, 1, 2, 2, 4, 4, 4, 8}[getPixelType()];
        int start = MAGIC.length() + 1 + (6 * series + no) * size;
        if (bytes == null || start + size > bytes.length) {
            throw new IOException("Attempting to read beyond end of file");
        }
        return Arrays.copyOfRange(bytes, start, start + size);
    }

    /** Lets go of the file. */
    public void close() {
        OPEN.addAndGet(bytes == null ? 0 : -1);
        bytes = null;
    }

    /** The format has no sets of files. */
    public void setGroupFiles(boolean group) {
    }

    /** The format has no pyramids. */
    public void setFlattenedResolutions(boolean flatten) {
    }

    /** Must come before setId. */
    public void setMetadataStore(MetadataTools metadata) {
        store = metadata;
    }

    /** Chooses the series that the other methods speak of. */
    public void setSeries(int no) {
        series = no;
    }

    /** Where a plane is in its series. */
    public int getIndex(int z, int c, int t) {
        return z + getSizeZ() * c;
    }

    /** The format's name. */
    public String getFormat() {
        return pages > 0 ? "Tagged Image File Format" : "Made up";
    }

    /** Just the one file. */
    public String[] getUsedFiles() {
        return new String[] {file};
    }

    /** Two, but for a TIFF file. */
    public int getSeriesCount() {
        return pages > 0 ? 1 : 2;
    }

    /** The planes. */
    public int getImageCount() {
        return getEffectiveSizeC() * getSizeZ() * getSizeT();
    }

    /** What is folded into z. */
    public Modulo getModuloZ() {
        Modulo modulo = new Modulo();
        if (file.endsWith(".czi")) {
            modulo.type = "Rotation";
            modulo.step = getSizeZ() / rotations();
            modulo.end = getSizeZ() - modulo.step;
        }
        return modulo;
    }

    private int rotations() {
        return series == 0 && file.endsWith("views.czi") ? 2 : 1;
    }

    /** The width. */
    public int getSizeX() {
        return WIDTH;
    }

    /** The height. */
    public int getSizeY() {
        return HEIGHT;
    }

    /** The channels. */
    public int getEffectiveSizeC() {
        return series == 0 && pages == 0 ? 2 / rotations() : 1;
    }

    /** The slices. */
    public int getSizeZ() {
        return series == 0 && pages == 0 ? 3 * rotations() : 1;
    }

    /** The frames. */
    public int getSizeT() {
        return Math.max(1, pages);
    }

    /** From 0 to 7: int8, uint8, int16, uint16, int32, uint32, float and double. */
    public int getPixelType() {
        return bytes[MAGIC.length()];
    }

    /** The byte order. */
    public boolean isLittleEndian() {
        return false;
    }
}
