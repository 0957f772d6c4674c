package vsnr.imagej.dialog;

import ij.gui.Line;
import ij.gui.Roi;
import java.awt.Color;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.swing.ButtonGroup;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JTextField;
import javax.swing.JToggleButton;
import vsnr.imagej.stack.Area;
import vsnr.imagej.stack.Marks;
import vsnr.imagej.stack.Source;

/** The tools that draw on the preview, and the marks that they leave. */
final class Tools {
    /** The brush is this wide on the screen, so zooming in makes it finer. */
    private static final int BRUSH = 16;
    /** On the screen, a shorter line is a slip of the mouse. */
    private static final int SHORTEST_LINE = 8;
    private static final Color LINE = new Color(0xffc832);
    private static final Color[] COLOURS = {new Color(0x00d68f), new Color(0xff6e40)};

    final JPanel bar;
    /** The controls that only a stack has. */
    final JPanel stackBar;
    private final Source source;
    private final PreviewCanvas canvas;
    private final History history;
    private final Aiming aiming;
    private final ButtonGroup group = new ButtonGroup();
    private final JButton selections = Widgets.button("Selections...",
        "Protect or repair the image's selection, or the areas in the ROI Manager", this::offerSelections);
    private final JCheckBox everySlice = Widgets.named(new JCheckBox("Mark every slice"), "every slice",
        "Without the tick, what you protect or repair holds for the slice on screen");
    private final JTextField slices;
    private Marks marks = Marks.NONE;

    Tools(Source source, PreviewCanvas canvas, History history, Aiming aiming, Runnable onChange) {
        this.source = source;
        this.canvas = canvas;
        this.history = history;
        this.aiming = aiming;
        JToggleButton move = tool("Move", "Drag the picture or the divider", null);
        move.setSelected(true);
        bar = Widgets.row(move,
            tool("Stripe", "Draw along a stripe that stayed, to remove its like", new Pen(LINE,
                path -> new Line2D.Double(path.get(0), last(path)), this::removeAlong)),
            tool("Protect", "Paint over specimen that was dimmed. Zoom in for a finer brush",
                pen(Marks.Mark.PROTECT, path -> Area.stroke(brush(), path, slice()))),
            tool("Repair", "Drag a box over a scar or a band, to fill it from both sides",
                pen(Marks.Mark.REPAIR, path -> Area.of(new Roi(box(path)), slice()))),
            null, selections, history.button);
        slices = Widgets.field("slices", "Such as 5-20; blank for all. Or drag over the strip", onChange);
        slices.setMaximumSize(slices.getPreferredSize());
        stackBar = Widgets.row(new JLabel("Clean only slices"), slices, null, everySlice);
    }

    /** Throws if the range of slices is no range. */
    Marks marks() {
        return marks.withSlices(slices.getText());
    }

    void setSlices(String range) {
        slices.setText(range);
    }

    /** Gives the step that brings back the marks as they are now. */
    Runnable snapshot() {
        Marks old = marks;
        String range = slices.getText();
        return () -> {
            marks = old;
            slices.setText(range);
        };
    }

    /** Has the canvas outline the marks of a plane. */
    void outline(int plane) {
        Map<Shape, Color> outlines = new LinkedHashMap<>();
        for (Marks.Mark mark : Marks.Mark.values()) {
            marks.areas(mark).stream().filter(area -> area.isIn(plane))
                .forEach(area -> outlines.put(PreviewCanvas.outlineOf(area.roi()), COLOURS[mark.ordinal()]));
        }
        canvas.setOutlines(outlines);
    }

    private JToggleButton tool(String name, String tip, Pen pen) {
        JToggleButton button = Widgets.named(new JToggleButton(name), name, tip);
        button.addActionListener(event -> canvas.setPen(pen));
        group.add(button);
        return button;
    }

    private Pen pen(Marks.Mark mark, Function<List<Point>, Area> area) {
        return new Pen(COLOURS[mark.ordinal()], path -> PreviewCanvas.outlineOf(area.apply(path).roi()),
            path -> history.act(() -> {
                marks = marks.with(mark, Collections.singletonList(area.apply(path)));
                if (mark == Marks.Mark.PROTECT) {
                    aiming.keepFilters();
                }
            }));
    }

    private void removeAlong(List<Point> path) {
        Point from = path.get(0);
        Point to = last(path);
        if (from.distance(to) * canvas.scale() >= SHORTEST_LINE) {
            aiming.addAlong(new Line(from.x, from.y, to.x, to.y));
        }
    }

    /** A box that is dragged to the edge of the view is meant to go on to that of the image, as a band does. */
    private Rectangle box(List<Point> path) {
        Rectangle box = new Rectangle(path.get(0));
        box.add(last(path));
        box.setSize(box.width + 1, box.height + 1);
        Rectangle view = canvas.visiblePart();
        int margin = (int) Math.ceil(BRUSH / canvas.scale());
        view.grow(-margin, -margin);
        Rectangle image = new Rectangle(source.image().getWidth(), source.image().getHeight());
        if (box.x <= view.x && box.getMaxX() >= view.getMaxX()) {
            box.setBounds(0, box.y, image.width, box.height);
        }
        if (box.y <= view.y && box.getMaxY() >= view.getMaxY()) {
            box.setBounds(box.x, 0, box.width, image.height);
        }
        return box;
    }

    private int brush() {
        return (int) Math.ceil(BRUSH / canvas.scale());
    }

    private int slice() {
        return source.planes() == 1 || everySlice.isSelected() ? 0 : source.currentPlane() + 1;
    }

    private void offerSelections() {
        JPopupMenu menu = new JPopupMenu();
        for (Marks.Mark mark : Marks.Mark.values()) {
            String verb = Widgets.capital(mark.key());
            Widgets.offer(menu, history::act, verb + " the selection", () -> {
                marks = marks.with(mark, Collections.singletonList(Area.ofSelection(source.image(), slice())));
                // It would otherwise be all that is cleaned. Edit>Selection>Restore Selection brings it back.
                source.image().deleteRoi();
            });
            Widgets.offer(menu, history::act, verb + " the ROI Manager's areas", () -> {
                marks = marks.with(mark, Area.ofManager(source));
                if (Area.isInManager(source.image().getRoi())) {
                    source.image().deleteRoi();
                }
            });
        }
        Widgets.style(menu);
        menu.show(selections, 0, selections.getHeight());
    }

    private static Point last(List<Point> path) {
        return path.get(path.size() - 1);
    }
}
