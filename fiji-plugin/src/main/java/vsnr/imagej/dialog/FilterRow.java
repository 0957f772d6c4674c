package vsnr.imagej.dialog;

import java.util.HashSet;
import java.util.Set;
import vsnr.Filter;
import vsnr.imagej.filters.FilterKind;
import vsnr.imagej.filters.Words;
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
        // Detection gives a level only to types that measure their own noise, and there it suits any shape or channel.
        weightDetected = detected && !"level".equals(Verdict.weightOf(filter));
        if (detected) {
            detectedLevels.addAll(PixelsForm.LEVELS);
        }
        set(filter);
    }

    Filter filter() {
        return filter;
    }

    /** Changes a value other than the weight. A detected alpha suited the old pattern, so it is estimated anew. */
    void change(String name, String value) {
        set(filter.withOption(name, value));
        detectedLevels.remove(name);
        forgetDetectedWeight();
    }

    /** Turns it along a line that was drawn at 0 to 360 degrees. Only shadows tell one end from the other. */
    void turn(double drawn) {
        double angle = FilterKind.of(filter) == FilterKind.SHADOW ? drawn : Math.round(10 * drawn) % 1800 / 10.0;
        // Seen from the other end, a fan that spread converges.
        if (filter.number("fan") != 0 && Math.abs(Math.IEEEremainder(angle - filter.number("angle"), 360)) > 90) {
            change("fan", String.valueOf(-filter.number("fan")));
        }
        change("angle", String.valueOf(angle));
    }

    /** Whether the library lets it have a value, such as a prior, or a weight in place of its own. */
    boolean takes(String name, String value) {
        try {
            RequestReader.unweighted(filter).withOption(name, value);
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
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
        summary = Words.summary(filter);
        if (FilterKind.of(filter) == FilterKind.KERNEL) {
            summary = "Kernel from " + (kernelName == null ? "a settings file" : kernelName)
                + summary.replaceFirst("^[^,]*", "");
        }
    }
}
