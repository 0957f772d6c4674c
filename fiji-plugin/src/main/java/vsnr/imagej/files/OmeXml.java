package vsnr.imagej.files;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The OME-XML that describes the images of a file, or of a set of files. */
public final class OmeXml {
    private static final Pattern ROOT = Pattern.compile("<(\\w+:)?OME[\\s>]");
    private static final Pattern SIZE = Pattern.compile("\\bSize([CZT])=\"(\\d{1,6})\"");

    final List<OmeImage> images = new ArrayList<>();
    /** By which the planes of a set name the file that this came from. */
    final String uuid;
    /** The file that has the description in its place, or null. */
    final String metadataFile;

    OmeXml(String xml) throws IOException {
        Element root;
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
            factory.setNamespaceAware(true);
            // A document type could make the parser read other files.
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            // Instruments leave control characters in their comments, which XML forbids.
            String clean = xml.substring(xml.indexOf('<'))
                .replaceAll("[\\x00-\\x1f]|&#(x1?\\p{XDigit}|[12]?\\d|3[01]);", " ");
            root = parser.parse(new InputSource(new StringReader(clean))).getDocumentElement();
            for (Element pixels : within(root, "Pixels")) {
                images.add(new OmeImage(pixels));
            }
        } catch (ParserConfigurationException | SAXException | IllegalArgumentException e) {
            throw new IOException("its OME metadata are damaged: " + SafeFile.reason(e), e);
        }
        uuid = root.getAttribute("UUID");
        metadataFile = within(root, "BinaryOnly").stream().map(link -> link.getAttribute("MetadataFile")).findFirst()
            .orElse(null);
    }

    /** The channels that OME-XML in an image's info gives to a stack of this many planes; 1 if there is none. */
    public static int channelsOf(String info, int planes) {
        if (info == null || !isOme(info)) {
            return 1;
        }
        Map<String, Integer> sizes = new HashMap<>();
        for (Matcher size = SIZE.matcher(info); sizes.size() < 3 && size.find();) {
            sizes.putIfAbsent(size.group(1), Integer.valueOf(size.group(2)));
        }
        long described = sizes.values().stream().mapToLong(size -> size).reduce(1, (a, b) -> a * b);
        return described == planes ? sizes.getOrDefault("C", 1) : 1;
    }

    static boolean isOme(String description) {
        return ROOT.matcher(description).find();
    }

    static List<Element> within(Element parent, String name) {
        NodeList nodes = parent.getElementsByTagNameNS("*", name);
        return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i))
            .collect(Collectors.toList());
    }
}
