package vsnr.imagej.filters;

/** A value that shapes a filter: its name in the library and in macros, and its field in the dialog. */
public final class Parameter {
    static final Parameter ANGLE = new Parameter("angle", "Angle", Use.COMMON,
        "Degrees: 0 along rows, 90 along columns. Or draw a line along a stripe");
    static final Parameter WIDTH = new Parameter("width", "Width", Use.COMMON, "Pixels across a stripe");
    static final Parameter FAN = new Parameter("fan", "Fan", Use.COMMON,
        "Degrees of turn from the middle of the image to its side. Above 0, the stripes spread towards the angle");
    static final Parameter BIN = new Parameter("bin", "Bin", Use.COMMON,
        "Solves on squares of this many pixels a side, which suits wide stripes");

    private final String name;
    private final String label;
    private final String tip;
    private final Use use;

    /** When its field is offered. */
    public enum Use {
        /** Always. */
        COMMON,
        /** Once the form is unfolded. */
        RARE,
        /** Once the form is unfolded, and only in 3D. */
        VOLUME
    }

    Parameter(String name, String label, Use use, String tip) {
        this.name = name;
        this.label = label;
        this.use = use;
        this.tip = tip;
    }

    /** The library's name for it. */
    public String name() {
        return name;
    }

    /** The label of its field. */
    public String label() {
        return label;
    }

    /** What it means, with its unit. */
    public String tip() {
        return tip;
    }

    /** When its field is offered. */
    public Use use() {
        return use;
    }

    /** The same, offered once the form is unfolded. */
    Parameter rare() {
        return new Parameter(name, label, Use.RARE, tip);
    }
}
