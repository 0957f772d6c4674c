/* Each function of vsnr.h passes its arguments on, and its answers back, as the header says. */
#include "check.h"

enum { DEPTH = 12, VOXELS = DEPTH * PIXELS };

static float pixels[VOXELS], cleaned[VOXELS], other[VOXELS];
static vsnr_image input, result, second;

static double number_in(const vsnr_report *report, const char *name)
{
    double value;
    OK(vsnr_report_number(report, name, &value));
    return value;
}

static const double *series_in(const vsnr_report *report, const char *name, int64_t expected_count)
{
    const double *values;
    int64_t count;
    OK(vsnr_report_series(report, name, &values, &count));
    CHECK(count == expected_count);
    return values;
}

static vsnr_denoiser *denoiser_in(const vsnr_report *report)
{
    vsnr_options *options;
    OK(vsnr_report_options(report, &options));
    return denoiser_from(options);
}

static double distance(const float *first, const float *last, int count)
{
    double sum = 0;
    for (int index = 0; index < count; index++)
        sum += pow(first[index] - (last ? last[index] : 0), 2);
    return sqrt(sum);
}

static void check_that_stripes_are_gone(void)
{
    static float truth[PIXELS];
    for (int index = 0; index < PIXELS; index++)
        truth[index] = clean_pixel(index % WIDTH, index / WIDTH);
    CHECK(distance(cleaned, truth, PIXELS) < 0.3 * distance(pixels, truth, PIXELS));
}

static void options_as_text_and_numbers(void)
{
    vsnr_options *options = stripe_options(), *parsed;
    const char *text;
    double number;
    int32_t index, count;
    OK(vsnr_options_add_filter(options, "dirac", &index));
    OK(vsnr_options_set_text(options, index, "fraction", "0.25"));
    OK(vsnr_options_set_text(options, VSNR_GENERAL, "boundary", "periodic"));
    OK(vsnr_options_format(options, &text));
    OK(vsnr_options_parse(text, (int64_t)strlen(text), &parsed));

    OK(vsnr_options_filter_count(parsed, &count));
    CHECK(index == 1 && count == 2);
    OK(vsnr_options_get_number(parsed, 1, "fraction", &number));
    CHECK(number == 0.25);
    OK(vsnr_options_get_number(parsed, 1, "level", &number));
    CHECK(isnan(number));
    OK(vsnr_options_get_text(parsed, VSNR_GENERAL, "boundary", &text));
    CHECK(strcmp(text, "periodic") == 0);
}

static void kernels_are_copied(void)
{
    int16_t pattern[] = {1, 2, 3, -4, 5, 6};
    double copy[6];
    vsnr_image given = vsnr_image_of(pattern, VSNR_INT16, 3, 1, 2), taken = vsnr_image_of(copy, VSNR_FLOAT64, 3, 1, 2);
    vsnr_options *options = stripe_options();
    int32_t index;
    OK(vsnr_options_add_kernel(options, &given, &index));
    pattern[3] = 0;
    OK(vsnr_options_get_kernel(options, index, &taken));
    CHECK(index == 1 && copy[0] == 1 && copy[3] == -4 && copy[5] == 6);
}

static int32_t watch(double done, void *latest)
{
    CHECK(done >= *(double *)latest && done <= 1);
    *(double *)latest = done;
    return 0;
}

static void denoise_and_report(void)
{
    vsnr_denoiser *denoiser = denoiser_from(stripe_options());
    vsnr_report *report;
    double latest = 0;
    OK(vsnr_denoiser_set_progress(denoiser, watch, &latest));
    OK(vsnr_denoise(denoiser, &input, NULL, &result, &report));
    check_that_stripes_are_gone();
    CHECK(latest == 1 && number_in(report, "converged") == 1 && number_in(report, "looks_multiplicative") == 0);
    CHECK(series_in(report, "alphas", 1)[0] > 0);
    int64_t iterations = (int64_t)number_in(report, "iterations");
    CHECK(iterations > 0 && series_in(report, "convergence", iterations)[iterations - 1] <= 0.01);
}

static void detection_gives_options_for_the_same_result(void)
{
    vsnr_denoiser *automatic;
    vsnr_report *report;
    OK(vsnr_denoiser_create(NULL, &automatic));
    OK(vsnr_denoise(automatic, &input, NULL, &result, NULL));
    check_that_stripes_are_gone();
    OK(vsnr_detect(automatic, &input, NULL, &report));
    OK(vsnr_denoise(denoiser_in(report), &input, NULL, &second, NULL));
    CHECK(memcmp(cleaned, other, sizeof cleaned) == 0);
}

