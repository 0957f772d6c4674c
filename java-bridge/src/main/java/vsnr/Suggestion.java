package vsnr;

/** One way to clean an image. */
public final class Suggestion {
    /** What it does, in a sentence. */
    public final String text;
    /** The options that do it, with every filter spelled out and weighted. */
    public final Options options;

    Suggestion(ReportHandle report) {
        text = report.text("text");
        options = report.options();
    }
}
