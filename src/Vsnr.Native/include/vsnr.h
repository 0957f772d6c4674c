/* VSNR: finds and removes stripes and other stationary noise in 2D and 3D images. MIT licence.
 *
 *     vsnr_image in = vsnr_image_of(pixels, VSNR_UINT16, width, height, 1);
 *     vsnr_image out = vsnr_image_of(cleaned, VSNR_UINT16, width, height, 1);
 *     vsnr_denoiser *denoiser;
 *     if (vsnr_denoiser_create(NULL, &denoiser) != VSNR_OK ||
 *         vsnr_denoise(denoiser, &in, NULL, &out, NULL) != VSNR_OK)
 *         puts(vsnr_last_error());
 *     vsnr_denoiser_free(denoiser);
 *
 * Text is UTF-8. Handles are made by this library and released by their _free function, which
 * accepts NULL. Different handles may be used on different threads at once; one handle serves one
 * thread at a time, except in vsnr_denoiser_cancel. A function that fails leaves NULL in the
 * handle that it would have made. No function keeps a pointer to pixels, or changes its input.
 * A forked child may use the library, with handles of its own. */
#ifndef VSNR_H
#define VSNR_H

#include <stddef.h>
#include <stdint.h>

#ifndef VSNR_API
#define VSNR_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Status and version ---- */

/* These numbers never change. */
typedef int32_t vsnr_status;
enum {
    VSNR_OK = 0,
    VSNR_INVALID_ARGUMENT = 1, /* a bad value, image, pointer or settings file */
    VSNR_INVALID_HANDLE = 2,   /* NULL, freed, of another kind, busy, or from before a fork */
    VSNR_OUT_OF_MEMORY = 3,    /* the message gives the amount needed and the remedy */
    VSNR_CANCELLED = 4,
    VSNR_NO_ENGINE = 5,        /* the engine beside this library could not be loaded */
    VSNR_INTERNAL_ERROR = 6
};

/* "major.minor.patch". The library owns the text. */
VSNR_API const char *vsnr_version(void);

/* The engine in use: "baseline", "avx2" or "avx512"; NULL if none could be loaded. The environment
 * variable VSNR_ENGINE, read on first use, asks for one by name. */
VSNR_API const char *vsnr_engine(void);

/* Why this thread's last failing call failed. Never NULL; valid until this thread's next call. */
VSNR_API const char *vsnr_last_error(void);

/* ---- Images ---- */

enum {
    VSNR_UINT8 = 1, VSNR_INT8 = 2, VSNR_UINT16 = 3, VSNR_INT16 = 4,
    VSNR_UINT32 = 5, VSNR_INT32 = 6, VSNR_FLOAT32 = 7, VSNR_FLOAT64 = 8
};

/* The caller's pixels, in the machine's byte order. x runs along a row, y down the rows, z through
 * the planes. Strides are in bytes and may be negative; 0 means tightly packed along that axis.
 * Strides that would lay pixels on each other are refused. */
typedef struct vsnr_image {
    uint32_t struct_size; /* sizeof(vsnr_image), so that fields can be added */
    int32_t type;
    int64_t width, height, depth;
    void *data;           /* the first pixel; ignored if planes is set */
    void *const *planes;  /* or the first pixel of each plane, as ImageJ keeps them */
    int64_t x_stride, y_stride, z_stride;
} vsnr_image;

/* Describes tightly packed pixels. */
static inline vsnr_image vsnr_image_of(const void *data, int32_t type, int64_t width, int64_t height, int64_t depth)
{
    vsnr_image image = {sizeof(vsnr_image), type, width, height, depth, (void *)data, NULL, 0, 0, 0};
    return image;
}

/* ---- Options and filters ---- */

