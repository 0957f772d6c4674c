/**
 * Finds and removes stripes and other stationary noise in 2D and 3D images.
 *
 * <pre>
 * Pixels input = Pixels.of(width, height, plane);
 * Pixels result = input.blank(input.type());
 * try (Denoiser denoiser = new Denoiser(new Options())) {
 *     denoiser.denoise(input, result);
 * }
 * </pre>
 *
 * <p>A bad value or image throws {@link java.lang.IllegalArgumentException}, a closed denoiser
 * {@link java.lang.IllegalStateException}, a cancelled call {@link java.util.concurrent.CancellationException}, and a
 * missing library or lack of memory {@link vsnr.VsnrException}. Their messages are written for users.
 */
package vsnr;
