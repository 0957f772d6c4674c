package vsnr.tests;

import ij.IJ;
import ij.process.ColorProcessor;
import java.awt.AWTEvent;
import java.awt.AWTException;
import java.awt.Button;
import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.event.AWTEventListener;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import java.io.File;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JTabbedPane;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;

/** A user's hand and eye: real mouse and key events from the window system, and what is really on the screen. */
final class Gui {
    /** Only a failing test waits this long. */
    static final int PATIENCE_SECONDS = Integer.getInteger("vsnr.patience", 60);

    private static Robot robot;

    private Gui() {
    }

    static void await(String what, Callable<Boolean> condition) throws Exception {
        poll(what, () -> onSwing(condition));
    }

    private static void poll(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        while (!condition.call()) {
            if (System.nanoTime() > deadline) {
                ImageIO.write(robot().createScreenCapture(new Rectangle(IJ.getScreenSize())), "png",
                    new File("target/failure-" + what.replaceAll("\\W+", "-") + ".png"));
                throw new AssertionError("waited in vain for " + what + "; target has a screenshot");
            }
            Thread.sleep(20);
        }
    }

    /** The first component on the screen that passes the test, or null. */
    static Component showing(Predicate<Component> test) {
        return Stream.of(Window.getWindows()).flatMap(Gui::tree).filter(Component::isShowing).filter(test).findFirst()
            .orElse(null);
    }

    static Component find(String what, Predicate<Component> test) throws Exception {
        await(what, () -> showing(test) != null);
        return onSwing(() -> showing(test));
    }

    /** By a Swing control's name, or a plain button's label. */
    static Component find(String name) throws Exception {
        return find(name, each -> name.equals(each instanceof Button ? ((Button) each).getLabel().trim()
            : each.getName()));
    }

    static String text(Component component) {
        return component instanceof JLabel ? ((JLabel) component).getText() : ((JTextComponent) component).getText();
    }

    /** Waits until a control's text matches a regular expression. */
    static void awaitText(String name, String pattern) throws Exception {
        Component component = find(name);
        await(name + " to be " + pattern, () -> text(component).matches("(?s)" + pattern));
    }

    static void click(String name) throws Exception {
        Component component = find(name);
        await(name + " to be enabled", component::isEnabled);
        if (component.getParent() instanceof JComponent) {
            EventQueue.invokeAndWait(
                () -> ((JComponent) component.getParent()).scrollRectToVisible(component.getBounds()));
        }
        click(component, middle(component.getBounds(), component.getLocation()));
    }

    static void click(Component component, Point at) throws Exception {
        drag(component, at, at);
    }

    static void drag(Component component, Point from, Point to) throws Exception {
        settle();
        Point origin = hover(component, from);
        robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
        robot.mouseMove(origin.x + (from.x + to.x) / 2, origin.y + (from.y + to.y) / 2);
        robot.mouseMove(origin.x + to.x, origin.y + to.y);
        robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
        settle();
    }

    static void tab(int index) throws Exception {
        JTabbedPane tabs = (JTabbedPane) find("tabs");
        click(tabs, middle(onSwing(() -> tabs.getBoundsAt(index)), new Point()));
    }

    static void choose(String name, int index) throws Exception {
        click(name);
        JList<?> items = (JList<?>) find("ComboBox.list");
        click(items, middle(onSwing(() -> items.getCellBounds(index, index)), new Point()));
        JComboBox<?> box = (JComboBox<?>) find(name);
        await(name + " to change", () -> box.getSelectedIndex() == index);
    }

    /** Types digits, small letters and signs that need no shift key, in place of a field's text. */
    static void type(String name, String text) throws Exception {
        click(name);
        JTextComponent field = (JTextComponent) find(name);
        await(name + " to have the focus", field::isFocusOwner);
        EventQueue.invokeAndWait(field::selectAll);
        for (char key : text.toCharArray()) {
            press(KeyEvent.getExtendedKeyCodeForChar(key));
        }
        await(name + " to hold " + text, () -> field.getText().equals(text));
    }

    static void press(int key) throws Exception {
        robot().keyPress(key);
        robot.keyRelease(key);
    }

    /** What the screen shows of a component. */
    static BufferedImage look(Component component) throws Exception {
        return robot().createScreenCapture(new Rectangle(component.getLocationOnScreen(), component.getSize()));
    }

    /** The standard deviation of a short row of the screen, above a component's centre and {@code x} to its right. */
    static double contrast(Component component, int x) throws Exception {
        Point origin = component.getLocationOnScreen();
        BufferedImage row = robot().createScreenCapture(new Rectangle(origin.x + component.getWidth() / 2 + x - 40,
            origin.y + component.getHeight() / 2 - 130, 80, 1));
        return new ColorProcessor(row).getStats().stdDev;
    }

    /**
     * Moves the pointer until the component itself sees it at {@code at}, and returns the component's origin on the
     * screen. AWT calls a window showing before the window manager has placed and raised it.
     */
    private static Point hover(Component component, Point at) throws Exception {
        Point origin = new Point();
        AtomicBoolean arrived = new AtomicBoolean();
        AWTEventListener listener = event -> {
            MouseEvent move = (MouseEvent) event;
            if (SwingUtilities.getRoot(move.getComponent()) == SwingUtilities.getRoot(component)
                && SwingUtilities.convertPoint(move.getComponent(), move.getPoint(), component).equals(at)) {
                arrived.set(true);
            }
        };
        Toolkit.getDefaultToolkit().addAWTEventListener(listener, AWTEvent.MOUSE_MOTION_EVENT_MASK);
        try {
            poll("the pointer to reach " + component.getName(), () -> {
                origin.setLocation(onSwing(component::getLocationOnScreen));
                robot().mouseMove(origin.x + at.x + 1, origin.y + at.y);
                settle();
                arrived.set(false);
                robot.mouseMove(origin.x + at.x, origin.y + at.y);
                settle();
                return arrived.get() && origin.equals(onSwing(component::getLocationOnScreen));
            });
        } finally {
            Toolkit.getDefaultToolkit().removeAWTEventListener(listener);
        }
        return origin;
    }

    private static Point middle(Rectangle bounds, Point origin) {
        return new Point((int) bounds.getCenterX() - origin.x, (int) bounds.getCenterY() - origin.y);
    }

    private static void settle() throws Exception {
        Toolkit.getDefaultToolkit().sync();
        Thread.sleep(60);
        onSwing(() -> null);
    }

    static Stream<Component> tree(Component root) {
        return Stream.concat(Stream.of(root), root instanceof Container
            ? Stream.of(((Container) root).getComponents()).flatMap(Gui::tree) : Stream.empty());
    }

    static <T> T onSwing(Callable<T> work) throws Exception {
        FutureTask<T> task = new FutureTask<>(work);
        EventQueue.invokeLater(task);
        return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    private static Robot robot() throws AWTException {
        if (robot == null) {
            robot = new Robot();
            robot.setAutoDelay(10);
        }
        return robot;
    }
}
