package loci.formats;

/** Another axis that is folded into z. */
public class Modulo {
    public String type;
    public double step = 1;
    public double end;

    /** The length of that axis. */
    public int length() {
        return (int) (end / step) + 1;
    }
}
