package vsnr.imagej.dialog;

import java.util.HashSet;
import java.util.Set;
import vsnr.Filter;
import vsnr.imagej.filters.FilterKind;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Verdict;

/** A filter in the dialog's list. */
final class FilterRow {
    /** The title of the image that is its kernel, or null. */
    final String kernelName;
    /** Whether detection found it. */
    final boolean detected;
    /** The pixel values that are still as detection found them. */
    private final Set<String> detectedLevels = new HashSet<>();
    private Filter filter;
    private String summary;
    private boolean weightDetected;

    FilterRow(Filter filter, String kernelName, boolean detected) {
        this.kernelName = kernelName;
        this.detected = detected;
        weightDetected = detected;
        if (detected) {
            detectedLevels.addAll(PixelsForm.LEVELS);
        }
        set(filter);
    }

    Filter filter() {
        return filter;
    }

    /** Changes a value other than the weight. A detected weight suited the old pattern, so it is estimated anew. */
    void change(String name, String value) {
        set(filter.withOption(name, value));
        detectedLevels.remove(name);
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

    /** Has the dark level and the like found again, since they were those of one channel. */
    void forgetDetectedLevels() {
        detectedLevels.forEach(name -> set(filter.withOption(name, "auto")));
        detectedLevels.clear();
    }

    /** Which of level, fraction and alpha it has, or null. */
    String weightName() {
        return Verdict.weightOf(filter);
    }

    /** Whether its type has a value, such as an angle. */
    boolean has(String name) {
        return filter.values().containsKey(name);
    }

    @Override
    public String toString() {
        return summary;
    }

    private void set(Filter changed) {
        filter = changed;
        FilterKind kind = FilterKind.of(filter);
        summary = kind != FilterKind.KERNEL ? kind.summary(filter)
            : "Kernel from " + (kernelName == null ? "a settings file" : kernelName);
        summary += has("shared") && filter.number("shared") != 0 ? ", shared" : "";
        summary += filter.text("prior").equals("l1") ? ", sparse" : filter.text("prior").equals("linf") ? ", uniform"
            : "";
    }
}
