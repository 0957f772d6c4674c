package vsnr;

import java.util.List;

/** How a call to the denoiser went. */
public final class Report {
    /** The library's own texts, for a {@link Review}. */
    final String record;
    final String picture;
    private final Options options;
    private final int iterations;
    private final boolean converged;
    private final double[] convergence;
    private final double[] alphas;
    private final boolean looksMultiplicative;
    private final String message;
    private final List<Finding> findings;
    private final List<PlaneFigures> planes;
    private final String figures;

    Report(ReportHandle report) {
        options = report.options();
        iterations = (int) report.number("iterations");
        converged = report.number("converged") != 0;
        convergence = report.series("convergence");
        alphas = report.series("alphas");
        looksMultiplicative = report.number("looks_multiplicative") != 0;
        message = report.text("message");
        findings = report.list("findings", Finding::new);
        planes = PlaneFigures.read(report);
        figures = report.text("figures");
        record = report.text("record");
        picture = report.text("picture");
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

    /** The figures of each plane, if {@link Denoiser#setFigures} asked for them. */
    public List<PlaneFigures> planes() {
        return planes;
    }

    /** The figures of all planes in one line; empty if they were not asked for. */
    public String figures() {
        return figures;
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