/* Options are set by name, so that new ones break no compiled caller. The names are those of
 * settings files. `filter` is a filter's index, or VSNR_GENERAL for the rest.
 *
 * General: instrument (auto, light_sheet, fib_sem, probe, ct_slice, sinogram, camera, scanning,
 *   mosaic), strength, volume, spacing_x, spacing_y, spacing_z, boundary (open, periodic),
 *   multiplicative, model (tv, h1), offset, keep_mean, tolerance, max_iterations, threads,
 *   memory_limit, slab_depth, slab_overlap, and detect: true until a filter is added. With detect
 *   false and no filter, nothing is removed; setting it true drops the filters. multiplicative and
 *   offset start as "auto", which leaves it to detection whether the stripes are a gain, and above
 *   which dark level; as numbers they then read 0. Setting multiplicative to 0 drops a gain that
 *   the filters carry, and has an alpha that was meant for it estimated again.
 * Every filter: type (read only), prior (l2, l1, linf), and at most one of level, fraction and
 *   alpha. With none of the three, the weight is estimated. Only a dirac, a kernel and a gabor
 *   without a fan take a fraction.
 * Every filter, for all of a call: dark and pedestal (the noise is a gain above this dark level),
 *   and empty, padding, clip_low and clip_high (pixels that stay as they are). Detection fills
 *   them in; the first filter that has one decides.
 * Every filter, in a stack: first_plane and last_plane (the planes that it is for, from 0), growth,
 *   of_planes and blank_plane; in a volume, coupling and pooling. Detection fills them in.
 * Gabor, shadow, streaks, lines and pickup: angle (0 along rows, 90 along columns), fan (the degrees by which
 *   the stripes turn from the middle of the image to its side), bin (solve on a binned image) and
 *   mirror (none, x, y, xy).
 * Gabor: length, width, depth, frequency, phase, tilt_x, tilt_y, shared (the stripes are the same in
 *   every plane), and bin_along (average so many pixels along the stripes, which is quicker).
 * Shadow (stripes that start, and fade towards the angle): length, width, and sharp (a switch: they
 *   are scars, which are traced one by one). Its prior is l1.
 * Rings: center_x and center_y (found if not set), length (in degrees), width. The prior l2 is for
 *   whole rings, and l1 for arcs.
 * Lines (an error for each whole line): width, gain (a switch), drift, period.
 * Streaks (stripes of every width): width (that of the widest).
 * Pickup (a wave along each line): period. Streaks, lines and pickup take a level, but no alpha.
 * Waver (rows of a movie): angle, frames, black. Flicker (sections): sections. Both take a level.
 * Tiles (a mosaic): period, period_along and overlap (each found if not set), angle, and a level.
 * Kernel (read only): kernel_width, kernel_height, kernel_depth.
 *
 * These are read only, and in no settings file. General: needs_detection (whether a filter, weight
 *   or centre is left to find) and joins_planes (whether planes are solved together). Of a filter:
 *   kind (its name in vsnr_describe), filter_text (what it removes, in plain words), more (1 if
 *   raising its weight removes more, else -1), and reach_x and reach_y (the pixels around a crop that
 *   matter to it; infinite if it needs the whole plane).
 *   Of both: names (all that can be set, with spaces between).
 *
 * Every value can be set and read as text. Numbers and switches (0 or 1) can be as numbers too.
 * A value that is not set reads as NaN, or as "auto"; the text "auto" unsets it. A bad value is
 * refused when it is set, and leaves the options as they were. */
typedef struct vsnr_options vsnr_options;
#define VSNR_GENERAL (-1)

VSNR_API vsnr_status vsnr_options_create(vsnr_options **options);
VSNR_API vsnr_status vsnr_options_free(vsnr_options *options);

VSNR_API vsnr_status vsnr_options_set_number(vsnr_options *options, int32_t filter, const char *name, double value);
VSNR_API vsnr_status vsnr_options_set_text(vsnr_options *options, int32_t filter, const char *name, const char *value);
VSNR_API vsnr_status vsnr_options_get_number(const vsnr_options *options, int32_t filter, const char *name, double *value);
/* The text belongs to the handle, and lasts until the next call on it. */
VSNR_API vsnr_status vsnr_options_get_text(const vsnr_options *options, int32_t filter, const char *name, const char **value);

/* Appends a filter with default values, of a type that vsnr_describe lists, such as "gabor".
 * `filter` receives its index, unless NULL. */
VSNR_API vsnr_status vsnr_options_add_filter(vsnr_options *options, const char *type, int32_t *filter);
/* Appends a filter whose pattern is a copy of `kernel`, centred at half its size, rounded down. */
VSNR_API vsnr_status vsnr_options_add_kernel(vsnr_options *options, const vsnr_image *kernel, int32_t *filter);
VSNR_API vsnr_status vsnr_options_filter_count(const vsnr_options *options, int32_t *count);
/* Copies a kernel filter's pattern into `kernel`, which must have its size. */
VSNR_API vsnr_status vsnr_options_get_kernel(const vsnr_options *options, int32_t filter, const vsnr_image *kernel);

/* Reads the bytes of a settings file of format 1 to 4, or of an older plugin's parameter file,
 * in any encoding. */
VSNR_API vsnr_status vsnr_options_parse(const void *bytes, int64_t size, vsnr_options **options);
/* Writes a settings file of format 4. The text belongs to the handle, and lasts until the next call
 * on it. */
