package vsnr.imagej.dialog;

import ij.Prefs;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.util.Locale;
import java.util.Objects;
import java.util.Scanner;
import javax.swing.BorderFactory;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.WindowConstants;
import javax.swing.event.HyperlinkEvent;
import javax.swing.text.html.HTMLDocument;
import javax.swing.text.html.HTMLEditorKit;
import vsnr.Library;
import vsnr.VsnrException;

/** Shows the pages of the manual that travel in the jar, so that it needs neither a network nor a browser. */
public final class Manual {
    private static final String FOLDER = "/vsnr/manual/";
    private static final String STYLE =
        "body { font-family: sans-serif; font-size: %1$dpx; color: black; margin: 16px }"
        + " h1 { font-size: %2$dpx } h2 { font-size: %3$dpx; margin-top: 18px } p { margin-top: 8px }"
        + " ul, ol { margin-left: 20px } li { margin-top: 3px } table { margin-top: 8px }"
        + " th { text-align: left; background: #e8ecf0 }"
        + " td { border-bottom: 1px solid #d8d8d8 } code { font-size: %1$dpx }"
        + " pre { font-size: %4$dpx; background: #f2f2f2; padding: 6px; margin-top: 8px }";
    private static final String PAPERS = "J. Fehrenbach, P. Weiss and C. Lorenzo, \"Variational algorithms to remove "
        + "stationary noise: applications to microscopy imaging\", IEEE Transactions on Image Processing 21(10), 2012."
        + "\nJ. Fehrenbach and P. Weiss, \"Processing stationary noise: model and parameter selection in variational "
        + "methods\", SIAM Journal on Imaging Sciences 7(2), 2014.";

    private Manual() {
    }

    /** Opens a window on a page, such as fiji.md. */
    public static void open(String page) {
        EventQueue.invokeLater(() -> {
            JEditorPane pane = Widgets.named(new JEditorPane(), "manual", null);
            pane.setEditorKit(new HTMLEditorKit());
            pane.setEditable(false);
            pane.setBackground(Color.white);
            pane.addHyperlinkListener(event -> {
                if (event.getEventType() == HyperlinkEvent.EventType.ACTIVATED) {
                    show(pane, event.getDescription());
                }
            });
            show(pane, page);
            JDialog window = Placement.window("VSNR Manual");
            window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
            window.add(new JScrollPane(pane));
            window.add(about(), BorderLayout.SOUTH);
            // The dialogs of Batch, Analyze and Simulate Noise are modal.
            window.setModalExclusionType(Dialog.ModalExclusionType.APPLICATION_EXCLUDE);
            window.setSize(scaled(980), scaled(760));
            Placement.open(window, null);
        });
    }

    /** The version and what to cite, as text that can be copied. */
    private static JTextArea about() {
        JTextArea about = Widgets.named(Widgets.paragraph("VSNR " + version()
            + ". If you publish its results, name this version and cite:\n" + PAPERS, 5), "about", null);
        about.setFocusable(true);
        about.setBorder(BorderFactory.createEmptyBorder(Widgets.GAP, Widgets.GAP, Widgets.GAP, Widgets.GAP));
        return about;
    }

    /** The library's, or the jar's where the library cannot be loaded. */
    private static String version() {
        try {
            return Library.version();
        } catch (VsnrException e) {
            return Objects.toString(Manual.class.getPackage().getImplementationVersion(), "without its library");
        }
    }

    private static int scaled(int pixels) {
        return (int) Math.round(pixels * Math.max(1, Prefs.getGuiScale()));
    }

    private static void show(JEditorPane pane, String page) {
        HTMLDocument document = (HTMLDocument) pane.getEditorKit().createDefaultDocument();
        // The rules go to this document alone; the kit's own sheet is shared by all of ImageJ.
        document.getStyleSheet().addRule(String.format(Locale.ROOT, STYLE, scaled(11), scaled(20), scaled(15),
            scaled(10)));
        document.setBase(Manual.class.getResource(FOLDER + page));
        pane.setDocument(document);
        try (Scanner text = new Scanner(Manual.class.getResourceAsStream(FOLDER + page), "UTF-8")) {
            pane.setText(Markdown.toHtml(text.useDelimiter("\\A").next()));
        }
        pane.setCaretPosition(0);
    }
}
