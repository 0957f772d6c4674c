package vsnr.imagej.macro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static vsnr.imagej.Images.GIVEN;
import static vsnr.imagej.Images.assertRefused;
import static vsnr.imagej.Images.assertSamePixels;
import static vsnr.imagej.Images.assertSamePlane;
import static vsnr.imagej.Images.striped;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.ByteProcessor;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import vsnr.Options;
import vsnr.Suggestion;
import vsnr.imagej.Vsnr;

class TaskTest {
    @Test
    void anySelectionIsWrittenSoThatItMarksTheSamePixels() {
        ImagePlus image = striped(16, 1, 1, 1);
        ShapeRoi ring = new ShapeRoi(new OvalRoi(5, 5, 40, 40)).not(new ShapeRoi(new OvalRoi(10, 10, 30, 30)));
        Roi line = new Line(5, 50, 60, 40);
        line.setStrokeWidth(3);
        for (Roi selection : new Roi[] {ring, line, new Roi(60, 50, 40, 40), new OvalRoi(20, 20, 9, 7)}) {
            image.setRoi(selection);
            ImagePlus repaired = Vsnr.denoise(image, "detect=false repair=selection float");
            String keys = Task.keysOf(new Task(new Arguments("repair=selection"), image).source.marks());
            image.deleteRoi();
            assertSamePixels(repaired, Vsnr.denoise(image, "detect=false float " + keys));
            Roi area = selection.isArea() ? selection : Roi.convertLineToArea(selection);
            ByteProcessor inside = new ByteProcessor(image.getWidth(), image.getHeight());
            inside.setValue(1);
            inside.fill(area);
            for (int i = 0; i < inside.getPixelCount(); i++) {
                assertEquals(inside.get(i) == 1, image.getProcessor().getf(i) != repaired.getProcessor().getf(i), keys);
            }
        }
    }

    @Test
    void aMarkOrARangeLeavesTheOtherSlicesAlone() {
        ImagePlus image = striped(8, 2, 3, 1);
        for (String keys : new String[] {"detect=false repair=[stroke 5 10,10 60,40 slice 2]", GIVEN + " slices=2"}) {
            ImageStack result = Vsnr.denoise(image, keys).getStack();
            for (int n = 1; n <= 6; n++) {
                assertEquals(n != 3 && n != 4,
                    Objects.deepEquals(image.getStack().getPixels(n), result.getPixels(n)), keys + ", plane " + n);
            }
        }
    }

    @Test
    void aSuggestionIsTakenByItsNumber() {
        ImagePlus image = striped(16, 1, 1, 1);
        List<Suggestion> ways = Vsnr.suggest(image, 1, new Options());
        assertSamePlane(Vsnr.denoise(image, ways.get(ways.size() - 1).options).getProcessor(),
            Vsnr.denoise(image, "suggestion=" + ways.size()).getProcessor());
    }

    @Test
    void mistakesAreReportedByName() {
        String[][] cases = {{"protect=selection", "protect: nothing is selected"}, {"repair=manager", "is empty"},
            {"repair=[rectangle 1 2 3]", "is no area"}, {"repair=[stroke 3 1]", "is no area"},
            {"repair=[stroke 3 1 2 3]", "is no area"}, {"repair=[rectangle 0 0 1e9 NaN]", "is no area"},
            {"protect=[roi AAAA]", "is no area"}, {"protect=[]", "is no area"}, {"slices=3-2", "slices is"},
            {"slices=0", "slices is"}, {"slices=2-4", "slice 4 is given"}, {"suggestion=7", "there are only"},
            {"repair=[rectangle 1 1 2 2 slice 9]", "slice 9 is given"}, {"suggestion=1 angle=3", "together"}};
        for (String[] mistake : cases) {
            assertRefused(mistake[1], () -> Vsnr.denoise(striped(8, 1, 3, 1), mistake[0]));
        }
    }
}
