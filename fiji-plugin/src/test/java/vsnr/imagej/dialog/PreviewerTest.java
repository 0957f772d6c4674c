package vsnr.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.HEIGHT;
import static vsnr.imagej.Images.WIDTH;
import static vsnr.imagej.Images.striped;

import ij.ImagePlus;
import java.awt.image.BufferedImage;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import vsnr.imagej.Vsnr;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Source;

class PreviewerTest {
    private static final class Awaited extends CompletableFuture<Preview> implements Previewer.Listener {
        @Override
        public void onInput(BufferedImage before) {
        }

        @Override
        public void onProgress(double done) {
        }

        @Override
        public void onPreview(Preview preview) {
            complete(preview);
        }

        @Override
        public void onFailure(String message) {
            completeExceptionally(new AssertionError(message));
        }
    }

    private static int[] colours(BufferedImage picture) {
        return picture.getRGB(0, 0, WIDTH, HEIGHT, null, 0, WIDTH);
    }

    @Test
    void thePreviewOfSharedStripesIsTheResultInEveryPlane() throws Exception {
        ImagePlus image = striped(8, 1, 7, 1);
        String options = GIVEN + " shared slab_depth=3";
        ImagePlus result = Vsnr.denoise(image, options);
        for (int n = 1; n <= image.getStackSize(); n++) {
            image.setSlice(n);
            Awaited preview = new Awaited();
            Previewer previewer = new Previewer(image, preview);
            previewer.start(RequestReader.read(options));
            Object[] plane = {result.getStack().getPixels(n)};
            assertArrayEquals(colours(Preview.draw(new Source(image, null), 0, plane)),
                colours(preview.get(1, TimeUnit.MINUTES).after()), "plane " + n);
            previewer.close();
        }
    }
}
