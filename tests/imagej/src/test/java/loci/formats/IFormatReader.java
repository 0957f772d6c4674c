package loci.formats;

/** What the readers have in common. */
public interface IFormatReader {
}
