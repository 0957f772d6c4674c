package vsnr;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The report on a batch, made from a journal to which lines are appended as the work goes on. */
public final class Review {
    /** The images that were cleaned, unchanged, doubtful and failed, in one line. */
    public final String summary;
    /** A web page that needs no other file. */
    public final String html;
    /** The same rows as a table. */
    public final String csv;

    private Review(ReportHandle report) {
        summary = report.text("summary");
        html = report.text("html");
        csv = report.text("csv");
    }

    /** Reads a journal in UTF-8. */
    public static Review of(byte[] journal) {
        return ReportHandle.read(Review::new, "review", journal.length == 0 ? new byte[1] : journal,
            (long) journal.length);
    }

    /** The line that starts a channel, whose name is empty if it is the only one. */
    public static String settings(String image, String channel, Options options, int planes) {
        return line(image, channel, "settings", options.format(), planes);
    }

    /** The line of one of detection's findings. */
    public static String finding(String image, String channel, Finding finding) {
        return line(image, channel, "record", finding.record, 0, 0, 0);
    }

    /** The line of a call's findings and figures. Its planes began at {@code first}, and some were kept. */
    public static String record(String image, String channel, Report report, int first, int keepStart, int keepStop) {
        return line(image, channel, "record", report.record, first, keepStart, keepStop);
    }

    /** The line of the thumbnails of a call's middle plane. */
    public static String picture(String image, String channel, Report report, int first) {
        return line(image, channel, "picture", report.picture, first);
    }

    /** The line of an image that has no result. */
    public static String failure(String image, String reason) {
        return line(image, "", "failed", reason);
    }

    private static String line(String image, String channel, String kind, String value, int... numbers) {
        return Stream.concat(Stream.of(image, channel, kind, value), IntStream.of(numbers).mapToObj(Integer::toString))
            .map(field -> field.replace("%", "%25").replace("\t", "%09").replace("\n", "%0A"))
            .collect(Collectors.joining("\t", "\n", "\t.\n"));
    }
}
