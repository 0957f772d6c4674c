package vsnr;

import java.util.List;

/** How a call to the denoiser went. */
public final class Report {
    private final Options options;
    private final int iterations;
    private final boolean converged;
    private final double[] convergence;
    private final double[] alphas;
    private final boolean looksMultiplicative;
    private final String message;
    private final List<Finding> findings;

    Report(ReportHandle report) {
        options = report.options();
        iterations = (int) report.number("iterations");
        converged = report.number("converged") != 0;
        convergence = report.series("convergence");
        alphas = report.series("alphas");
        looksMultiplicative = report.number("looks_multiplicative") != 0;
        message = report.text("message");
        findings = report.list("findings", Finding::new);
    }

    /** The options with every filter spelled out and weighted. Passing them back gives the same result. */
    public Options options() {
        return options;
    }

    /** The most iterations that a plane, slab or volume took. */
    public int iterations() {
        return iterations;
    }

    /** Whether every plane, slab or volume met the tolerance. */
    public boolean converged() {
        return converged;
    }

    /** The estimated relative error of the noise after each iteration, where the most were needed. */
    public double[] convergence() {
        return convergence.clone();
    }

    /** Each filter's alpha, strength included, where the most iterations were needed. */
    public double[] alphas() {
        return alphas.clone();
    }

    /** Whether detection ran and the stripes scale with the image's brightness. */
    public boolean looksMultiplicative() {
        return looksMultiplicative;
    }

    /** What the user should be told, such as that no stripes were found. */
    public List<Finding> findings() {
        return findings;
    }

    /** The texts of the findings; often empty. */
    public String message() {
        return message;
    }
}
