package vsnr.imagej.dialog;

import ij.gui.Line;
import java.awt.geom.Point2D;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import vsnr.Filter;

/** Turns the lines and the points that the user draws into the directions and the centres of filters. */
final class Aiming {
    /** Detection describes one family of stripes by several filters, whose angles differ by less than this. */
    private static final double SAME_DIRECTION = 2;
    /** A line that is drawn by hand misses the direction of its stripe by up to this many degrees. */
    private static final double TREMOR = 2;
    /** A line says nothing of its stripe's width or strength, and this kind measures both. */
    private static final String ANY_STRIPES = "streaks";

    private final Supplier<FilterPanel> filters;
    private final History history;
    /** What was drawn before there were filters for it to change, or null. */
    private Runnable waiting;

    /** {@code filters} gives those on display. */
    Aiming(Supplier<FilterPanel> filters, History history) {
        this.filters = filters;
        this.history = history;
    }

    /** Does what was drawn while detection was at work. */
    void catchUp() {
        Optional.ofNullable(waiting).ifPresent(this::whenListed);
    }

    /** Adds a filter for stripes along a line, which is taken to mean an axis or a filter's angle if it is near one. */
    void addAlong(Line line) {
        whenListed(() -> history.act(line, () -> {
            double angle = angleOf(line);
            double meant = DoubleStream.concat(DoubleStream.of(0, 90), having("angle").mapToDouble(Aiming::angleOf))
                .filter(known -> between(known, angle) <= TREMOR).reduce((earlier, later) -> later)
                .orElse(Math.round(10 * angle) % 1800 / 10.0);
            filters.get().add(Filter.of(ANY_STRIPES).withOption("angle", meant), null);
        }));
    }

    /** Turns the selected stripes, and those parallel to them, along a line; with none, adds some. */
    void turnAlong(Line line) {
        whenListed(() -> history.act(line, () -> {
            FilterPanel list = filters.get();
            if (list.selected() == null || !list.selected().has("angle")) {
                list.add(Filter.of(ANY_STRIPES), null);
            }
            FilterRow chosen = list.selected();
            double old = angleOf(chosen);
            // A filter that was added by hand is meant for another direction, even while it still shares one.
            having("angle").filter(row -> row == chosen
                    || row.detected && chosen.detected && between(angleOf(row), old) < SAME_DIRECTION)
                .forEach(row -> row.turn(angleOf(line)));
            list.edited(chosen);
        }));
    }

    /** Moves all rings to a centre, since a slice has one axis of rotation; with none, adds some. */
    void centreOn(Point2D centre) {
        whenListed(() -> history.act(this, () -> {
            if (having("center_x").count() == 0) {
                filters.get().add(Filter.rings(), null);
            }
            having("center_x").forEach(row -> {
                row.change("center_x", String.valueOf(centre.getX()));
                row.change("center_y", String.valueOf(centre.getY()));
            });
            filters.get().edited(having("center_x").findFirst().get());
        }));
    }

    /** Keeps the detected filters, if there are any, so that a brush stroke changes nothing far from itself. */
    void keepFilters() {
        FilterPanel list = filters.get();
        if (!list.all().isEmpty() && !list.servesSeveralChannels()) {
            list.edited(list.selected());
        }
    }

    private void whenListed(Runnable drawn) {
        waiting = filters.get().isWaiting() ? drawn : null;
        if (waiting == null) {
            drawn.run();
        }
    }

    private Stream<FilterRow> having(String name) {
        return filters.get().all().stream().filter(row -> row.text(name) != null);
    }

    private static double angleOf(FilterRow row) {
        return row.filter().number("angle");
    }

    /** From 0 to 360 degrees, as filters count them. */
    private static double angleOf(Line line) {
        double degrees = Math.toDegrees(Math.atan2(line.y2d - line.y1d, line.x2d - line.x1d));
        return Math.floorMod(Math.round(10 * degrees), 3600L) / 10.0;
    }

    /** The degrees between two lines, whichever way each runs. */
    private static double between(double one, double other) {
        return Math.abs(Math.IEEEremainder(one - other, 180));
    }
}
