package vsnr.imagej.dialog;

import java.awt.EventQueue;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A thread for one kind of the dialog's work. A new task cancels the last, and only the latest is ever heard of. */
final class Worker {
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
        Thread daemon = new Thread(task, "VSNR preview");
        daemon.setDaemon(true);
        return daemon;
    });
    private final AtomicInteger latest = new AtomicInteger();
    private final Consumer<String> onFailure;

    /** A task's way to report. */
    final class Ticket {
        private final int number = latest.incrementAndGet();

        /** Runs {@code news} on Swing's thread, unless the task is cancelled by then. */
        void tell(Runnable news) {
            EventQueue.invokeLater(() -> {
                if (number == latest.get()) {
                    news.run();
                }
            });
        }

        void stopIfStale() {
            if (number != latest.get()) {
                throw new CancellationException();
            }
        }

        /** Listens to the library's progress only to stop it. */
        void poll(double done) {
            stopIfStale();
        }
    }

    /** {@code onFailure} is told on Swing's thread why a task failed. */
    Worker(Consumer<String> onFailure) {
        this.onFailure = onFailure;
    }

    void start(Consumer<Ticket> task) {
        Ticket ticket = new Ticket();
        thread.execute(() -> {
            try {
                ticket.stopIfStale();
                task.accept(ticket);
            } catch (UncheckedIOException e) {
                ticket.tell(() -> onFailure.accept(e.getCause().getMessage()));
            } catch (RuntimeException e) {
                ticket.tell(() -> onFailure.accept(e.getMessage() == null ? e.toString() : e.getMessage()));
            } catch (OutOfMemoryError e) {
                ticket.tell(() -> onFailure.accept("ImageJ has too little memory left for a preview"));
            }
        });
    }

    /** Runs something between the last task and the next, whatever is cancelled. */
    void between(Runnable step) {
        thread.execute(step);
    }

    void cancel() {
        latest.incrementAndGet();
    }

    void close() {
        cancel();
        thread.shutdown();
    }
}
