package vsnr.imagej.files;

import ij.IJ;
import ij.ImagePlus;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A file read through Bio-Formats. That is looked up by name, since plain ImageJ does not have it. */
final class BioFormats implements Contents {
    private static final String PACKAGE = "loci.formats.";
    private static final String TIFF = "Tagged Image File Format";
    /** The values of FormatTools.INT8 and so on. The rest, UINT8 and BIT, are plain bytes. */
    private static final int INT8 = 0;
    private static final int INT16 = 2;
    private static final int UINT16 = 3;
    private static final int INT32 = 4;
    private static final int UINT32 = 5;
    private static final int FLOAT = 6;
    private static final int DOUBLE = 7;

    private final Path file;
    private final Object reader;
    private final List<Path> files = new ArrayList<>();
    private final OmeXml description;
    private final List<View> views = new ArrayList<>();

    /** The slices of a series that were taken from one direction; usually all of them. */
    private static final class View {
        final int series;
        final int firstSlice;
        final int slices;

        View(int series, int firstSlice, int slices) {
            this.series = series;
            this.firstSlice = firstSlice;
            this.slices = slices;
        }
    }

    /** With {@code grouped}, a file stands for the whole set that it belongs to. */
    BioFormats(Path file, boolean grouped) throws IOException {
        this.file = file;
        // These turn a palette into colours, and colours into channels.
        reader = create("ChannelSeparator", create("ChannelFiller", create("ImageReader")));
        try {
            Object metadata = invoke(load("MetadataTools"), null, "createOMEXMLMetadata");
            if (metadata == null) {
                throw new IOException("Bio-Formats is installed without its OME-XML library");
            }
            call("setMetadataStore", metadata);
            call("setGroupFiles", grouped);
            // Otherwise each level of a pyramid would count as a series.
            call("setFlattenedResolutions", false);
            call("setId", file.toAbsolutePath().toString());
            if (call("getFormat").equals(TIFF) && (Integer) call("getImageCount") > 1 && OmeTiff.isMeant(file)) {
                throw new IOException("Bio-Formats cannot use its OME metadata, and would mix its channels and frames");
            }
            for (int series = 0; series < (Integer) call("getSeriesCount"); series++) {
                addViews(series);
            }
            Stream.of((String[]) call("getUsedFiles")).map(Paths::get).forEach(files::add);
            description = new OmeXml((String) invoke(metadata.getClass(), metadata, "dumpXML"));
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    static boolean isInstalled() {
        try {
            load("ImageReader");
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Those of the files that it takes for images; none if it is not installed. */
    static List<Path> recognise(List<Path> candidates) throws IOException {
        if (candidates.isEmpty() || !isInstalled()) {
            return Collections.emptyList();
        }
        Object judge = create("ImageReader");
        return candidates.stream().filter(file -> {
            try {
                return (Boolean) invoke(judge.getClass(), judge, "isThisType", file.toAbsolutePath().toString(), true);
            } catch (IOException e) {
                // Opening it will say what is wrong.
                return true;
            }
        }).collect(Collectors.toList());
    }

    @Override
    public int count() {
        return views.size();
    }

    @Override
    public List<Path> files() {
        return files;
    }

    @Override
    public boolean isOme() {
        return true;
    }

    @Override
    public ImagePlus open(int index) throws IOException {
        View view = views.get(index);
        int series = view.series;
        call("setSeries", series);
        int width = (Integer) call("getSizeX");
        int height = (Integer) call("getSizeY");
        int channels = (Integer) call("getEffectiveSizeC");
        int slices = view.slices;
        int frames = (Integer) call("getSizeT");
        int type = (Integer) call("getPixelType");
        ByteOrder order = (Boolean) call("isLittleEndian") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        LazyStack.Reader planes = n -> {
            call("setSeries", series);
            Object plane = call("getIndex", view.firstSlice + (n - 1) / channels % slices, (n - 1) % channels,
                (n - 1) / channels / slices);
            return decode(ByteBuffer.wrap((byte[]) call("openBytes", plane)).order(order), type, width, height);
        };
        OmeImage described = description.images.get(series);
        ImagePlus image = new ImagePlus(file.getFileName().toString(), new LazyStack(width, height,
            channels * slices * frames, decode(ByteBuffer.allocate(Double.BYTES), type, 1, 1).getBitDepth(), planes,
            n -> described.channelName((n - 1) % channels)));
        if (type == INT8 || type == INT16) {
            image.getLocalCalibration().setSigned16BitCalibration();
        }
        described.calibrate(image.getLocalCalibration());
        // Bio-Formats takes the pages of a plain TIFF for frames. To ImageJ, and to a 3D solve, they are slices.
        boolean pages = slices == 1 && image.getCalibration().frameInterval == 0 && call("getFormat").equals(TIFF);
        return described.shape(image, IntStream.of(channels, pages ? frames : slices, pages ? 1 : frames)
            .mapToObj(size -> IntStream.range(0, size).toArray()).toArray(int[][]::new));
    }

    @Override
    public void close() throws IOException {
        call("close");
    }

    /** The readers of CZI and LSM put a specimen's rotations one after another along z, each a step deep. */
    private void addViews(int series) throws IOException {
        call("setSeries", series);
        int slices = (Integer) call("getSizeZ");
        Object modulo = call("getModuloZ");
        boolean rotated = "Rotation".equals(field(modulo, "type"))
            && (Integer) invoke(modulo.getClass(), modulo, "length") > 1;
        int step = rotated ? ((Double) field(modulo, "step")).intValue() : slices;
        int depth = step > 0 && slices % step == 0 ? step : slices;
        for (int first = 0; first < slices; first += depth) {
            views.add(new View(series, first, depth));
        }
    }

    /** As ImageJ holds them: signed integers shifted by 32768, and anything wider than 16 bits as floats. */
    private static ImageProcessor decode(ByteBuffer bytes, int type, int width, int height) {
        if (type >= INT32 && type <= DOUBLE) {
            float[] values = new float[width * height];
            for (int i = 0; i < values.length; i++) {
                values[i] = type == FLOAT ? bytes.getFloat() : type == DOUBLE ? (float) bytes.getDouble()
                    : type == UINT32 ? Integer.toUnsignedLong(bytes.getInt()) : bytes.getInt();
            }
            return new FloatProcessor(width, height, values);
        }
        if (type == INT8 || type == INT16 || type == UINT16) {
            short[] values = new short[width * height];
            for (int i = 0; i < values.length; i++) {
                values[i] = (short) ((type == INT8 ? bytes.get() : bytes.getShort()) + (type == UINT16 ? 0 : 32768));
            }
            return new ShortProcessor(width, height, values, null);
        }
        return new ByteProcessor(width, height, Arrays.copyOf(bytes.array(), width * height));
    }

    private Object call(String method, Object... arguments) throws IOException {
        return invoke(reader.getClass(), reader, method, arguments);
    }

    /** No two methods that are used here have both their name and their number of parameters in common. */
    private static Object invoke(Class<?> type, Object target, String name, Object... arguments) throws IOException {
        try {
            for (Method method : type.getMethods()) {
                if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
                    return method.invoke(target, arguments);
                }
            }
            throw new NoSuchMethodException("this version has no " + name);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw failure(e);
        }
    }

    private static Object field(Object owner, String name) throws IOException {
        try {
            return owner.getClass().getField(name).get(owner);
        } catch (ReflectiveOperationException e) {
            throw failure(e);
        }
    }

    private static Object create(String name, Object... wrapped) throws IOException {
        try {
            return (wrapped.length == 0 ? load(name).getConstructor()
                : load(name).getConstructor(load("IFormatReader"))).newInstance(wrapped);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw failure(e);
        }
    }

    private static Class<?> load(String name) throws IOException {
        try {
            return Class.forName(PACKAGE + name, false, IJ.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            throw failure(e);
        }
    }

    private static IOException failure(Throwable e) {
        Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
        return new IOException("Bio-Formats: " + (cause.getMessage() == null ? cause : cause.getMessage()), cause);
    }
}
