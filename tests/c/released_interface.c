/* The interface as it was released. Compiled callers depend on every line, so add to this file and change
 * nothing in it: a function that no longer has this type does not compile. */
#include "check.h"

typedef int32_t vsnr_status;
typedef int32_t (*vsnr_progress)(double, void *);

VSNR_API const char *vsnr_version(void);
VSNR_API const char *vsnr_engine(void);
VSNR_API const char *vsnr_last_error(void);
VSNR_API vsnr_status vsnr_options_create(vsnr_options **);
VSNR_API vsnr_status vsnr_options_free(vsnr_options *);
VSNR_API vsnr_status vsnr_options_set_number(vsnr_options *, int32_t, const char *, double);
VSNR_API vsnr_status vsnr_options_set_text(vsnr_options *, int32_t, const char *, const char *);
VSNR_API vsnr_status vsnr_options_get_number(const vsnr_options *, int32_t, const char *, double *);
VSNR_API vsnr_status vsnr_options_get_text(const vsnr_options *, int32_t, const char *, const char **);
VSNR_API vsnr_status vsnr_options_add_filter(vsnr_options *, const char *, int32_t *);
VSNR_API vsnr_status vsnr_options_add_kernel(vsnr_options *, const vsnr_image *, int32_t *);
VSNR_API vsnr_status vsnr_options_filter_count(const vsnr_options *, int32_t *);
VSNR_API vsnr_status vsnr_options_get_kernel(const vsnr_options *, int32_t, const vsnr_image *);
VSNR_API vsnr_status vsnr_options_parse(const void *, int64_t, vsnr_options **);
VSNR_API vsnr_status vsnr_options_format(const vsnr_options *, const char **);
VSNR_API vsnr_status vsnr_report_free(vsnr_report *);
VSNR_API vsnr_status vsnr_report_number(const vsnr_report *, const char *, double *);
VSNR_API vsnr_status vsnr_report_text(const vsnr_report *, const char *, const char **);
VSNR_API vsnr_status vsnr_report_series(const vsnr_report *, const char *, const double **, int64_t *);
VSNR_API vsnr_status vsnr_report_options(const vsnr_report *, vsnr_options **);
VSNR_API vsnr_status vsnr_denoiser_create(const vsnr_options *, vsnr_denoiser **);
VSNR_API vsnr_status vsnr_denoiser_free(vsnr_denoiser *);
VSNR_API vsnr_status vsnr_denoiser_set_progress(vsnr_denoiser *, vsnr_progress, void *);
VSNR_API vsnr_status vsnr_denoiser_cancel(vsnr_denoiser *);
VSNR_API vsnr_status vsnr_denoise(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, const vsnr_image *,
    vsnr_report **);
VSNR_API vsnr_status vsnr_decompose(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, const vsnr_image *, const
    vsnr_image *, const vsnr_image *, int32_t, vsnr_report **);
VSNR_API vsnr_status vsnr_detect(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, vsnr_report **);
VSNR_API vsnr_status vsnr_survey(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, vsnr_report **);
VSNR_API vsnr_status vsnr_sample_stack(vsnr_denoiser *, const double *, int64_t, vsnr_report **);
VSNR_API vsnr_status vsnr_detect_stack(vsnr_denoiser *, const double *, int64_t, const vsnr_image *, const vsnr_image *,
    vsnr_report **);
VSNR_API vsnr_status vsnr_suggest_stack(vsnr_denoiser *, const double *, int64_t, const vsnr_image *,
    const vsnr_image *, vsnr_report **);
VSNR_API vsnr_status vsnr_denoiser_set_place(vsnr_denoiser *, int64_t, int64_t, int64_t, int64_t);
VSNR_API vsnr_status vsnr_sample_planes(vsnr_denoiser *, int64_t, vsnr_report **);
VSNR_API vsnr_status vsnr_measure(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, double *);
VSNR_API vsnr_status vsnr_plan_slabs(vsnr_denoiser *, int64_t, int64_t, int64_t, const double *, vsnr_report **);
VSNR_API vsnr_status vsnr_analyze(vsnr_denoiser *, const vsnr_image *, int32_t, double, int32_t, vsnr_report **);
VSNR_API vsnr_status vsnr_small_alpha(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, const vsnr_image *, const
    vsnr_image *, int32_t);
