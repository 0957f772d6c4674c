package vsnr.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.HEIGHT;
import static vsnr.imagej.Images.WIDTH;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.assertSamePlane;
import static vsnr.imagej.Images.striped;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.Blitter;
import ij.process.ImageProcessor;
import ij.process.ImageStatistics;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import vsnr.PlaneFigures;
import vsnr.imagej.Vsnr;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Marks;
import vsnr.imagej.stack.Memo;
import vsnr.imagej.stack.Outcome;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

class PreviewerTest {
    private static final Rectangle ALL = new Rectangle(WIDTH, HEIGHT);

    /** Ends with the preview of the whole plane. */
    private static final class Awaited extends CompletableFuture<Preview> implements Previewer.Listener {
        final List<String> news = new ArrayList<>();
        Preview part;
        Memo memo;

        Awaited(ImagePlus image, String options, Rectangle visible) throws Exception {
            Previewer previewer = new Previewer(image, this);
            previewer.start(RequestReader.read(options), Marks.NONE, visible, -1);
            get(1, TimeUnit.MINUTES);
            memo = previewer.finished();
            previewer.close();
        }

        @Override
        public void onInput(Source source, int channel, int plane, Picture before) {
        }

        @Override
        public void onProgress(double done) {
        }

        @Override
        public void onVerdicts(List<Verdict> verdicts) {
            news.add(verdicts.get(0) == null ? "waiting" : "filters");
        }

        @Override
        public void onPreview(Preview preview) {
            news.add(preview.whole ? "whole" : "part");
            if (preview.whole) {
                complete(preview);
            } else {
                part = preview;
            }
        }

        @Override
        public void onFailure(String message) {
            completeExceptionally(new AssertionError(message));
        }
    }

    private static ImagePlus ok(ImagePlus image, String options, Memo memo) {
        return new Outcome(new Source(image, image.getRoi()), RequestReader.read(options), memo.copy(), done -> { })
            .result();
    }

    @Test
    void thePreviewOfSharedStripesIsTheResultInEveryPlane() throws Exception {
        ImagePlus image = striped(8, 1, 7, 1);
        String options = GIVEN + " shared slab_depth=3";
        ImagePlus result = Vsnr.denoise(image, options);
        for (int n = 1; n <= image.getStackSize(); n++) {
            image.setSlice(n);
            assertSamePlane(result.getStack().getProcessor(n), new Awaited(image, options, ALL).get().after.plane);
        }
        PlaneFigures[] figures = new Outcome(new Source(image, null), RequestReader.read(options + " figures"),
            done -> { }).figures()[0];
        ImageStack noise = Vsnr.decompose(image, RequestReader.read(options).options()).noise().getStack();
        for (int n = 1; n <= image.getStackSize(); n++) {
            ImageStatistics removed = noise.getProcessor(n).getStats();
            assertEquals(Math.hypot(removed.mean, removed.stdDev), figures[n - 1].removed, 0.002);
        }
    }

    @Test
    void thePreviewOfAFloatResultIsTheRoundedOne() throws Exception {
        for (int bits : new int[] {8, 16, 24}) {
            ImagePlus image = striped(bits, 1, 1, 1);
            assertSamePlane(Vsnr.denoise(image, GIVEN).getProcessor(),
                new Awaited(image, GIVEN + " float", ALL).get().after.plane);
        }
    }

    @Test
    void theFiltersComeFirstAndThenTheVisiblePartWhichIsCloseToTheWhole() throws Exception {
        ImagePlus image = IJ.createImage("wide", "32-bit", 900, 128, 1);
        Random random = new Random(2);
        double[] columns = random.doubles(900, -20, 20).toArray();
        for (int i = 0; i < 900 * 128; i++) {
            double scene = Math.hypot(i % 900 - 450, i / 900 - 64) < 30 ? 180 : 80;
            image.getProcessor().setf(i, (float) (scene + columns[i % 900] + random.nextGaussian()));
        }
        Rectangle visible = new Rectangle(400, 30, 100, 60);
        Awaited preview = new Awaited(image, "", visible);
        assertEquals("[waiting, filters, part, whole]", preview.news.toString());
        Picture part = preview.part.after;
        assertTrue(part.bounds.contains(visible), part.bounds.toString());
        ImageProcessor difference = preview.get().after.plane.duplicate();
        difference.copyBits(part.plane, part.bounds.x, part.bounds.y, Blitter.SUBTRACT);
        difference.setRoi(visible);
        // The stripes have a standard deviation of 11.5.
        assertTrue(difference.getStats().stdDev < 1, "differs by " + difference.getStats().stdDev);
    }

    @Test
    void filtersThatReferToTheWholeImageAreNeverPreviewedOnAPart() throws Exception {
        ImagePlus image = IJ.createImage("wide", "32-bit noise", 600, 48, 1);
        Rectangle visible = new Rectangle(500, 10, 20, 20);
        assertEquals("[filters, part, whole]", new Awaited(image, "type=shadow level=1", visible).news.toString());
        for (String options : new String[] {"fan=5", "type=shadow fan=5", "type=rings center_x=9 center_y=9",
            "type=lines", "type=pickup"}) {
            assertEquals("[filters, whole]", new Awaited(image, options + " level=1", visible).news.toString());
        }
    }

    @Test
    void okTakesOverAFinishedPreviewAndNothingThatIsStale() throws Exception {
        ImagePlus image = striped(16, 1, 1, 1);
        Awaited preview = new Awaited(image, "strength=2", ALL);
        Object previewed = preview.get().after.plane.getPixels();
        assertSame(previewed, ok(image, "strength=2 noise", preview.memo).getProcessor().getPixels());
        for (String options : new String[] {"strength=2", "strength=3", "strength=2 float", "strength=2 components"}) {
            assertSamePixels(Vsnr.denoise(image, options), ok(image, options, preview.memo));
        }
        image.setRoi(0, 0, WIDTH, HEIGHT / 2);
        assertSamePixels(Vsnr.denoise(image, "strength=2"), ok(image, "strength=2", preview.memo));
        image.deleteRoi();
        image.getProcessor().multiply(3);
        assertSamePixels(Vsnr.denoise(image, "strength=2"), ok(image, "strength=2", preview.memo));
    }
}
