package vsnr.imagej.stack;

import ij.ImagePlus;
import ij.Undo;
import ij.process.ImageProcessor;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Cleans the slice on display in the image itself, so that Edit>Undo brings it back. */
public final class InPlace {
    private InPlace() {
    }

    /** Gives the slice the pixels that it would get with the whole image, and returns what the user should be told. */
    public static List<String> clean(Source source, Request request, Memo memo, DoubleConsumer progress) {
        ImagePlus image = source.image;
        if (source.isVirtual()) {
            throw new IllegalArgumentException("slice is given, but a virtual stack cannot keep a changed slice; "
                + "duplicate the slice first");
        }
        int first = source.currentChannel();
        int plane = source.currentPlane();
        request.requireChannels(source.channels());
        Request onDisplay = request;
        for (int c = 0; c < source.channels(); c++) {
            if (c < first || c >= first + source.bands()) {
                onDisplay = onDisplay.withChannel(c, request.off());
            }
        }
        try (Cleaner cleaner = new Cleaner(source, onDisplay, 1, memo, progress)) {
            Object[] bands = new Object[source.bands()];
            Arrays.setAll(bands, band -> cleaner.result(first + band, plane));
            image.setSlice(source.stackIndex(first, plane));
            ImageProcessor shown = image.getProcessor();
            shown.snapshot();
            Undo.setup(Undo.FILTER, image);
            System.arraycopy(source.encoding.join(bands), 0, shown.getPixels(), 0, (int) source.area());
            image.changes = true;
            image.updateAndDraw();
            return cleaner.messages();
        }
    }
}
