package vsnr.imagej.files;

import java.io.IOException;

/** Pixels are missing from a file. No other reader is tried, since it might put zeros in their place. */
final class DamagedFileException extends IOException {
    private static final long serialVersionUID = 1;

    DamagedFileException(String message) {
        super(message);
    }
}
