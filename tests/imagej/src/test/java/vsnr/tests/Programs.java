package vsnr.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Scanner;
import java.util.stream.Stream;

/** Runs other programs. */
final class Programs {
    private Programs() {
    }

    static ProcessBuilder of(Object... command) {
        return new ProcessBuilder(Stream.of(command).map(String::valueOf).toArray(String[]::new))
            .redirectErrorStream(true);
    }

    static Process start(Object... command) throws IOException {
        return of(command).start();
    }

    /** Waits for a program, which must succeed. */
    static void finish(Process process) throws InterruptedException {
        try (Scanner output = new Scanner(process.getInputStream(), "UTF-8").useDelimiter("\\A")) {
            String said = output.hasNext() ? output.next() : "";
            assertEquals(0, process.waitFor(), said);
        }
    }
}
