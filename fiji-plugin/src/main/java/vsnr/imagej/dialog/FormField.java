package vsnr.imagej.dialog;

import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Color;
import java.awt.Component;
import java.awt.ItemSelectable;
import java.awt.Panel;
import java.awt.TextField;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A text field, a choice or a checkbox of a {@link Form}, with its label. */
final class FormField {
    private final Component label;
    private final Component control;
    private final List<Runnable> listeners = new ArrayList<>();
    private String seen;
    /** What a path field held when it fell out of use. It is blank meanwhile, so any path picked is a change. */
    private String setAside = "";

    FormField(Component label, Component control) {
        this.label = label;
        this.control = control;
        seen = value();
        if (control instanceof TextField) {
            ((TextField) control).addTextListener(event -> catchUp());
        } else {
            ((ItemSelectable) control).addItemListener(event -> catchUp());
        }
    }

    /** A checkbox holds "true" or "false". */
    String value() {
        if (control instanceof TextField) {
            // Windows' "Copy as path" adds quotes.
            return ((TextField) control).getText().trim().replaceFirst("^\"(.*)\"$", "$1");
        }
        return isFlag() ? String.valueOf(((Checkbox) control).getState()) : ((Choice) control).getSelectedItem();
    }

    /** What it should start with next time. */
    String toRemember() {
        return setAside.isEmpty() ? value() : setAside;
    }

    boolean isFlag() {
        return control instanceof Checkbox;
    }

    /** Has {@code listener} run whenever the value changes. */
    void onChange(Runnable listener) {
        listeners.add(listener);
    }

    /** Tells the listeners of a change that they have not heard of. AWT sends no event for some, and others late. */
    void catchUp() {
        if (!value().equals(seen)) {
            seen = value();
            listeners.forEach(Runnable::run);
        }
    }

    void select(String value) {
        if (isFlag()) {
            ((Checkbox) control).setState(Boolean.parseBoolean(value));
        } else if (control instanceof TextField) {
            ((TextField) control).setText(value);
        } else {
            ((Choice) control).select(value);
        }
        catchUp();
    }

    boolean isUsed() {
        return control.isEnabled();
    }

    /** On some systems AWT draws a disabled control like any other, so the colours are set here. */
    void setUsed(boolean used) {
        // ImageJ puts a path field in a panel with its Browse button.
        if (used != isUsed() && control instanceof TextField && control.getParent() instanceof Panel) {
            String held = value();
            seen = !used ? "" : held.isEmpty() ? setAside : held;
            setAside = used ? "" : held;
            ((TextField) control).setText(seen);
        }
        control.setEnabled(used);
        Stream.of(label, control).forEach(each -> each.setForeground(used ? Color.black : Color.gray));
        if (control instanceof TextField) {
            control.setBackground(used ? Color.white : Color.lightGray);
        }
    }
}
