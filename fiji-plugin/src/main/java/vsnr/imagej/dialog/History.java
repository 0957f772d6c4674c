package vsnr.imagej.dialog;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.swing.JButton;

/** The dialog's changes that Undo takes back. */
final class History {
    final JButton button = Widgets.button("Undo", "Take back the last drawing, suggestion or remedy", this::undo);
    private final Deque<List<Runnable>> steps = new ArrayDeque<>();
    private final Supplier<List<Runnable>> snapshot;
    private final Predicate<Runnable> attempt;
    private final Runnable onChange;
    /** What made the last change, until anything else is changed; or null. */
    private Object dragged;

    /** {@code snapshot} gives the steps that bring back the present. {@code attempt} tells if a change was made. */
    History(Supplier<List<Runnable>> snapshot, Predicate<Runnable> attempt, Runnable onChange) {
        this.snapshot = snapshot;
        this.attempt = attempt;
        this.onChange = onChange;
        button.setEnabled(false);
    }

    void act(Runnable change) {
        act(null, change);
    }

    /** While one {@code selection} is dragged about, each of its changes takes the place of the last. */
    void act(Object selection, Runnable change) {
        if (selection != null && selection == dragged) {
            undo();
        }
        List<Runnable> before = snapshot.get();
        if (attempt.test(change)) {
            steps.push(before);
            button.setEnabled(true);
            onChange.run();
            dragged = selection;
        }
    }

    /** Something was changed, which a selection that is dragged again must not take back. */
    void seal() {
        dragged = null;
    }

    void undo() {
        if (!steps.isEmpty()) {
            steps.pop().forEach(Runnable::run);
            button.setEnabled(!steps.isEmpty());
            onChange.run();
        }
    }
}
