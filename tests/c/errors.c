/* Every misuse gives a status and a message that names the cause, and the library carries on. */
#include "check.h"

static float pixels[2 * PIXELS], cleaned[2 * PIXELS];
static vsnr_image input, result;
static vsnr_denoiser *denoiser;
static vsnr_options *options;
static vsnr_report *report;

static void null_handles(void)
{
    double number;
    FAILS(vsnr_options_set_number(NULL, VSNR_GENERAL, "strength", 1), VSNR_INVALID_HANDLE, "options handle is a null");
    FAILS(vsnr_report_number(NULL, "iterations", &number), VSNR_INVALID_HANDLE, "report handle is a null");
    FAILS(vsnr_denoise(NULL, &input, NULL, &result, NULL), VSNR_INVALID_HANDLE, "denoiser handle is a null");
    FAILS(vsnr_denoiser_cancel(NULL), VSNR_INVALID_HANDLE, "null");
    OK(vsnr_options_free(NULL));
    OK(vsnr_report_free(NULL));
    OK(vsnr_denoiser_free(NULL));
}

static void null_pointers(void)
{
    double number, sums[2];
    const double *series;
    int64_t count;
    vsnr_options *made;
    REFUSED(vsnr_options_create(NULL), "options is a null");
    REFUSED(vsnr_options_set_number(options, 0, NULL, 1), "name is a null");
    REFUSED(vsnr_options_set_text(options, 0, "level", NULL), "value is a null");
    REFUSED(vsnr_options_get_number(options, 0, "level", NULL), "value is a null");
    REFUSED(vsnr_options_get_text(options, 0, "level", NULL), "value is a null");
    REFUSED(vsnr_options_add_filter(options, NULL, NULL), "type is a null");
    REFUSED(vsnr_options_add_kernel(options, NULL, NULL), "kernel is a null");
    REFUSED(vsnr_options_filter_count(options, NULL), "count is a null");
    REFUSED(vsnr_options_parse(NULL, 10, &made), "bytes is a null");
    REFUSED(vsnr_options_parse("x", 1, NULL), "options is a null");
    REFUSED(vsnr_options_format(options, NULL), "text is a null");
    REFUSED(vsnr_report_number(report, NULL, &number), "name is a null");
    REFUSED(vsnr_report_text(report, "message", NULL), "value is a null");
    REFUSED(vsnr_report_series(report, "alphas", NULL, &count), "values is a null");
    REFUSED(vsnr_report_series(report, "alphas", &series, NULL), "count is a null");
    REFUSED(vsnr_report_options(report, NULL), "options is a null");
    REFUSED(vsnr_denoiser_create(options, NULL), "denoiser is a null");
    REFUSED(vsnr_denoise(denoiser, NULL, NULL, &result, NULL), "input is a null");
    REFUSED(vsnr_denoise(denoiser, &input, NULL, NULL, NULL), "result is a null");
    REFUSED(vsnr_detect(denoiser, &input, NULL, NULL), "report is a null");
    REFUSED(vsnr_sample_planes(denoiser, 5, NULL), "report is a null");
    REFUSED(vsnr_measure(denoiser, &input, NULL, NULL), "sums is a null");
    REFUSED(vsnr_measure(denoiser, NULL, NULL, sums), "input is a null");
    REFUSED(vsnr_plan_slabs(denoiser, 8, 8, 1, NULL, &report), "sums is a null");
    REFUSED(vsnr_analyze(denoiser, &input, 0, 1, 0, NULL), "report is a null");
    REFUSED(vsnr_small_alpha(denoiser, NULL, &result, NULL, NULL, 0), "input is a null");
    REFUSED(vsnr_simulate(denoiser, &input, NULL, 1, 1, 0, &result, NULL), "distribution is a null");
    REFUSED(vsnr_simulate(denoiser, &input, "gaussian", 1, 1, 0, NULL, NULL), "result is a null");
}

static void refuse_input(vsnr_image image, const char *words)
{
    REFUSED(vsnr_denoise(denoiser, &image, NULL, &result, NULL), words);
}

static void null_pixels(void)
{
    void *planes[] = {pixels, NULL};
    refuse_input(plane_of(NULL), "input.data is a null");
    input.planes = planes;
    input.depth = 2;
    refuse_input(input, "input.planes[1] is a null");
}

static void empty_and_huge_images(void)
{
    refuse_input(vsnr_image_of(pixels, VSNR_FLOAT32, 0, HEIGHT, 1), "empty");
    refuse_input(vsnr_image_of(NULL, VSNR_FLOAT32, WIDTH, HEIGHT, 0), "empty");
    refuse_input(vsnr_image_of(pixels, VSNR_FLOAT32, WIDTH, -1, 1), "height -1");
    refuse_input(vsnr_image_of(pixels, VSNR_FLOAT32, (INT64_C(1) << 32) + WIDTH, HEIGHT, 1), "width");
    refuse_input(vsnr_image_of(pixels, VSNR_FLOAT32, WIDTH, HEIGHT, INT64_MAX), "depth");
    REFUSED(vsnr_sample_planes(denoiser, (INT64_C(1) << 32) + 1, &report), "depth");
}

