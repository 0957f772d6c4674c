package loci.formats;

/** Makes a store for metadata, and stands for that store too. */
public final class MetadataTools {
    String xml;

    private MetadataTools() {
    }

    /** An empty store. */
    public static MetadataTools createOMEXMLMetadata() {
        return new MetadataTools();
    }

    /** What a reader put in it. */
    public String dumpXML() {
        return xml;
    }
}
