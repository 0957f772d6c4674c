package vsnr;

/** The paper's analysis of one filter on one image, with periodic borders. */
public final class Analysis {
    private final double alpha;
    private final double imageNorm;
    private final double upperBound;
    private final double lowerBound;
    private final double berryEsseen;
    private final String advice;
    private final double[] alphas;
    private final double[] norms;
    private final double[] upperBounds;
    private final double[] lowerBounds;

    Analysis(ReportHandle report) {
        alpha = report.number("alpha");
        imageNorm = report.number("image_norm");
        upperBound = report.number("upper_bound");
        lowerBound = report.number("lower_bound");
        berryEsseen = report.number("berry_esseen");
        advice = report.text("advice");
        alphas = report.series("alphas");
        norms = report.series("norms");
        upperBounds = report.series("upper_bounds");
        lowerBounds = report.series("lower_bounds");
    }

    /** The weight that the paper's formula gives. */
    public double alpha() {
        return alpha;
    }

    /** The Euclidean norm of the image. */
    public double imageNorm() {
        return imageNorm;
    }

    /** The most that the noise's norm can be at {@link #alpha}. */
    public double upperBound() {
        return upperBound;
    }

    /** The least that the noise's norm can be at {@link #alpha}; NaN where the bound does not hold. */
    public double lowerBound() {
        return lowerBound;
    }

    /** A bound on how far the noise is from Gaussian. Below 0.4, a Gaussian prior serves. */
    public double berryEsseen() {
        return berryEsseen;
    }

    /** Which prior to use, in words. */
    public String advice() {
        return advice;
    }

    /** The weights at which the curves are given. */
    public double[] alphas() {
        return alphas.clone();
    }

    /** The norm of the removed noise at each of {@link #alphas}. */
    public double[] norms() {
        return norms.clone();
    }

    /** The upper bound at each of {@link #alphas}. */
    public double[] upperBounds() {
        return upperBounds.clone();
    }

    /** The lower bound at each of {@link #alphas}, or NaN. */
    public double[] lowerBounds() {
        return lowerBounds.clone();
    }
}