static void a_blank_image_gives_a_message(void)
{
    vsnr_denoiser *automatic;
    vsnr_report *report;
    const char *message;
    OK(vsnr_denoiser_create(NULL, &automatic));
    OK(vsnr_detect(automatic, &second, NULL, &report));
    OK(vsnr_report_text(report, "message", &message));
    CHECK(strstr(message, "stripes") != NULL);
}

static void decompose_with_a_mask(void)
{
    static float parts[2][PIXELS];
    static uint8_t counted[PIXELS];
    memset(counted + WIDTH, 1, PIXELS - WIDTH);
    vsnr_image mask = vsnr_image_of(counted, VSNR_UINT8, WIDTH, HEIGHT, 1);
    vsnr_image components[] = {plane_of(parts[0]), plane_of(parts[1])};
    vsnr_options *options = stripe_options();
    OK(vsnr_options_add_filter(options, "dirac", NULL));
    OK(vsnr_options_set_number(options, 1, "level", 0.005));
    OK(vsnr_decompose(denoiser_from(options), &input, &mask, &result, &second, components, 2, NULL));

    CHECK(memcmp(cleaned, pixels, WIDTH * sizeof(float)) == 0);
    CHECK(distance(parts[0], NULL, PIXELS) > distance(parts[1], NULL, PIXELS) && distance(parts[1], NULL, PIXELS) > 0);
    for (int index = 0; index < PIXELS; index++) {
        CHECK(fabs(cleaned[index] + other[index] - pixels[index]) < 1e-3);
        CHECK(fabs(parts[0][index] + parts[1][index] - other[index]) < 1e-3);
    }
}

static void marks_repair_a_pixel_only_with_their_option(void)
{
    static uint8_t marks[PIXELS];
    const int hot = 5 * WIDTH + 7;
    memset(marks, VSNR_MARK_USE, PIXELS);
    marks[hot] = VSNR_MARK_REPAIR;
    pixels[hot] = 1e6f;
    vsnr_image mask = vsnr_image_of(marks, VSNR_UINT8, WIDTH, HEIGHT, 1);
    for (int marked = 0; marked < 2; marked++) {
        vsnr_options *options = stripe_options();
        OK(vsnr_options_set_number(options, VSNR_GENERAL, "marks", marked));
        OK(vsnr_denoise(denoiser_from(options), &input, &mask, &result, NULL));
        CHECK((fabs(cleaned[hot] - cleaned[hot + 1]) < 0.1 * fabs(cleaned[hot + 1])) == marked);
    }
}

static void every_type_removes_what_it_simulates(void)
{
    static const struct { const char *type, *name; double value, level; } filters[] = {
        {"shadow", "angle", 180, 4}, {"rings", "width", 1, 10}, {"lines", "period", 7, 1}, {"pickup", "period", 5, 1}, {"gabor", "fan", 10, 10},
    };
    for (int index = 0; index < PIXELS; index++)
        pixels[index] = clean_pixel(index % WIDTH, index / WIDTH);
    for (size_t each = 0; each < COUNT(filters); each++) {
        vsnr_options *options;
        vsnr_report *report;
        const char *type;
        OK(vsnr_options_create(&options));
        OK(vsnr_options_add_filter(options, filters[each].type, NULL));
        OK(vsnr_options_set_number(options, 0, filters[each].name, filters[each].value));
        OK(vsnr_options_set_number(options, 0, "level", filters[each].level));
        OK(vsnr_options_get_text(options, 0, "type", &type));
        CHECK(strcmp(type, filters[each].type) == 0);
        if (strcmp(type, "rings") == 0) {
            OK(vsnr_options_set_number(options, 0, "center_x", 40));
            OK(vsnr_options_set_text(options, 0, "center_y", "-3.5"));
        }
        vsnr_denoiser *denoiser = denoiser_from(options);
        OK(vsnr_simulate(denoiser, &input, "bernoulli", 10, 0.02, 1, &second, NULL));
        OK(vsnr_denoise(denoiser, &second, NULL, &result, NULL));
        CHECK(distance(cleaned, pixels, PIXELS) < 0.7 * distance(other, pixels, PIXELS));
        CHECK(vsnr_analyze(denoiser, &input, 0, 1, 0, &report) == VSNR_INVALID_ARGUMENT && strstr(vsnr_last_error(), filters[each].type));
        OK(vsnr_denoiser_free(denoiser));
    }
}

static void sample_planes(void)
{
    vsnr_report *report;
    const double *planes;
    int64_t count;
    OK(vsnr_sample_planes(denoiser_from(stripe_options()), 5000, &report));
    OK(vsnr_report_series(report, "planes", &planes, &count));
    CHECK(count > 1 && count < 100 && planes[0] >= 0 && planes[count - 1] > 2500 && planes[count - 1] < 5000);
}

