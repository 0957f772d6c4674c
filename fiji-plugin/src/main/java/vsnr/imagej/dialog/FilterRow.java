package vsnr.imagej.dialog;

import vsnr.Filter;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Verdict;

/** A filter in the dialog's list. */
final class FilterRow {
    /** The title of the image that is its kernel, or null. */
    final String kernelName;
    /** Whether detection found it. */
    final boolean detected;
    private Filter filter;
    private String summary;
    private boolean weightDetected;

    FilterRow(Filter filter, String kernelName, boolean detected) {
        this.kernelName = kernelName;
        this.detected = detected;
        weightDetected = detected;
        set(filter);
    }

    Filter filter() {
        return filter;
    }

    /** Changes a value other than the weight. A detected weight suited the old pattern, so it is estimated anew. */
    void change(String name, String value) {
        set(filter.withOption(name, value));
        forgetDetectedWeight();
    }

    /** {@code name} is level, fraction or alpha, or null to have the weight estimated. */
    void weigh(String name, String value) {
        Filter unweighted = RequestReader.unweighted(filter);
        set(name == null ? unweighted : unweighted.withOption(name, value));
        weightDetected = false;
    }

    void forgetDetectedWeight() {
        if (weightDetected) {
            weigh(null, null);
        }
    }

    /** Which of level, fraction and alpha it has, or null. */
    String weightName() {
        return Verdict.weightOf(filter);
    }

    boolean isGabor() {
        return filter.type().equals("gabor");
    }

    @Override
    public String toString() {
        return summary;
    }

    private void set(Filter changed) {
        filter = changed;
        if (isGabor()) {
            double length = filter.number("length");
            summary = (Double.isInfinite(length) ? "Whole lines" : filter.number("frequency") != 0 ? "Ripple"
                : "Stripes") + " at "
                + Widgets.rounded(filter.number("angle"), 3) + "\u00b0, "
                + (Double.isInfinite(length) ? "" : Widgets.rounded(length, 3) + " long, ")
                + Widgets.rounded(filter.number("width"), 2) + " wide";
        } else {
            summary = filter.type().equals("dirac") ? "White noise"
                : "Kernel from " + (kernelName == null ? "a settings file" : kernelName);
        }
        summary += filter.text("prior").equals("l1") ? ", sparse" : filter.text("prior").equals("linf") ? ", uniform"
            : "";
    }
}
