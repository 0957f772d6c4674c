package vsnr.imagej.dialog;

import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.BorderFactory;
import javax.swing.DefaultListModel;
import javax.swing.JButton;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JScrollPane;
import javax.swing.ListSelectionModel;
import vsnr.Filter;
import vsnr.Options;
import vsnr.Parameter;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Request;

/** The list of filters. It follows detection until the user changes something; from then on the list is what counts. */
final class FilterPanel {
    /** Detection describes one family of stripes by several filters, whose angles differ by less than this. */
    private static final double SAME_DIRECTION = 2;

    final JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
    /** What all filters have in common. */
    final ParameterForm pixels = new ParameterForm(1, this::changeAll, this::editedAll);
    private final DefaultListModel<FilterRow> rows = new DefaultListModel<>();
    private final JList<FilterRow> list = Widgets.named(new JList<>(rows), "filters", null);
    private final ParameterForm form = new ParameterForm(2,
        (name, value) -> list.getSelectedValue().change(name, value), this::editedAll);
    private final JButton add = Widgets.button("Add...", "Add a pattern of noise to remove", this::offerTypes);
    private final JButton remove = Widgets.button("Remove", "Remove the selected filter", this::removeSelected);
    private final JButton detect = Widgets.button("Detect", "Drop these filters, and find the stripes again",
        this::detect);
    private final boolean severalChannels;
    private final Runnable onChange;
    private final Consumer<Runnable> attempt;
    /** The row whose fields are laid out. */
    private FilterRow shown;
    private List<String> lastDetected;
    private boolean detecting = true;

    /**
     * {@code severalChannels} says that the list serves more than one. {@code attempt} runs an action, and shows why if
     * it is refused.
     */
    FilterPanel(boolean severalChannels, Runnable onChange, Consumer<Runnable> attempt) {
        this.severalChannels = severalChannels;
        this.onChange = onChange;
        this.attempt = attempt;
        list.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        list.setVisibleRowCount(3);
        list.setFixedCellHeight(list.getFontMetrics(Widgets.font()).getHeight() + Widgets.GAP);
        list.setBorder(BorderFactory.createEmptyBorder(2, 2, 2, 2));
        list.addListSelectionListener(event -> {
            showSelected();
            if (!detecting) {
                onChange.run();
            }
        });
        JPanel below = new JPanel(new BorderLayout(0, Widgets.GAP));
        below.add(Widgets.row(add, remove, null, detect), BorderLayout.NORTH);
        below.add(form.panel);
        panel.add(new JScrollPane(list));
        panel.add(below, BorderLayout.SOUTH);
        pixels.layOut(parameters(Filter.gabor(), true), each -> false);
        form.layOut(parameters(Filter.gabor(), false), each -> each.advanced);
        showSelected();
    }

    /** Whether the list is to show what detection finds, which has not answered yet. */
    boolean isWaiting() {
        return detecting && lastDetected == null;
    }

    /** The options with these filters; throws if a field holds a bad value. */
    Options applyTo(Options options) {
        form.check();
        pixels.check();
        return detecting ? options : withListed(options);
    }

    /** The same with detected filters spelled out, unless they would stand for other channels too. */
    Options spellOut(Options options) {
        return severalChannels || rows.isEmpty() ? options : withListed(options);
    }

    List<String> kernelNames() {
        return all().stream().map(row -> row.kernelName).collect(Collectors.toList());
    }

    /** Shows what detection found, unless the list is the user's by now. */
    void showDetected(List<Filter> filters) {
        List<String> described = filters.stream().map(Filter::toString).collect(Collectors.toList());
        if (detecting && !described.equals(lastDetected)) {
            lastDetected = described;
            replace(filters.stream().map(filter -> new FilterRow(filter, null, true)).collect(Collectors.toList()));
        }
    }

    /** Takes the filters of a request, or goes back to detection if it has none. */
    void load(Request request) {
        List<FilterRow> loaded = new ArrayList<>();
        for (Filter filter : request.options().filters()) {
            loaded.add(new FilterRow(filter, request.kernelName(loaded.size()), false));
        }
        detecting = request.options().detects();
        lastDetected = null;
        replace(loaded);
    }

    /** Has weights that detection gave estimated again, since they do not suit another model. */
    void forgetDetectedWeights() {
        if (!detecting) {
            all().forEach(FilterRow::forgetDetectedWeight);
            showSelected();
        }
    }