VSNR_API vsnr_status vsnr_simulate(vsnr_denoiser *, const vsnr_image *, const char *, double, double, uint64_t, const
    vsnr_image *, const vsnr_image *);
VSNR_API vsnr_status vsnr_report_count(const vsnr_report *, const char *, int64_t *);
VSNR_API vsnr_status vsnr_report_item(const vsnr_report *, const char *, int64_t, vsnr_report **);
VSNR_API vsnr_status vsnr_denoiser_set_figures(vsnr_denoiser *, int32_t);
VSNR_API vsnr_status vsnr_settings_parse(const void *, int64_t, vsnr_report **);
VSNR_API vsnr_status vsnr_settings_format(const vsnr_options *const *, int32_t, vsnr_report **);
VSNR_API vsnr_status vsnr_review(const void *, int64_t, vsnr_report **);
VSNR_API vsnr_status vsnr_describe(vsnr_report **);
VSNR_API vsnr_status vsnr_palette(const double *, int32_t, vsnr_report **);
VSNR_API vsnr_status vsnr_suggest(vsnr_denoiser *, const vsnr_image *, const vsnr_image *, vsnr_report **);

_Static_assert(VSNR_OK == 0 && VSNR_INVALID_ARGUMENT == 1 && VSNR_INVALID_HANDLE == 2 && VSNR_OUT_OF_MEMORY == 3 &&
                   VSNR_CANCELLED == 4 && VSNR_NO_ENGINE == 5 && VSNR_INTERNAL_ERROR == 6,
               "status numbers");
_Static_assert(VSNR_UINT8 == 1 && VSNR_INT8 == 2 && VSNR_UINT16 == 3 && VSNR_INT16 == 4 && VSNR_UINT32 == 5 &&
                   VSNR_INT32 == 6 && VSNR_FLOAT32 == 7 && VSNR_FLOAT64 == 8,
               "pixel types");
_Static_assert(VSNR_MARK_IGNORE == 0 && VSNR_MARK_USE == 1 && VSNR_MARK_PROTECT == 2 && VSNR_MARK_REPAIR == 3, "marks");
_Static_assert(VSNR_GENERAL == -1, "the index of the general options");

#define AT(field, offset) _Static_assert(offsetof(vsnr_image, field) == (offset), #field)
AT(struct_size, 0);
AT(type, 4);
AT(width, 8);
AT(height, 16);
AT(depth, 24);
AT(data, 32);
AT(planes, 40);
AT(x_stride, 48);
AT(y_stride, 56);
AT(z_stride, 64);

static const char *const general_names[] = {
    "strength", "volume", "spacing_x", "spacing_y", "spacing_z", "boundary", "multiplicative", "model", "offset",
    "keep_mean", "tolerance", "max_iterations", "threads", "memory_limit", "slab_depth", "slab_overlap", "detect",
    "instrument", "needs_detection", "joins_planes", "names",
};
static const char *const gabor_names[] = {
    "type", "prior", "level", "fraction", "alpha", "length", "width", "depth", "angle", "frequency", "phase",
    "tilt_x", "tilt_y",
    "bin", "bin_along", "shared", "mirror", "dark", "pedestal", "empty", "padding", "clip_low", "clip_high",
};
static const char *const kernel_names[] = {"kernel_width", "kernel_height", "kernel_depth"};

static void check_names(const vsnr_options *options, int32_t filter, const char *const *names, size_t count)
{
    const char *text;
    for (size_t index = 0; index < count; index++)
        OK(vsnr_options_get_text(options, filter, names[index], &text));
}

int main(void)
{
    float pattern[] = {1, 2};
    vsnr_image kernel = vsnr_image_of(pattern, VSNR_FLOAT32, 2, 1, 1);
    kernel.struct_size = 72;

    vsnr_options *options = stripe_options();
    OK(vsnr_options_add_kernel(options, &kernel, NULL));
    check_names(options, VSNR_GENERAL, general_names, COUNT(general_names));
    check_names(options, 0, gabor_names, COUNT(gabor_names));
    check_names(options, 1, kernel_names, COUNT(kernel_names));
    return 0;
}