VSNR_API vsnr_status vsnr_options_format(const vsnr_options *options, const char **text);

/* ---- Reports ---- */

/* What a call found, by name; each function below lists its names. Text and series belong to the
 * report, and last until it is freed. An unknown name is VSNR_INVALID_ARGUMENT. */
typedef struct vsnr_report vsnr_report;

VSNR_API vsnr_status vsnr_report_free(vsnr_report *report);
VSNR_API vsnr_status vsnr_report_number(const vsnr_report *report, const char *name, double *value);
VSNR_API vsnr_status vsnr_report_text(const vsnr_report *report, const char *name, const char **value);
VSNR_API vsnr_status vsnr_report_series(const vsnr_report *report, const char *name, const double **values, int64_t *count);
/* New options with every filter spelled out and weighted, which give the same result. Free them. */
VSNR_API vsnr_status vsnr_report_options(const vsnr_report *report, vsnr_options **options);

/* A report may hold lists of reports. An item is a new report: free it, before or after its owner. */
VSNR_API vsnr_status vsnr_report_count(const vsnr_report *report, const char *name, int64_t *count);
VSNR_API vsnr_status vsnr_report_item(const vsnr_report *report, const char *name, int64_t index, vsnr_report **item);

/* A settings file may hold one set of options for each channel, which vsnr_options_parse refuses.
 * This reads any file, and reports the list channels, whose items have options. A single item serves
 * any number of channels. */
VSNR_API vsnr_status vsnr_settings_parse(const void *bytes, int64_t size, vsnr_report **report);
/* Reports the text of a settings file for `count` channels, by the name text. */
VSNR_API vsnr_status vsnr_settings_format(const vsnr_options *const *channels, int32_t count, vsnr_report **report);

/* ---- What the library knows ---- */

/* All that a host needs for its forms, flags and help. Reports the numbers memory (the bytes that the
 * machine has, or the limit of its job or container if that is lower) and reach (the most planes on
 * each side that any filter looks at), and three lists.
 *
 * kinds        The texts name, type (for vsnr_options_add_filter), title and help; the number
 *              needs_pixels (1 for a kernel); options that hold one filter of the kind; and the list
 *              parameters, which are those that mean something for the kind.
 * options      The general options. Like a parameter, each has the texts name, title, type (number,
 *              count, switch or choice), unit, help and default; the numbers least, most, optional
 *              (it may be "auto"), advanced, shared (it holds for all filters of a call) and more
 *              (1 for a weight that removes more as it grows, -1 for one that removes less, else 0);
 *              and the list choices.
 * instruments  Like a choice, each has the texts name, title and help. */
VSNR_API vsnr_status vsnr_describe(vsnr_report **report);

/* Judges the colour table of an indexed image: red, green and blue, from 0 to 1, for each of `count`
 * entries. Reports the number intensities (1 for a ramp, or greys with a few colours among them), and
 * the series annotations: the values that a grey table sets aside as colours. Mask those pixels. */
VSNR_API vsnr_status vsnr_palette(const double *colours, int32_t count, vsnr_report **report);

/* ---- Denoising ---- */

/* Holds a copy of the options, and keeps its threads, plans and memory from call to call. */
typedef struct vsnr_denoiser vsnr_denoiser;

/* Called on the caller's thread, several times a second, with the share done from 0 to 1. Anything
 * but 0 cancels the call. It must return: a C++ exception or a longjmp may not leave it, and a child
 * that it forks may not return from it. */
typedef int32_t (*vsnr_progress)(double done, void *context);

/* NULL options are the defaults: find the stripes and remove them. */
VSNR_API vsnr_status vsnr_denoiser_create(const vsnr_options *options, vsnr_denoiser **denoiser);
VSNR_API vsnr_status vsnr_denoiser_free(vsnr_denoiser *denoiser);
/* NULL removes the callback. */
VSNR_API vsnr_status vsnr_denoiser_set_progress(vsnr_denoiser *denoiser, vsnr_progress progress, void *context);
/* Unless `wanted` is 0, cleaning also measures each plane, which takes a few milliseconds. Its report
 * then has these series, with a value for each plane, and sums them up in the text figures.
 *
 * removed         The root mean square of the noise, in the pixels' unit.
 * contrast        The standard deviation of the input, from a sample of its pixels.
 * stripes_before  How far lines stand out in the input: 0 if they do not, and 1 if they are twice as
 *                 strong as equally fine detail in other directions.
 * stripes_after   The same in the result; NaN if there is none.
 * clipped         The pixels whose cleaned value lay outside the range of the result's type.
 * filled          The pixels that were filled in from their neighbours. */
