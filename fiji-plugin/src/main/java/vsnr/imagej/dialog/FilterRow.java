package vsnr.imagej.dialog;

import java.util.HashSet;
import java.util.Set;
import vsnr.Filter;
import vsnr.imagej.macro.RequestReader;

/** A filter in the dialog's list. */
final class FilterRow {
    private static final int DIGITS = 4;

    /** The title of the image that is its kernel, or null. */
    final String kernelName;
    /** Whether detection found it. */
    final boolean detected;
    /** The pixel values that are still as detection found them. */
    private final Set<String> detectedLevels = new HashSet<>();
    private Filter filter;
    private boolean weightDetected;
    private boolean on = true;
    /** The filter as the library last weighed it, which the amount starts from; null until then. */
    private Filter weighed;
    /** How far its slider stands from the middle. */
    private int amount;

    FilterRow(Filter filter, String kernelName, boolean detected) {
        this.filter = filter;
        this.kernelName = kernelName;
        this.detected = detected;
        weighed = weightOf(filter) == null ? null : filter;
        // Detection gives a level only to kinds that measure their own noise, and there it suits any shape or channel.
        weightDetected = detected && !has("level");
        filter.kind().parameters.stream().filter(each -> detected && each.shared && each.type.equals("number"))
            .forEach(each -> detectedLevels.add(each.name));
    }

    FilterRow copy() {
        FilterRow copy = new FilterRow(filter, kernelName, detected);
        copy.detectedLevels.retainAll(detectedLevels);
        copy.weightDetected = weightDetected;
        copy.on = on;
        copy.weighed = weighed;
        copy.amount = amount;
        return copy;
    }

    boolean isOn() {
        return on;
    }

    void toggle() {
        on = !on;
    }

    /** Takes note of the weight that the library estimated, if it has none of its own. */
    void estimated(Filter resolved) {
        weighed = weightOf(filter) == null && weightOf(resolved) != null ? resolved : weighed;
    }

    boolean hasAmount() {
        return weighed != null;
    }

    int amount() {
        return amount;
    }

    /** Removes {@code factor} times as much as at the middle of its slider, whichever way its weight runs. */
    void setAmount(int position, double factor) {
        String name = weightOf(weighed);
        filter = RequestReader.unweighted(filter)
            .withOption(name, Numbers.rounded(weighed.number(name) * Math.pow(factor, weighed.number("more")), DIGITS));
        amount = position;
        weightDetected = false;
    }

    Filter filter() {
        return filter;
    }

    /** A weight takes the place of any other. After any other change, a detected alpha is estimated anew. */
    void change(String name, String value) {
        boolean weight = RequestReader.isWeight(name);
        filter = (weight || weightDetected ? RequestReader.unweighted(filter) : filter).withOption(name, value);
        weightDetected = false;
        detectedLevels.remove(name);
        centreAmount();
    }

    /** Turns it along a line that was drawn at 0 to 360 degrees. Only shadows tell one end from the other. */
    void turn(double drawn) {
        double angle = filter.type().equals("shadow") ? drawn : Math.round(10 * drawn) % 1800 / 10.0;
        // Seen from the other end, a fan that spread converges.
        if (has("fan") && filter.number("fan") != 0
            && Math.abs(Math.IEEEremainder(angle - filter.number("angle"), 360)) > 90) {
            change("fan", String.valueOf(-filter.number("fan")));
        }
        change("angle", String.valueOf(angle));
    }

    void forgetDetectedWeight() {
        if (weightDetected) {
            filter = RequestReader.unweighted(filter);
            weightDetected = false;
            centreAmount();
        }
    }

    /** Has the dark level and the like found again, since they were those of one channel. */
    void forgetDetectedLevels() {
        detectedLevels.forEach(name -> filter = filter.withOption(name, "auto"));
        detectedLevels.clear();
    }

    /** Whether a value is set, such as an angle. */
    boolean has(String name) {
        return filter.values().containsKey(name);
    }

    /** A value as text; null if its type has no such value. */
    String text(String name) {
        return filter.names().contains(name) ? filter.text(name) : null;
    }

    @Override
    public String toString() {
        return filter.sentence() + (kernelName == null ? "" : ", from " + kernelName);
    }

    private void centreAmount() {
        weighed = weightOf(filter) == null ? null : filter;
        amount = 0;
    }

    /** The name of the weight that a filter has, or null. */
    private static String weightOf(Filter filter) {
        return filter.values().keySet().stream().filter(RequestReader::isWeight).findFirst().orElse(null);
    }
}
