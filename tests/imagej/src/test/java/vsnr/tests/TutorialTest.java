package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the macros of docs/tutorial.md in their order, as a reader would. */
@Tag("once")
class TutorialTest extends RunningImageJ {
    /** The root mean square of the difference from the practice stack's truth. */
    private static double error(ImagePlus image) {
        float[] truth = voxels(WindowManager.getImage("truth"));
        float[] values = voxels(image);
        double sum = 0;
        for (int i = 0; i < truth.length; i++) {
            sum += Math.pow(values[i] - truth[i], 2);
        }
        return Math.sqrt(sum / truth.length);
    }

    private static float[] voxels(ImagePlus image) {
        return image.getStack().getVoxels(0, 0, 0, image.getWidth(), image.getHeight(), image.getStackSize(), null);
    }

    @Test
    void everyMacroDoesWhatThePageSays() throws Exception {
        String page = IJ.openAsString(ROOT.resolve("docs/tutorial.md").toString());
        Matcher blocks = Pattern.compile("(?s)```ijm\n(.*?)```").matcher(page);
        int inVolume = 0;
        while (blocks.find()) {
            String code = blocks.group(1);
            List<String> before = Arrays.asList(WindowManager.getImageTitles());
            ImagePlus result = macro(code);
            long cleaned = Arrays.stream(WindowManager.getImageTitles())
                .filter(title -> title.startsWith("vsnr_stack")).count()
                - before.stream().filter(title -> title.startsWith("vsnr_stack")).count();
            assertEquals(code.contains("VSNR Denoise") ? 1 : 0, cleaned, code);
            if (code.contains("volume\"")) {
                inVolume++;
                assertTrue(error(result) < error(WindowManager.getImage("vsnr_stack")), "3D helps here");
            }
        }

        assertEquals(1, inVolume);
        for (String title : WindowManager.getImageTitles()) {
            if (title.startsWith("vsnr_stack")) {
                assertTrue(error(WindowManager.getImage(title)) < error(WindowManager.getImage("stack")) / 2, title);
            }
        }
        assertEquals(100, WindowManager.getImage("vsnr_noise_stack").getStatistics().stdDev, 20);
        assertTrue(IJ.getLog().contains("filter: gabor") && IJ.getLog().contains("The mean was 1"), IJ.getLog());
    }
}
