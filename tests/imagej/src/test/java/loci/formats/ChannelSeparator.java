package loci.formats;

/** Stands for the wrapper that turns colours into channels. */
public class ChannelSeparator extends ImageReader {
    /** The wrapped reader is not used. */
    public ChannelSeparator(IFormatReader reader) {
    }
}
