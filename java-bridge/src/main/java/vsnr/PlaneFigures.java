package vsnr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** What a call did to one plane. */
public final class PlaneFigures {
    /** The root mean square of the noise, in the pixels' unit. */
    public final double removed;
    /** The standard deviation of the input, from a sample of its pixels. */
    public final double contrast;
    /** How far lines stand out in the input: 0 if they do not, and 1 if they are twice as strong as other detail. */
    public final double stripesBefore;
    /** The same in the result. */
    public final double stripesAfter;
    /** The pixels whose cleaned value lay outside the range of the result's type. */
    public final long clipped;
    /** The pixels that were filled in from their neighbours. */
    public final long filled;

    private PlaneFigures(double[][] series, int plane) {
        removed = series[0][plane];
        contrast = series[1][plane];
        stripesBefore = series[2][plane];
        stripesAfter = series[3][plane];
        clipped = (long) series[4][plane];
        filled = (long) series[5][plane];
    }

    static List<PlaneFigures> read(ReportHandle report) {
        double[][] series = Stream.of("removed", "contrast", "stripes_before", "stripes_after", "clipped", "filled")
            .map(report::series).toArray(double[][]::new);
        List<PlaneFigures> planes = new ArrayList<>();
        for (int plane = 0; plane < series[0].length; plane++) {
            planes.add(new PlaneFigures(series, plane));
        }
        return Collections.unmodifiableList(planes);
    }
}