static void bad_descriptions(void)
{
    vsnr_image image = input;
    image.struct_size = 0;
    refuse_input(image, "input.struct_size is 0");
    image.struct_size = sizeof image + 8;
    refuse_input(image, "struct_size");
    refuse_input(vsnr_image_of(pixels, 0, WIDTH, HEIGHT, 1), "input.type is 0");
    refuse_input(vsnr_image_of(pixels, 9, WIDTH, HEIGHT, 1), "input.type is 9");
}

static void bad_strides(void)
{
    input.y_stride = WIDTH; /* in pixels, by mistake */
    refuse_input(input, "input.y_stride is 48; it must be at least 192 bytes");
    input.y_stride = INT64_MIN;
    refuse_input(input, "input.y_stride");
    input.y_stride = 0;
    input.x_stride = 1;
    refuse_input(input, "input.x_stride is 1");
    input.x_stride = INT64_MAX / 2;
    refuse_input(input, "input.x_stride");
}

static void wrong_sizes(void)
{
    vsnr_image small = vsnr_image_of(cleaned + PIXELS, VSNR_FLOAT32, WIDTH - 1, HEIGHT, 1);
    vsnr_image two[] = {result, plane_of(cleaned + PIXELS)};
    vsnr_options *made;
    int32_t kernel;
    REFUSED(vsnr_denoise(denoiser, &input, NULL, &small, NULL), "47 x 40");
    REFUSED(vsnr_denoise(denoiser, &input, &small, &result, NULL), "mask");
    REFUSED(vsnr_decompose(denoiser, &input, NULL, NULL, NULL, two, 2, NULL), "component");
    REFUSED(vsnr_decompose(denoiser, &input, NULL, NULL, NULL, two, -1, NULL), "component_count is -1");
    REFUSED(vsnr_options_parse("x", -1, &made), "size");
    REFUSED(vsnr_options_parse("x", (INT64_C(1) << 32) + 1, &made), "size");
    OK(vsnr_options_add_kernel(options, &input, &kernel));
    REFUSED(vsnr_options_get_kernel(options, kernel, &small), "must be 48 x 40");
    REFUSED(vsnr_options_get_kernel(options, 0, &result), "not a kernel");
}

static void outputs_that_share_memory(void)
{
    static float before[2 * PIXELS];
    memcpy(before, pixels, sizeof before);
    vsnr_image shifted = plane_of(pixels + PIXELS - 1);
    REFUSED(vsnr_denoise(denoiser, &input, NULL, &input, NULL), "share memory");
    REFUSED(vsnr_denoise(denoiser, &input, NULL, &shifted, NULL), "input and result share memory");
    REFUSED(vsnr_denoise(denoiser, &shifted, NULL, &input, NULL), "result and input share memory");
    REFUSED(vsnr_denoise(denoiser, &input, &result, &result, NULL), "share memory");
    REFUSED(vsnr_decompose(denoiser, &input, NULL, &result, &result, NULL, 0, NULL), "share memory");

    void *twice[] = {cleaned, cleaned};
    result.planes = twice;
    input.depth = result.depth = 2;
    REFUSED(vsnr_denoise(denoiser, &input, NULL, &result, NULL), "two planes of result");
    CHECK(memcmp(before, pixels, sizeof before) == 0);
}

/* One plane stands for all of a volume of 10^12 pixels. The system must be asked before it has to refuse. */
static void more_memory_than_is_free(void)
{
    enum { SIDE = 4096, DEPTH = 65536 };
    static void *planes[DEPTH];
    void *plane = calloc(SIDE, SIDE);
    for (int z = 0; z < DEPTH; z++)
        planes[z] = plane;
    vsnr_image volume = vsnr_image_of(NULL, VSNR_UINT8, SIDE, SIDE, DEPTH);
    volume.planes = planes;
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "volume", 1));
    FAILS(vsnr_analyze(denoiser_from(options), &volume, 0, 1, 0, &report), VSNR_OUT_OF_MEMORY, "is available");
    puts(vsnr_last_error());
}

static void bad_parameters(void)
{
    double number;
    REFUSED(vsnr_options_set_number(options, 0, "width", -1), "width is -1");
    REFUSED(vsnr_options_set_number(options, 0, "angle", INFINITY), "angle");
    REFUSED(vsnr_options_set_number(options, 1, "width", 1), "index is 1");
    REFUSED(vsnr_options_set_number(options, VSNR_GENERAL, "strenght", 1), "strenght");
    REFUSED(vsnr_options_set_text(options, VSNR_GENERAL, "boundary", "p\xc3\xa9riodique"), "p\xc3\xa9riodique");
    REFUSED(vsnr_options_set_text(options, VSNR_GENERAL, "boundary", "\xff\xfe"), "boundary");
    REFUSED(vsnr_options_add_filter(options, "sobel", NULL), "sobel");
    REFUSED(vsnr_report_number(report, "speed", &number), "no number named \"speed\"");
    REFUSED(vsnr_simulate(denoiser, &input, "poisson", 1, 1, 0, &result, NULL), "poisson");
    OK(vsnr_options_get_number(options, 0, "width", &number));
    CHECK(number == 0.3);
}