    /** Turns the selected stripes, and those parallel to them, along a drawn line; with none, adds some. */
    void setAngle(double angle) {
        if (list.getSelectedValue() == null || !list.getSelectedValue().has("angle")) {
            add(Filter.gabor());
        }
        FilterRow chosen = list.getSelectedValue();
        double old = chosen.filter().number("angle");
        for (FilterRow row : all()) {
            // A filter that was added by hand is meant for another direction, even while it still shares one.
            if (row == chosen || row.has("angle") && row.detected && chosen.detected
                && Math.abs(Math.IEEEremainder(row.filter().number("angle") - old, 180)) < SAME_DIRECTION) {
                row.turn(angle);
            }
        }
        editedAll();
    }

    /** Moves all rings to a centre, since a slice has one axis of rotation; with none, adds some. */
    void setCentre(Point2D centre) {
        if (rings().isEmpty()) {
            add(Filter.rings());
        }
        for (FilterRow row : rings()) {
            row.change("center_x", String.valueOf(centre.getX()));
            row.change("center_y", String.valueOf(centre.getY()));
        }
        if (!rings().contains(list.getSelectedValue())) {
            list.setSelectedValue(rings().get(0), true);
        }
        editedAll();
    }

    /** Drops what detection found for one channel, whose weights and pixel values say nothing about the others. */
    void forgetChannel() {
        if (!detecting) {
            all().forEach(FilterRow::forgetDetectedWeight);
            all().forEach(FilterRow::forgetDetectedLevels);
        }
    }

    void add(Filter filter) {
        add(filter, null);
    }

    private Options withListed(Options options) {
        return options.withFilters(listed());
    }

    private List<Filter> listed() {
        return all().stream().map(FilterRow::filter).collect(Collectors.toList());
    }

    private List<FilterRow> all() {
        return Collections.list(rows.elements());
    }

    private List<FilterRow> rings() {
        return all().stream().filter(row -> row.text("center_x") != null).collect(Collectors.toList());
    }

    private static List<Parameter> parameters(Filter filter, boolean shared) {
        return filter.kind().parameters.stream().filter(each -> each.shared == shared).collect(Collectors.toList());
    }

    private void replace(List<FilterRow> newRows) {
        rows.clear();
        newRows.forEach(rows::addElement);
        list.setSelectedIndex(0);
        showSelected();
    }

    private void showSelected() {
        FilterRow row = list.getSelectedValue();
        if (row != null && row != shown) {
            shown = row;
            form.layOut(parameters(row.filter(), false), each -> each.advanced);
        }
        form.show(name -> row == null ? null : row.text(name));
        // The first filter that has a value is the one that counts.
        pixels.show(name -> all().stream().map(each -> each.text(name)).filter(Objects::nonNull)
            .min(Comparator.comparing("auto"::equals)).orElse(null));
        remove.setEnabled(list.getSelectedValue() != null);
        detect.setEnabled(!detecting);
    }

    private void edited() {
        boolean first = detecting;
        detecting = false;
        if (first && severalChannels) {
            forgetChannel();
        }
        detect.setEnabled(true);
        list.repaint();
        onChange.run();
    }

    private void changeAll(String name, String value) {
        all().stream().filter(row -> row.text(name) != null).forEach(row -> row.change(name, value));
    }

    private void editedAll() {
        edited();
        showSelected();
    }

    private void detect() {
        detecting = true;
        lastDetected = null;
        replace(Collections.emptyList());
        onChange.run();
    }

    private void removeSelected() {
        int index = list.getSelectedIndex();
        rows.remove(index);
        edited();
        list.setSelectedIndex(Math.min(index, rows.size() - 1));
    }

    private void add(Filter filter, String kernelName) {
        rows.addElement(new FilterRow(filter, kernelName, false));
        edited();
        list.setSelectedIndex(rows.size() - 1);
        list.ensureIndexIsVisible(rows.size() - 1);
    }

    private void offerTypes() {
        JPopupMenu menu = new JPopupMenu();
        FilterChoice.creatable().forEach(kind ->
            Widgets.offer(menu, attempt, kind.title, () -> add(Filter.of(kind.name))).setToolTipText(kind.help));
        menu.addSeparator();
        for (String title : WindowManager.getImageTitles()) {
            Widgets.offer(menu, attempt, "Kernel from " + title, () -> add(RequestReader.kernel(title), title));
        }
        Widgets.style(menu);
        menu.show(add, 0, add.getHeight());
    }
}
