package vsnr;

/** A failure that no argument is to blame for: the native library cannot be loaded, or memory is short. */
public final class VsnrException extends RuntimeException {
    private static final long serialVersionUID = 1;

    VsnrException(String message, Throwable cause) {
        super(message, cause);
    }
}
