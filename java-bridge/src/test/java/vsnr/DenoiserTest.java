package vsnr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class DenoiserTest {
    private static final int WIDTH = 61;
    private static final int HEIGHT = 48;
    private static final Options STRIPES = new Options().withFilter(Filter.gabor().withOption("level", 8));
    private static final Options ENDLESS = STRIPES.withOption("tolerance", 0).withOption("max_iterations", 1 << 30);

    /** Whole numbers from 20 to 100, which every type holds: a step from top to bottom, under vertical stripes. */
    private static Pixels striped(PixelType type, long seed) {
        int[] columns = new Random(seed).ints(WIDTH, 0, 21).toArray();
        Pixels pixels = Pixels.create(type, WIDTH, HEIGHT, 1);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            Array.setByte(pixels.plane(0), i, (byte) ((i / WIDTH < HEIGHT / 2 ? 20 : 80) + columns[i % WIDTH]));
        }
        return pixels;
    }

    private static float[] denoise(Denoiser denoiser, Pixels input) {
        Pixels result = input.blank(PixelType.FLOAT32);
        denoiser.denoise(input, result);
        return (float[]) result.plane(0);
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void everyTypeLosesItsStripesAndKeepsItsStep() {
        Filter lines = Filter.gabor().withOption("length", "inf").withOption("width", 0.1).withOption("level", 50);
        try (Denoiser denoiser = new Denoiser(new Options().withFilter(lines))) {
            for (PixelType type : PixelType.values()) {
                Pixels input = striped(type, 1);
                Pixels result = input.blank(type);
                assertTrue(denoiser.denoise(input, result).converged());
                for (int i = 0; i < WIDTH * HEIGHT; i++) {
                    assertEquals(i / WIDTH < HEIGHT / 2 ? 30 : 90, Array.getDouble(result.plane(0), i), 4, type.name());
                }
                assertArrayEquals(new Object[] {striped(type, 1).plane(0)}, new Object[] {input.plane(0)});
            }
        }
    }

    @Test
    void theSignOfAnIntegerFollowsTheType() {
        Object[] minusOne = {new byte[] {-1}, new short[] {-1}, new int[] {-1}};
        double[] expected = {255, -1, 65535, -1, 4294967295.0, -1};
        try (Denoiser denoiser = new Denoiser(new Options().withOption("detect", false))) {
            for (int i = 0; i < expected.length; i++) {
                double[] value = new double[1];
                denoiser.denoise(Pixels.of(PixelType.values()[i], 1, 1, minusOne[i / 2]), Pixels.of(1, 1, value));
                assertEquals(expected[i], value[0]);
            }
        }
    }

    @Test
    void componentsSumToTheNoiseAndMaskedPixelsStay() {
        Pixels input = striped(PixelType.FLOAT32, 2);
        Pixels mask = input.blank(PixelType.UINT8);
        Arrays.fill((byte[]) mask.plane(0), WIDTH, WIDTH * HEIGHT, (byte) 1);
        float[][] parts = new float[4][WIDTH * HEIGHT];
        try (Denoiser denoiser = new Denoiser(STRIPES.withFilter(Filter.dirac().withOption("level", 0.05)))) {
            denoiser.decompose(input, mask, Pixels.of(WIDTH, HEIGHT, parts[0]), Pixels.of(WIDTH, HEIGHT, parts[1]),
                Pixels.of(WIDTH, HEIGHT, parts[2]), Pixels.of(WIDTH, HEIGHT, parts[3]));
        }
        int changed = 0;
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            assertEquals(((float[]) input.plane(0))[i], parts[0][i] + (i < WIDTH ? 0 : parts[1][i]), 1e-4);
            assertEquals(parts[1][i], parts[2][i] + parts[3][i], 1e-2);
            changed += Math.abs(parts[1][i]) > 1 ? 1 : 0;
        }
        assertTrue(changed > WIDTH * HEIGHT / 2);
    }

    @Test
    void manyThreadsGiveThePixelsOfOne() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(8);
        try (Denoiser shared = new Denoiser(STRIPES)) {
            List<Callable<float[]>> tasks = new ArrayList<>();
            List<float[]> expected = new ArrayList<>();
            for (int seed = 0; seed < 48; seed++) {
                Pixels input = striped(PixelType.UINT16, seed);
                boolean own = seed % 3 > 0;
                expected.add(denoise(shared, input));
                tasks.add(() -> {
                    try (Denoiser denoiser = new Denoiser(STRIPES)) {
                        return denoise(own ? denoiser : shared, input);
                    }
                });
            }
            List<Future<float[]>> results = pool.invokeAll(tasks);
            for (int i = 0; i < results.size(); i++) {
                assertArrayEquals(expected.get(i), results.get(i).get());
            }
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void whateverAListenerThrowsComesOutAndTheOutputStays() {
        Pixels input = striped(PixelType.FLOAT32, 3);
        Pixels result = input.blank(PixelType.FLOAT32);
        try (Denoiser denoiser = new Denoiser(ENDLESS)) {
            for (Throwable thrown : new Throwable[] {new IllegalStateException(), new Error(), new IOException()}) {
                denoiser.setProgress(done -> throwUnchecked(thrown));
                System.gc();
                assertSame(thrown, assertThrows(Throwable.class, () -> denoiser.denoise(input, result)));
            }
        }
        assertArrayEquals(new float[WIDTH * HEIGHT], (float[]) result.plane(0));
    }

    @Test
    void anotherThreadCancels() {
        try (Denoiser denoiser = new Denoiser(ENDLESS)) {
            denoiser.setProgress(done -> new Thread(denoiser::cancel).start());
            assertThrows(CancellationException.class, () -> denoise(denoiser, striped(PixelType.UINT8, 4)));
        }
    }

    @Test
    void aListenerCanNeitherCloseNorReuseItsDenoiser() {
        Pixels input = striped(PixelType.UINT8, 5);
        try (Denoiser denoiser = new Denoiser(ENDLESS)) {
            for (Runnable misuse : new Runnable[] {denoiser::close, () -> denoise(denoiser, input)}) {
                denoiser.setProgress(done -> misuse.run());
                assertThrows(IllegalStateException.class, () -> denoise(denoiser, input));
            }
        }
    }

    @Test
    void aClosedDenoiserSaysSo() {
        Denoiser denoiser = new Denoiser(STRIPES);
        denoiser.close();
        denoiser.close();
        denoiser.cancel();
        assertTrue(assertThrows(IllegalStateException.class, () -> denoise(denoiser, striped(PixelType.UINT8, 6)))
            .getMessage().contains("closed"));
    }

    @Test
    void badImagesAreRefusedByName() {
        Pixels input = striped(PixelType.UINT8, 7);
        assertRefused("empty", () -> Pixels.create(PixelType.UINT8, 0, 5, 1));
        assertRefused("empty", () -> Pixels.of(5, 5));
        assertRefused("2^31", () -> Pixels.create(PixelType.UINT8, 1 << 16, 1 << 16, 1));
        assertRefused("byte[25]", () -> Pixels.of(5, 5, new byte[24]));
        assertRefused("plane 1", () -> Pixels.of(1, 1, new byte[1], new short[1]));
        assertRefused("float[]", () -> Pixels.of(1, 1, new long[1]));
        try (Denoiser denoiser = new Denoiser(STRIPES)) {
            assertRefused("input", () -> denoiser.denoise(null, input));
            assertRefused("shares", () -> denoiser.denoise(input, input));
            assertRefused("3 x 3", () -> denoiser.denoise(input, Pixels.create(PixelType.UINT8, 3, 3, 1)));
        }
    }

    @Test
    void simulatedNoiseHasItsSigmaAndFollowsItsSeed() {
        Pixels blank = Pixels.create(PixelType.FLOAT64, WIDTH, HEIGHT, 1);
        double[][] noise = new double[3][WIDTH * HEIGHT];
        try (Denoiser denoiser = new Denoiser(STRIPES)) {
            for (int i = 0; i < noise.length; i++) {
                denoiser.simulate(blank, "gaussian", 3, 1, i / 2, Pixels.of(WIDTH, HEIGHT, noise[i]), null);
            }
        }
        assertEquals(9, Arrays.stream(noise[0]).map(value -> value * value).average().getAsDouble(), 1e-3);
        assertArrayEquals(noise[0], noise[1]);
        assertTrue(noise[0][0] != noise[2][0]);
    }

    @Test
    void theAnalysisBoundsWhatIsRemoved() {
        try (Denoiser denoiser = new Denoiser(STRIPES)) {
            Analysis analysis = denoiser.analyze(striped(PixelType.UINT8, 8), 0, 1, 4);
            assertEquals(4, analysis.alphas().length);
            for (int i = 0; i < 4; i++) {
                assertTrue(analysis.norms()[i] > 0 && analysis.norms()[i] <= analysis.upperBounds()[i]);
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static <E extends Throwable> void throwUnchecked(Throwable thrown) throws E {
        throw (E) thrown;
    }
}