VSNR_API vsnr_status vsnr_denoiser_set_figures(vsnr_denoiser *denoiser, int32_t wanted);
/* From any thread: makes the call that is running, if any, return VSNR_CANCELLED. */
VSNR_API vsnr_status vsnr_denoiser_cancel(vsnr_denoiser *denoiser);

/* What a mask says of a pixel if the option marks is true. Any other value counts as USE. Settings
 * files do not hold that option. With it, a small selection whose mean would leave a step all round
 * its edge is levelled to its surroundings instead. */
enum {
    VSNR_MARK_IGNORE = 0,  /* left out of the estimate, and unchanged */
    VSNR_MARK_USE = 1,
    VSNR_MARK_PROTECT = 2, /* left out of the estimate, but loses the noise found around it */
    VSNR_MARK_REPAIR = 3   /* left out of the estimate, and filled from across the stripes */
};

/* Cleans each plane of `input`, or all of them as one volume. If a filter is shared, the planes of
 * a stack are solved in runs. Missing filters and weights are found once for the whole call, so
 * pass one channel at a time.
 *
 * mask    NULL, or an image of the input's size (or one plane, for all) that is 0 at the pixels to
 *         leave out. Those, and NaN and infinite pixels, come back unchanged.
 *         If the general option marks is true, its values are the VSNR_MARK_ constants.
 * result  The input's size, any type, other memory. Integers are rounded and clamped, never
 *         rescaled. After a failure its contents are undefined.
 * report  NULL, or receives the numbers iterations, converged and looks_multiplicative; the text
 *         message (the findings' texts; often empty); the series convergence (the estimated error
 *         after each iteration) and alphas (NaN for lines and pickup); the options; and the list
 *         findings.
 *
 * A finding has the texts code, text (for people), values (the names of its numbers, with spaces
 * between) and remedy (a short action). Unless remedy is empty, its options are those to run with
 * instead. The codes never change: no_stripes, lines_rejected, taken_for_gain, looks_multiplicative,
 * dark_level, may_be_specimen, pattern_absent, not_converged, stripes_left, lost_to_rounding,
 * pixels_filled, no_filters, runs_of_planes and other_stack. Later releases may add some. */
VSNR_API vsnr_status vsnr_denoise(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask,
                                  const vsnr_image *result, vsnr_report **report);

/* vsnr_denoise with more outputs, each of which may be NULL. `noise` is the input minus the result
 * before rounding. `components` is one image for each filter, and they sum to the noise; call
 * vsnr_detect first if the filters are not known. */
VSNR_API vsnr_status vsnr_decompose(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask,
                                    const vsnr_image *result, const vsnr_image *noise,
                                    const vsnr_image *components, int32_t component_count, vsnr_report **report);

/* Finds the filters and weights that vsnr_denoise would use, and reports as it does. A clean image
 * gives options with no filter. */
VSNR_API vsnr_status vsnr_detect(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask,
                                 vsnr_report **report);

/* Reports the list suggestions: one to six ways to clean the image, best first. Each has a sentence
 * named text, and options with every filter spelled out and weighted. */
VSNR_API vsnr_status vsnr_suggest(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask,
                                  vsnr_report **report);

/* ---- The review of a batch ---- */

/* Turns a journal of a batch into the texts summary (one line of counts), html (a page) and csv, and
 * the list rows, whose items have the texts image, channel and figures.
 *
 * The journal is UTF-8, and may grow from run to run. Each line has fields with tabs between: the
 * image's name, the channel's (or none), a kind, a value, the kind's numbers, and a full stop. Within
 * a field, write %, tab and line feed as %25, %09 and %0A. Planes count from 0 in the channel.
 *
 * settings  Comes first. The channel's settings file; its number of planes.
 * trial     The same, if no result is written.
 * record    The text record of a finding, or of a report of vsnr_detect or vsnr_denoise; the call's
 *           first plane, and the start and stop of the planes that were kept.
 * picture   The text picture of a report with figures; the call's first plane.
 * failed    Why the image has no result. */
VSNR_API vsnr_status vsnr_review(const void *journal, int64_t size, vsnr_report **report);

/* ---- Stacks that are not in memory ---- */

/* Takes a cheap look at each plane of `input`, and reports the series survey: equally many numbers
 * for each. Those of all planes, joined in order, are the stack's survey. */
