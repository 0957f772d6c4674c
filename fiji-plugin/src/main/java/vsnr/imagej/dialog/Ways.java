package vsnr.imagej.dialog;

import java.awt.BasicStroke;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GridLayout;
import java.awt.Insets;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import vsnr.Options;
import vsnr.Suggestion;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** The library's suggestions, each as a thumbnail of the region on screen with its sentence. A click takes one. */
final class Ways {
    private static final int THUMBNAIL_HEIGHT = 112;
    private static final Color CHOSEN = new Color(0xffa000);

    final JPanel panel = new JPanel(new BorderLayout());
    private final JTextArea note = Widgets.named(Widgets.paragraph("", 1), "ways note", null);
    private final JPanel grid = new JPanel(new GridLayout(0, 2, Widgets.GAP / 2, Widgets.GAP / 2));
    private final List<Thumbnail> thumbnails = new ArrayList<>();
    private final Worker worker = new Worker(this::say);
    private final PreviewPanel preview;
    private final Consumer<Options> take;
    /** What the thumbnails are of; null while there are none, and none are on their way. */
    private String subject;
    private List<Suggestion> suggestions;
    /** The filters in use, as text. */
    private String used;

    Ways(PreviewPanel preview, Consumer<Options> take) {
        this.preview = preview;
        this.take = take;
        panel.add(grid, BorderLayout.NORTH);
        note.setBorder(BorderFactory.createEmptyBorder(Widgets.GAP, Widgets.GAP, 0, 0));
        panel.add(note);
    }

    /** Drops the suggestions, which were for other pixels or another instrument. */
    void forget() {
        worker.cancel();
        subject = null;
        list(null);
    }

    /** Shows the ways for a channel's plane on display, and works out what is not at hand. */
    void show(Source source, int channel, Options asked) {
        int plane = source.currentPlane();
        Rectangle visible = preview.canvas.visiblePart()
            .intersection(new Rectangle(source.image().getWidth(), source.image().getHeight()));
        grid.repaint();
        if (subject != null && !subject.startsWith(channel + " ")) {
            forget();
        }
        if (visible.isEmpty() || (channel + " " + plane).equals(subject) && thumbnails.stream()
            .allMatch(each -> each.picture == null || each.picture.bounds.contains(visible))) {
            return;
        }
        subject = channel + " " + plane;
        thumbnails.forEach(each -> each.picture = null);
        List<Suggestion> known = suggestions;
        worker.start(ticket -> {
            List<Suggestion> found = known != null ? known : Verdict.suggest(source, channel, asked, ticket::poll);
            ticket.tell(() -> list(found));
            for (int i = 0; i < found.size(); i++) {
                int index = i;
                Picture picture = Previewer.sketch(source, plane, found.get(i).options, visible, ticket);
                ticket.tell(() -> {
                    thumbnails.get(index).picture = picture;
                    grid.repaint();
                });
            }
        });
    }

    /** Outlines the way whose filters are in use, if there is one. */
    void highlight(Options options) {
        used = options.filters().toString();
        grid.repaint();
    }

    void close() {
        worker.close();
    }

    private void say(String text) {
        note.setText(text);
    }

    private void list(List<Suggestion> found) {
        say(found == null ? "Looking for other ways..." : found.isEmpty() ? "There is nothing to suggest." : "");
        if (found != null && found == suggestions) {
            return;
        }
        suggestions = found;
        grid.removeAll();
        thumbnails.clear();
        for (Suggestion suggestion : found == null ? Collections.<Suggestion>emptyList() : found) {
            Thumbnail thumbnail = new Thumbnail(suggestion.options.filters().toString());
            thumbnails.add(thumbnail);
            JButton button = Widgets.button("way " + thumbnails.size(), null, () -> take.accept(suggestion.options));
            JTextArea sentence = Widgets.paragraph(suggestion.text, 2);
            sentence.setFont(Widgets.font().deriveFont(Widgets.font().getSize2D() - 1));
            // Text takes the mouse for itself.
            Stream.of(sentence.getMouseListeners()).forEach(sentence::removeMouseListener);
            Stream.of(sentence.getMouseMotionListeners()).forEach(sentence::removeMouseMotionListener);
            button.setText(null);
            button.getAccessibleContext().setAccessibleDescription(suggestion.text);
            button.setMargin(new Insets(2, 2, 2, 2));
            button.setLayout(new BorderLayout(0, 2));
            button.add(thumbnail, BorderLayout.NORTH);
            button.add(sentence);
            grid.add(button);
        }
        panel.revalidate();
        panel.repaint();
    }

    private final class Thumbnail extends JComponent {
        private static final long serialVersionUID = 1;

        private final String filters;
        private transient Picture picture;

        Thumbnail(String filters) {
            this.filters = filters;
            setPreferredSize(new Dimension(1, THUMBNAIL_HEIGHT));
        }

        @Override
        protected void paintComponent(Graphics graphics) {
            Graphics2D g = (Graphics2D) graphics.create();
            g.setColor(Color.darkGray);
            g.fillRect(0, 0, getWidth(), getHeight());
            if (picture != null) {
                picture.paintSmall(g, preview.canvas.visiblePart(), getSize(), preview.look());
            }
            if (filters.equals(used)) {
                g.setColor(CHOSEN);
                g.setStroke(new BasicStroke(6));
                g.drawRect(0, 0, getWidth(), getHeight());
            }
            g.dispose();
        }
    }
}