static void slabs_by_hand_equal_slabs_in_one_call(void)
{
    vsnr_options *options = stripe_options();
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "volume", 1));
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "slab_depth", 4));
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "slab_overlap", 2));
    vsnr_denoiser *whole = denoiser_from(options);
    input.depth = result.depth = DEPTH;
    OK(vsnr_denoise(whole, &input, NULL, &result, NULL));

    double sums[2 * DEPTH];
    vsnr_report *plan;
    OK(vsnr_measure(whole, &input, NULL, sums));
    OK(vsnr_plan_slabs(whole, WIDTH, HEIGHT, DEPTH, sums, &plan));
    const double *starts;
    int64_t count;
    OK(vsnr_report_series(plan, "start", &starts, &count));
    int done = 0;
    for (int slab = 0; slab < count; slab++) {
        int start = (int)starts[slab], kept = (int)series_in(plan, "keep_stop", count)[slab] - done;
        CHECK(series_in(plan, "keep_start", count)[slab] == done);
        input.data = pixels + start * PIXELS;
        input.depth = second.depth = (int)series_in(plan, "stop", count)[slab] - start;
        OK(vsnr_denoise(denoiser_in(plan), &input, NULL, &second, NULL));
        CHECK(memcmp(other + (done - start) * PIXELS, cleaned + done * PIXELS, sizeof(float) * kept * PIXELS) == 0);
        done += kept;
    }
    CHECK(count > 1 && done == DEPTH);
}

static void analysis(void)
{
    vsnr_report *report;
    const char *advice;
    OK(vsnr_analyze(denoiser_from(stripe_options()), &input, 0, 0.5, 3, &report));
    OK(vsnr_report_text(report, "advice", &advice));
    CHECK(strlen(advice) > 0 && number_in(report, "berry_esseen") > 0 && number_in(report, "alpha") > 0);
    CHECK(fabs(number_in(report, "image_norm") / distance(pixels, NULL, PIXELS) - 1) < 1e-6);
    CHECK(!(number_in(report, "lower_bound") > number_in(report, "upper_bound")));
    for (int point = 0; point < 3; point++) {
        double norm = series_in(report, "norms", 3)[point];
        CHECK(series_in(report, "alphas", 3)[point] > 0 && norm <= series_in(report, "upper_bounds", 3)[point]);
        CHECK(!(norm < series_in(report, "lower_bounds", 3)[point]));
    }
}

static void small_alpha_with_a_dirac_leaves_the_mean(void)
{
    vsnr_options *options;
    OK(vsnr_options_create(&options));
    OK(vsnr_options_add_filter(options, "dirac", NULL));
    OK(vsnr_options_set_number(options, 0, "alpha", 1e-6));
    OK(vsnr_small_alpha(denoiser_from(options), &input, &result, &second, NULL, 0));
    double mean = 0;
    for (int index = 0; index < PIXELS; index++)
        mean += pixels[index] / (double)PIXELS;
    for (int index = 0; index < PIXELS; index++)
        CHECK(fabs(cleaned[index] - mean) < 1e-2 && fabs(other[index] + mean - pixels[index]) < 1e-2);
}

static void simulation(void)
{
    vsnr_denoiser *denoiser = denoiser_from(stripe_options());
    OK(vsnr_simulate(denoiser, &input, "gaussian", 5, 1, 7, &result, &second));
    CHECK(fabs(distance(other, NULL, PIXELS) / sqrt(PIXELS) - 5) < 1.5);
    CHECK(fabs(distance(cleaned, pixels, PIXELS) / distance(other, NULL, PIXELS) - 1) < 1e-4);
    OK(vsnr_simulate(denoiser, &input, "gaussian", 5, 1, 7, &second, NULL));
    CHECK(distance(cleaned, other, PIXELS) == 0);
    OK(vsnr_simulate(denoiser, &input, "gaussian", 5, 1, 7 + (UINT64_C(1) << 40), &second, NULL));
    CHECK(distance(cleaned, other, PIXELS) > 1);
    OK(vsnr_simulate(denoiser, &input, "bernoulli", 5, 0.1, 7, &second, NULL));
    CHECK(distance(cleaned, other, PIXELS) > 1);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(options_as_text_and_numbers), CASE(kernels_are_copied), CASE(denoise_and_report),
        CASE(detection_gives_options_for_the_same_result), CASE(a_blank_image_gives_a_message),
        CASE(decompose_with_a_mask), CASE(sample_planes), CASE(slabs_by_hand_equal_slabs_in_one_call),
        CASE(analysis), CASE(small_alpha_with_a_dirac_leaves_the_mean), CASE(simulation),
        CASE(every_type_removes_what_it_simulates), CASE(marks_repair_a_pixel_only_with_their_option),
    };
    fill_striped(pixels, WIDTH, HEIGHT, DEPTH);
    input = plane_of(pixels);
    result = plane_of(cleaned);
    second = plane_of(other);
    return run_case(argc, argv, cases, COUNT(cases));
}
