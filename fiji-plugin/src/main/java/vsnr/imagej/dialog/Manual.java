package vsnr.imagej.dialog;

import ij.IJ;
import java.awt.Color;
import java.awt.EventQueue;
import java.util.Scanner;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.WindowConstants;
import javax.swing.event.HyperlinkEvent;
import javax.swing.text.html.HTMLDocument;
import javax.swing.text.html.HTMLEditorKit;

/** Shows the pages of the manual that travel in the jar, so that it needs neither a network nor a browser. */
public final class Manual {
    private static final String FOLDER = "/vsnr/manual/";
    private static final String STYLE = "body { font-family: sans-serif; font-size: 11px; color: black; margin: 16px }"
        + " h1 { font-size: 20px } h2 { font-size: 15px; margin-top: 18px } p { margin-top: 8px }"
        + " ul, ol { margin-left: 20px } li { margin-top: 3px } table { margin-top: 8px }"
        + " th { text-align: left; background: #e8ecf0 }"
        + " td { border-bottom: 1px solid #d8d8d8 } code { font-size: 11px }"
        + " pre { font-size: 10px; background: #f2f2f2; padding: 6px; margin-top: 8px }";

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
            JDialog window = new JDialog(IJ.getInstance(), "VSNR Manual");
            window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
            window.add(new JScrollPane(pane));
            window.setSize(980, Math.min(760, IJ.getScreenSize().height * 9 / 10));
            Placement.beside(window, null);
            window.setVisible(true);
        });
    }

    private static void show(JEditorPane pane, String page) {
        HTMLDocument document = (HTMLDocument) pane.getEditorKit().createDefaultDocument();
        // The rules go to this document alone; the kit's own sheet is shared by all of ImageJ.
        document.getStyleSheet().addRule(STYLE);
        document.setBase(Manual.class.getResource(FOLDER + page));
        pane.setDocument(document);
        try (Scanner text = new Scanner(Manual.class.getResourceAsStream(FOLDER + page), "UTF-8")) {
            pane.setText(Markdown.toHtml(text.useDelimiter("\\A").next()));
        }
        pane.setCaretPosition(0);
    }
}
