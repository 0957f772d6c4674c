package vsnr.imagej.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.assertRefused;
import static vsnr.imagej.Images.assertSamePixels;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import vsnr.imagej.Vsnr;

class RealTiffTest {
    private static Path file(String name) {
        String data = System.getenv("VSNR_TEST_DATA");
        assumeTrue(data != null && !data.isEmpty(), "VSNR_TEST_DATA is not set");
        return Paths.get(data, "tiff", name + ".tif");
    }

    @Test
    void whatImageJWouldMisreadIsRefusedByName() {
        String[][] cases = {{"float32_fpredictor", "predictor (3)"}, {"rgb_deflate", "predictor (2)"},
            {"rgb_jpeg", "JPEG"}, {"tem_olympus_sis", "JPEG"}, {"rgba16", "4 samples"},
            {"geotiff_4band_uint16", "4 samples"}, {"bigtiff_rgb", "BigTIFF"}, {"gray8_tiled_hpredictor", "tiled"}};
        for (String[] bad : cases) {
            Path file = file(bad[0]);
            String message = assertThrows(IOException.class, () -> ImageFiles.open(file)).getMessage();
            assertTrue(message.contains(bad[1]), message);
        }
    }

    @Test
    void theRestIsReadAsImageJOpensIt() throws IOException {
        for (String name : new String[] {"imagej_hyperstack_zc", "imagej_stack_calibrated", "gray12_packed", "int16",
            "rgb16_chunky", "rgb_lzw_planar", "miniswhite_packbits", "sem_zeiss", "tem_gatan_dm"}) {
            ImagePlus expected = IJ.openImage(file(name).toString());
            ImagePlus actual = ImageFiles.open(file(name));
            assertSamePixels(expected, actual);
            assertEquals(Arrays.toString(expected.getDimensions()), Arrays.toString(actual.getDimensions()), name);
            assertTrue(expected.getCalibration().equals(actual.getCalibration()), name);
        }
        // The mean that tifffile reads; ImageJ alone takes the upper half of the range for negative.
        assertEquals(1.574e9, ImageFiles.open(file("gray_uint32")).getStatistics().mean, 1e6);
    }

    @Test
    void aPaletteIsRefusedAndAnAnnotatedGreyImageIsNot() throws IOException {
        ImagePlus indexed = ImageFiles.open(file("palette_lzw"));
        assertRefused("palette", () -> Vsnr.denoise(indexed, GIVEN));
        ImagePlus annotated = ImageFiles.open(file("sem_zeiss"));
        assertEquals(annotated.getProcessor().getColorModel(),
            Vsnr.denoise(annotated, GIVEN).getProcessor().getColorModel());
    }
}
