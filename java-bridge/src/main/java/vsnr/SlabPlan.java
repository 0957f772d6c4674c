package vsnr;

/**
 * Overlapping slabs of a volume, or runs of a stack with shared stripes. For each i, denoise the planes
 * [starts[i], stops[i]), and keep the inner ones.
 */
public final class SlabPlan {
    private final Options options;
    private final int[] starts;
    private final int[] stops;
    private final int[] keepStarts;
    private final int[] keepStops;

    SlabPlan(ReportHandle report) {
        options = report.options();
        starts = report.planes("start");
        stops = report.planes("stop");
        keepStarts = report.planes("keep_start");
        keepStops = report.planes("keep_stop");
    }

    /** The options for every slab, with the weights of the whole volume. */
    public Options options() {
        return options;
    }

    /** The first plane that each slab reads. */
    public int[] starts() {
        return starts.clone();
    }

    /** The plane after the last that each slab reads. */
    public int[] stops() {
        return stops.clone();
    }

    /** The first plane to keep of each slab, counted in the volume. */
    public int[] keepStarts() {
        return keepStarts.clone();
    }

    /** The plane after the last to keep of each slab. */
    public int[] keepStops() {
        return keepStops.clone();
    }
}