VSNR_API vsnr_status vsnr_survey(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask,
                                 vsnr_report **report);

/* Reports the series planes: those that detection reads in full, given the `count` numbers of the
 * stack's survey. */
VSNR_API vsnr_status vsnr_sample_stack(vsnr_denoiser *denoiser, const double *survey, int64_t count,
                                       vsnr_report **report);

/* Reports what vsnr_detect or vsnr_suggest would on the whole stack. `sample` holds the planes that
 * vsnr_sample_stack named, in that order. */
VSNR_API vsnr_status vsnr_detect_stack(vsnr_denoiser *denoiser, const double *survey, int64_t count,
                                       const vsnr_image *sample, const vsnr_image *mask, vsnr_report **report);
VSNR_API vsnr_status vsnr_suggest_stack(vsnr_denoiser *denoiser, const double *survey, int64_t count,
                                        const vsnr_image *sample, const vsnr_image *mask, vsnr_report **report);

/* Says that the input of the next calls is the planes from `start` on, in a stack of `depth` planes.
 * They are solved as one slab. Only [keep_start, keep_stop) are cleaned; the others are looked at,
 * and come back unchanged. If the option joins_planes reads 1, pass the slabs of vsnr_plan_slabs.
 * With depth 0, the input is the whole stack again. */
VSNR_API vsnr_status vsnr_denoiser_set_place(vsnr_denoiser *denoiser, int64_t depth, int64_t start,
                                             int64_t keep_start, int64_t keep_stop);

/* Reports the series planes: a few that stand for a stack of this depth, without a survey. If its
 * stripes never change, vsnr_detect on just these finds the stripes of the whole stack. */
VSNR_API vsnr_status vsnr_sample_planes(vsnr_denoiser *denoiser, int64_t depth, vsnr_report **report);

/* Writes two numbers for each plane of `input` to `sums`, for vsnr_plan_slabs. */
VSNR_API vsnr_status vsnr_measure(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask,
                                  double *sums);

/* Cuts a volume into the overlapping slabs that vsnr_denoise would use under the denoiser's
 * memory_limit or slab_depth. The filters must have weights already. `sums` holds vsnr_measure's
 * 2 * depth numbers. Reports the series start, stop, keep_start and keep_stop, in planes of the
 * volume, and options with one global weight: denoise [start, stop) with them, and keep
 * [keep_start, keep_stop).
 * For a stack that is no volume but whose filters join planes, it gives the runs in which vsnr_denoise
 * solves the planes. Those do not depend on the sums, which may then be zeros. */
VSNR_API vsnr_status vsnr_plan_slabs(vsnr_denoiser *denoiser, int64_t width, int64_t height, int64_t depth,
                                     const double *sums, vsnr_report **report);

/* ---- Analysis and simulation ---- */

/* The paper's analysis of one filter on one plane or volume, with periodic borders. `gamma` is the
 * share of nonzero values in a Bernoulli-uniform white noise, and `points` the number of solves
 * for the curves (0 for none). Reports the numbers alpha, image_norm, upper_bound, lower_bound
 * (NaN where it does not hold) and berry_esseen; the text advice; and the series alphas, norms,
 * upper_bounds and lower_bounds. Shadow, rings, lines, pickup and a gabor with a fan are refused. */
VSNR_API vsnr_status vsnr_analyze(vsnr_denoiser *denoiser, const vsnr_image *input, int32_t filter, double gamma,
                                  int32_t points, vsnr_report **report);

/* The closed-form solution that the paper's problem has once every alpha is small enough. The
 * outputs are those of vsnr_decompose. It refuses the filters that vsnr_analyze does. */
VSNR_API vsnr_status vsnr_small_alpha(vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *result,
                                      const vsnr_image *noise, const vsnr_image *components, int32_t component_count);

/* Adds the noise of the denoiser's filters, of any type, to `input`; the options volume,
 * boundary and multiplicative apply. `distribution` is "gaussian" or "bernoulli" (uniform at a
 * share `gamma` of the pixels, 0 elsewhere). `sigma` is the standard deviation of the noise, or of
 * the gain's logarithm. The same seed gives the same noise. `noise` may be NULL. Rings without a
 * centre lie around the middle of the image. */
VSNR_API vsnr_status vsnr_simulate(vsnr_denoiser *denoiser, const vsnr_image *input, const char *distribution,
                                   double sigma, double gamma, uint64_t seed, const vsnr_image *result,
                                   const vsnr_image *noise);

#ifdef __cplusplus
}
#endif

#endif
