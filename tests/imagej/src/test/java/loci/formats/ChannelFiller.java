package loci.formats;

/** Stands for the wrapper that turns a palette into colours. */
public class ChannelFiller extends ImageReader {
    /** The wrapped reader is not used. */
    public ChannelFiller(IFormatReader reader) {
    }
}