static void freed_handles(void)
{
    int32_t count;
    double number;
    OK(vsnr_options_free(options));
    OK(vsnr_report_free(report));
    OK(vsnr_denoiser_free(denoiser));
    /* New handles never take the place of old ones. */
    for (int index = 0; index < 100; index++) {
        vsnr_options *other;
        OK(vsnr_options_create(&other));
        FAILS(vsnr_options_filter_count(options, &count), VSNR_INVALID_HANDLE, "freed");
        OK(vsnr_options_free(other));
    }
    FAILS(vsnr_report_number(report, "iterations", &number), VSNR_INVALID_HANDLE, "freed");
    FAILS(vsnr_denoise(denoiser, &input, NULL, &result, NULL), VSNR_INVALID_HANDLE, "freed");
    FAILS(vsnr_denoiser_cancel(denoiser), VSNR_INVALID_HANDLE, "freed");
    FAILS(vsnr_options_free(options), VSNR_INVALID_HANDLE, "freed");
    FAILS(vsnr_report_free(report), VSNR_INVALID_HANDLE, "freed");
    FAILS(vsnr_denoiser_free(denoiser), VSNR_INVALID_HANDLE, "freed");
}

static void foreign_handles(void)
{
    FAILS(vsnr_denoise((vsnr_denoiser *)options, &input, NULL, &result, NULL), VSNR_INVALID_HANDLE, "another kind");
    FAILS(vsnr_report_free((vsnr_report *)denoiser), VSNR_INVALID_HANDLE, "another kind");
    FAILS(vsnr_denoiser_free((vsnr_denoiser *)pixels), VSNR_INVALID_HANDLE, "not made by this library");
    FAILS(vsnr_options_free((vsnr_options *)(uintptr_t)1), VSNR_INVALID_HANDLE, "not made by this library");
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
}

static int32_t use_the_busy_denoiser(double done, void *calls)
{
    (void)done;
    FAILS(vsnr_denoise(denoiser, &input, NULL, &result, NULL), VSNR_INVALID_HANDLE, "busy");
    FAILS(vsnr_denoiser_set_progress(denoiser, NULL, NULL), VSNR_INVALID_HANDLE, "busy");
    FAILS(vsnr_denoiser_free(denoiser), VSNR_INVALID_HANDLE, "busy");
    ++*(int *)calls;
    return 0;
}

static void busy_handle(void)
{
    int calls = 0;
    OK(vsnr_denoiser_set_progress(denoiser, use_the_busy_denoiser, &calls));
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
    CHECK(calls > 0);
    OK(vsnr_denoiser_free(denoiser));
}

static void cancelling_callback(void)
{
    static float expected[PIXELS];
    clean_striped(expected, WIDTH, HEIGHT);
    OK(vsnr_denoiser_set_progress(denoiser, always_cancel, NULL));
    FAILS(vsnr_denoise(denoiser, &input, NULL, &result, &report), VSNR_CANCELLED, "cancelled");
    CHECK(report == NULL);

    /* Neither that request, nor one made while nothing runs, reaches the next call. */
    OK(vsnr_denoiser_set_progress(denoiser, NULL, NULL));
    OK(vsnr_denoiser_cancel(denoiser));
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
    CHECK(memcmp(cleaned, expected, sizeof expected) == 0);
}

static void failures_leave_null_handles(void)
{
    vsnr_options *parsed = options, *found = options;
    REFUSED(vsnr_options_parse("nonsense", 8, &parsed), "line 1");
    FAILS(vsnr_report_options(NULL, &found), VSNR_INVALID_HANDLE, "null");
    FAILS(vsnr_denoiser_create((vsnr_options *)report, &denoiser), VSNR_INVALID_HANDLE, "another kind");
    FAILS(vsnr_detect(denoiser, &input, NULL, &report), VSNR_INVALID_HANDLE, "null");
    CHECK(parsed == NULL && found == NULL && denoiser == NULL && report == NULL);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(null_handles), CASE(null_pointers), CASE(null_pixels), CASE(empty_and_huge_images),
        CASE(bad_descriptions), CASE(bad_strides), CASE(wrong_sizes), CASE(outputs_that_share_memory),
        CASE(bad_parameters), CASE(freed_handles), CASE(foreign_handles), CASE(busy_handle),
        CASE(cancelling_callback), CASE(failures_leave_null_handles), CASE(more_memory_than_is_free),
    };
    CHECK(strcmp(vsnr_last_error(), "") == 0);
    fill_striped(pixels, WIDTH, HEIGHT, 2);
    input = plane_of(pixels);
    result = plane_of(cleaned);
    options = stripe_options();
    OK(vsnr_denoiser_create(options, &denoiser));
    OK(vsnr_denoise(denoiser, &input, NULL, &result, &report));
    return run_case(argc, argv, cases, COUNT(cases));
}
