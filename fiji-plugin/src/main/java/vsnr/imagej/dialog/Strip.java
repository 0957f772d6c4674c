package vsnr.imagej.dialog;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.swing.JPanel;
import vsnr.PlaneFigures;
import vsnr.imagej.macro.Task;
import vsnr.imagej.stack.Block;
import vsnr.imagej.stack.Marks;
import vsnr.imagej.stack.Output;
import vsnr.imagej.stack.Request;
import vsnr.imagej.stack.Solution;
import vsnr.imagej.stack.Source;
import vsnr.imagej.stack.Verdict;

/** The stripes in each slice of a stack, before and after. A click goes to a slice, and a drag picks a range. */
final class Strip extends JPanel {
    private static final long serialVersionUID = 1;
    private static final int HEIGHT = 44;
    private static final Color BACKGROUND = new Color(0x303030);
    private static final Color BEFORE = new Color(0x909090);
    private static final Color AFTER = new Color(0x56b4e9);
    private static final Color CURRENT = new Color(0xffc832);
    private static final Color LEFT_OUT = new Color(0, 0, 0, 150);
    /** The bars are never enlarged beyond this strength of stripes, so that those of a clean stack stay low. */
    private static final double LEAST_SCALE = 0.5;
    private static final int SLIP = 4;

    private final transient Worker worker = new Worker(message -> setToolTipText("Not measured: " + message));
    private transient Source source;
    private transient Marks marks = Marks.NONE;
    /** What the bars are of; null if they are out of date. */
    private String subject;
    private double[] before = new double[0];
    private double[] after = new double[0];

    /** {@code onRange} gets the slices that were dragged over, as {@link Marks#withSlices} reads them. */
    Strip(Consumer<String> onRange) {
        setPreferredSize(new Dimension(1, HEIGHT));
        addMouseListener(new MouseAdapter() {
            private int pressed;

            @Override
            public void mousePressed(MouseEvent event) {
                pressed = event.getX();
            }

            @Override
            public void mouseReleased(MouseEvent event) {
                int from = planeAt(Math.min(pressed, event.getX()));
                int to = planeAt(Math.max(pressed, event.getX()));
                if (source != null && Math.abs(event.getX() - pressed) > SLIP) {
                    onRange.accept(from + 1 + "-" + (to + 1));
                } else if (source != null) {
                    source.image().setSlice(source.stackIndex(source.currentChannel(), to));
                }
            }
        });
    }

    /** Has the slices measured again, since their pixels may have changed. */
    void forget() {
        worker.cancel();
        subject = null;
    }

    /** Cleans a channel's slices one after the other to measure them, unless that is done or under way. */
    void measure(Source measured, int channel, Verdict verdict) {
        source = measured;
        marks = measured.marks();
        repaint();
        String task = channel + Task.keysOf(marks) + verdict.options().format();
        if (task.equals(subject)) {
            return;
        }
        subject = task;
        before = new double[measured.planes()];
        after = new double[measured.planes()];
        setToolTipText("The stripes in each slice: grey before, blue after. Click to go there, or drag over a range");
        Request figures = new Request(verdict.options(), EnumSet.of(Output.FIGURES));
        worker.start(ticket -> {
            BitSet done = new BitSet();
            // Every eighth slice goes first, so that the outline of a long stack shows early.
            for (int step : new int[] {8, 1}) {
                for (int plane = 0; plane < measured.planes(); plane += step) {
                    if (!done.get(plane)) {
                        Block block = Block.around(measured, plane, verdict, Previewer.SLICES);
                        Solution solution = Solution.of(block, block.read(measured, channel, ticket::stopIfStale),
                            figures, ticket::poll);
                        block.kept().forEach(kept -> {
                            PlaneFigures own = solution.figures(kept);
                            done.set(kept);
                            ticket.tell(() -> set(kept, own));
                        });
                    }
                }
            }
        });
    }

    void close() {
        worker.close();
    }

    @Override
    protected void paintComponent(Graphics g) {
        g.setColor(BACKGROUND);
        g.fillRect(0, 0, getWidth(), getHeight());
        double most = Math.max(LEAST_SCALE, DoubleStream.of(before).filter(Double::isFinite).max().orElse(0));
        for (double[] series : new double[][] {before, after}) {
            g.setColor(series == before ? BEFORE : AFTER);
            for (int plane = 0; plane < series.length; plane++) {
                fill(g, plane, series[plane] > 0 ? (int) Math.ceil((getHeight() - 2) * series[plane] / most) : 0);
            }
        }
        g.setColor(LEFT_OUT);
        IntStream.range(0, before.length).filter(plane -> !marks.cleans(plane))
            .forEach(plane -> fill(g, plane, getHeight()));
        if (source != null) {
            int plane = source.currentPlane();
            g.setColor(CURRENT);
            g.drawRect(edge(plane), 0, Math.max(1, edge(plane + 1) - edge(plane) - 1), getHeight() - 1);
        }
    }

    private void set(int plane, PlaneFigures figures) {
        before[plane] = figures.stripesBefore;
        after[plane] = figures.stripesAfter;
        repaint();
    }

    private void fill(Graphics g, int plane, int height) {
        g.fillRect(edge(plane), getHeight() - height, Math.max(1, edge(plane + 1) - edge(plane)), height);
    }

    private int edge(int plane) {
        return (int) ((long) plane * getWidth() / before.length);
    }

    private int planeAt(int x) {
        return (int) Math.max(0, Math.min(before.length - 1, (long) x * before.length / getWidth()));
    }
}
