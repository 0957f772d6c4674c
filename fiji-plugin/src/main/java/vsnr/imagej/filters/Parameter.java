package vsnr.imagej.filters;

/** A number that shapes a filter: its name in the library and in macros, and its field in the dialog. */
public final class Parameter {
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
}
