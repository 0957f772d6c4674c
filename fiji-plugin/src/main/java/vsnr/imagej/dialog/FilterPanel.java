package vsnr.imagej.dialog;

import ij.WindowManager;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.DefaultListModel;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JScrollPane;
import javax.swing.JSlider;
import vsnr.Filter;
import vsnr.Options;
import vsnr.Parameter;
import vsnr.imagej.macro.RequestReader;
import vsnr.imagej.stack.Request;

/** The list of filters. It follows detection until the user changes something; from then on the list is what counts. */
final class FilterPanel {
    private static final int STEPS_A_DECADE = 10;

    final JPanel panel = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
    /** What all filters have in common. */
    final ParameterForm pixels = new ParameterForm(1, this::changeAll, this::editedAll);
    private final DefaultListModel<FilterRow> rows = new DefaultListModel<>();
    private final JList<FilterRow> list = FilterList.of(rows, this::editedAll);
    private final JSlider amount = Widgets.named(new JSlider(-STEPS_A_DECADE, STEPS_A_DECADE, 0), "amount",
        "How much the selected filter removes");
    private final JCheckBox alone = Widgets.named(new JCheckBox("Noise alone"), "alone",
        "Show only what the selected filter removes");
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
        alone.addActionListener(event -> onChange.run());
        amount.addChangeListener(event -> {
            FilterRow row = list.getSelectedValue();
            if (row != null && row.amount() != amount.getValue()) {
                attempt.accept(() -> {
                    row.setAmount(amount.getValue(), Math.pow(10, (double) amount.getValue() / STEPS_A_DECADE));
                    editedAll();
                });
            }
        });
        list.addListSelectionListener(event -> {
            showSelected();
            if (!detecting || alone.isSelected() && list.getSelectedValue() != null) {
                onChange.run();
            }
        });
        JPanel below = new JPanel(new BorderLayout(0, Widgets.GAP / 2));
        below.add(Widgets.row(add, remove, null, detect), BorderLayout.NORTH);
        below.add(Widgets.row(new JLabel("Remove less"), amount, new JLabel("more  "), alone));
        below.add(form.panel, BorderLayout.SOUTH);
        amount.setPreferredSize(new Dimension(1, amount.getPreferredSize().height));
        panel.add(new JScrollPane(list));
        panel.add(below, BorderLayout.SOUTH);
        pixels.layOut(parameters(Filter.gabor(), true), each -> false);
        form.layOut(parameters(Filter.gabor(), false), FilterPanel::isFolded);
        showSelected();
    }

    /** Whether the list is to show what detection finds, which has not answered yet. */
    boolean isWaiting() {
        return detecting && lastDetected == null;
    }

    boolean servesSeveralChannels() {
        return severalChannels;
    }

    boolean isDetecting() {
        return detecting;
    }

    /** The filter whose noise is to be shown alone, counted among those that are on; or -1. */
    int alone() {
        return alone.isSelected() ? on().indexOf(list.getSelectedValue()) : -1;
    }

    /** Gives the step that brings back the list as it is now. */
    Runnable snapshot() {
        List<FilterRow> old = all().stream().map(FilterRow::copy).collect(Collectors.toList());
        boolean wasDetecting = detecting;
        List<String> oldDetected = lastDetected;
        int index = list.getSelectedIndex();
        return () -> {
            detecting = wasDetecting;
            lastDetected = oldDetected;
            replace(old);
            list.setSelectedIndex(index);
        };
    }

    /** The options with these filters; throws if a field holds a bad value. */
    Options applyTo(Options options) {
        form.check();
        pixels.check();
        return detecting ? options : options.withFilters(listed());
    }

    List<String> kernelNames() {
        return on().stream().map(row -> row.kernelName).collect(Collectors.toList());
    }

    /** Shows what detection found; if the list is the user's by now, only the weights that it estimated count. */
    void showDetected(List<Filter> filters) {
        List<String> described = filters.stream().map(Filter::toString).collect(Collectors.toList());
        if (detecting && !described.equals(lastDetected)) {
            lastDetected = described;
            replace(filters.stream().map(filter -> new FilterRow(filter, null, true)).collect(Collectors.toList()));
        } else if (!detecting && filters.size() == on().size()) {
            IntStream.range(0, filters.size()).forEach(i -> on().get(i).estimated(filters.get(i)));
            showAmount();
        }
    }

    /** Takes the filters that the library offered, or goes back to detection if it left them to that. */
    void take(Options options) {
        detecting = options.detects();
        lastDetected = null;
        replace(options.filters().stream().map(each -> new FilterRow(each, null, true)).collect(Collectors.toList()));
    }

    void detect() {
        take(new Options());
        onChange.run();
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

    /** Null if none is. */
    FilterRow selected() {
        return list.getSelectedValue();
    }

    /** Takes note that rows were changed from outside, and selects one. */
    void edited(FilterRow chosen) {
        editedAll();
        list.setSelectedValue(chosen, true);
    }

    /** Drops what detection found for one channel, whose weights and pixel values say nothing about the others. */
    void forgetChannel() {
        if (!detecting) {
            all().forEach(FilterRow::forgetDetectedWeight);
            all().forEach(FilterRow::forgetDetectedLevels);
        }
    }

    private List<Filter> listed() {
        return on().stream().map(FilterRow::filter).collect(Collectors.toList());
    }

    private List<FilterRow> on() {
        return all().stream().filter(FilterRow::isOn).collect(Collectors.toList());
    }

    List<FilterRow> all() {
        return Collections.list(rows.elements());
    }

    /** The slider stands for the weights. */
    private static boolean isFolded(Parameter parameter) {
        return parameter.advanced || parameter.more != 0;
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
            form.layOut(parameters(row.filter(), false), FilterPanel::isFolded);
        }
        form.show(name -> row == null ? null : row.text(name));
        // The first filter that has a value is the one that counts.
        pixels.show(name -> sameRun().map(each -> each.text(name)).filter(Objects::nonNull)
            .min(Comparator.comparing("auto"::equals)).orElse(null));
        remove.setEnabled(list.getSelectedValue() != null);
        detect.setEnabled(!detecting);
        showAmount();
    }

    private void showAmount() {
        FilterRow row = list.getSelectedValue();
        amount.setEnabled(row != null && row.hasAmount());
        amount.setValue(row == null ? 0 : row.amount());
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

    /** The rows for the same planes as the selected one. Other planes may have another noise model. */
    private Stream<FilterRow> sameRun() {
        return all().stream()
            .filter(row -> selected() == null || row.text("first_plane").equals(selected().text("first_plane")));
    }

    private void changeAll(String name, String value) {
        sameRun().filter(row -> row.text(name) != null).forEach(row -> row.change(name, value));
    }

    private void editedAll() {
        edited();
        showSelected();
    }

    private void removeSelected() {
        int index = list.getSelectedIndex();
        rows.remove(index);
        edited();
        list.setSelectedIndex(Math.min(index, rows.size() - 1));
    }

    void add(Filter filter, String kernelName) {
        rows.addElement(new FilterRow(filter, kernelName, false));
        edited();
        list.setSelectedIndex(rows.size() - 1);
        list.ensureIndexIsVisible(rows.size() - 1);
    }

    private void offerTypes() {
        JPopupMenu menu = new JPopupMenu();
        FilterChoice.creatable().forEach(kind ->
            Widgets.offer(menu, attempt, kind.title, () -> add(Filter.of(kind.name), null)).setToolTipText(kind.help));
        menu.addSeparator();
        for (String title : WindowManager.getImageTitles()) {
            Widgets.offer(menu, attempt, "Kernel from " + title, () -> add(RequestReader.kernel(title), title));
        }
        Widgets.style(menu);
        menu.show(add, 0, add.getHeight());
    }
}
