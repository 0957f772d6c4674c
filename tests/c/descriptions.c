/* Reports that nest: findings, suggestions and the library's description. And the rules that hosts ask for. */
#include "check.h"

static float pixels[PIXELS], cleaned[PIXELS];
static vsnr_image input, result;

static int64_t count_of(const vsnr_report *report, const char *list)
{
    int64_t count;
    OK(vsnr_report_count(report, list, &count));
    return count;
}

static vsnr_report *item_of(const vsnr_report *report, const char *list, int64_t index)
{
    vsnr_report *item;
    OK(vsnr_report_item(report, list, index, &item));
    return item;
}

static const char *text_in(const vsnr_report *report, const char *name)
{
    const char *text;
    OK(vsnr_report_text(report, name, &text));
    return text;
}

static double number_in(const vsnr_report *report, const char *name)
{
    double value;
    OK(vsnr_report_number(report, name, &value));
    return value;
}

static vsnr_options *options_in(const vsnr_report *report)
{
    vsnr_options *options;
    OK(vsnr_report_options(report, &options));
    return options;
}

static double option(const vsnr_options *options, int32_t filter, const char *name)
{
    double value;
    OK(vsnr_options_get_number(options, filter, name, &value));
    return value;
}

static void a_finding_outlives_its_report_and_its_remedy_works(void)
{
    vsnr_options *options = stripe_options();
    vsnr_report *report, *none;
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "max_iterations", 2));
    OK(vsnr_denoise(denoiser_from(options), &input, NULL, &result, &report));
    int64_t count = count_of(report, "findings");
    vsnr_report *finding = item_of(report, "findings", count - 1);
    REFUSED(vsnr_report_item(report, "findings", count, &none), "index");
    CHECK(none == NULL);
    REFUSED(vsnr_report_count(report, "finding", &count), "it has findings");
    CHECK(strstr(text_in(report, "message"), text_in(finding, "text")) != NULL);
    OK(vsnr_report_free(report));

    CHECK(strcmp(text_in(finding, "code"), "not_converged") == 0);
    CHECK(strcmp(text_in(finding, "values"), "tolerance max_iterations") == 0);
    CHECK(number_in(finding, "max_iterations") == 2 && text_in(finding, "remedy")[0]);
    OK(vsnr_denoise(denoiser_from(options_in(finding)), &input, NULL, &result, &report));
    CHECK(number_in(report, "converged") == 1);
}

static void suggestions_are_complete(void)
{
    vsnr_denoiser *denoiser;
    vsnr_report *report;
    OK(vsnr_denoiser_create(NULL, &denoiser));
    OK(vsnr_suggest(denoiser, &input, NULL, &report));
    int64_t count = count_of(report, "suggestions");
    CHECK(count >= 1 && count <= 6);
    for (int64_t index = 0; index < count; index++) {
        vsnr_report *suggestion = item_of(report, "suggestions", index);
        vsnr_options *options = options_in(suggestion);
        CHECK(text_in(suggestion, "text")[0] && option(options, VSNR_GENERAL, "needs_detection") == 0);
        OK(vsnr_denoise(denoiser_from(options), &input, NULL, &result, NULL));
        CHECK(index > 0 || memcmp(cleaned, pixels, sizeof pixels) != 0);
    }
}

/* Each entry of a list is a name of the options, which hold its default and take that back. */
static void check_settings(const vsnr_report *owner, const char *list, vsnr_options *options, int32_t filter)
{
    CHECK(count_of(owner, list) > 0);
    for (int64_t index = 0; index < count_of(owner, list); index++) {
        vsnr_report *setting = item_of(owner, list, index);
        const char *name = text_in(setting, "name"), *value;
        CHECK(text_in(setting, "help")[0]);
        OK(vsnr_options_get_text(options, filter, name, &value));
        CHECK(strcmp(value, text_in(setting, "default")) == 0);
        OK(vsnr_options_set_text(options, filter, name, text_in(setting, "default")));
        CHECK((count_of(setting, "choices") > 0) == (strcmp(text_in(setting, "type"), "choice") == 0));
        if (isfinite(number_in(setting, "least")))
            REFUSED(vsnr_options_set_number(options, filter, name, number_in(setting, "least") - 1), "");
        if (isfinite(number_in(setting, "most")))
            REFUSED(vsnr_options_set_number(options, filter, name, number_in(setting, "most") + 1), "");
    }
}

static void the_description_agrees_with_the_options(void)
{
    vsnr_report *library;
    vsnr_options *options;
    const char *text;
    OK(vsnr_describe(&library));
    OK(vsnr_options_create(&options));
    CHECK(number_in(library, "memory") > 1e8);
    check_settings(library, "options", options, VSNR_GENERAL);
    CHECK(count_of(library, "instruments") >= 9 && count_of(library, "kinds") >= 6);
    for (int64_t index = 0; index < count_of(library, "instruments"); index++)
        OK(vsnr_options_set_text(options, VSNR_GENERAL, "instrument",
                                 text_in(item_of(library, "instruments", index), "name")));
    for (int64_t index = 0; index < count_of(library, "kinds"); index++) {
        vsnr_report *kind = item_of(library, "kinds", index);
        options = options_in(kind);
        OK(vsnr_options_get_text(options, 0, "kind", &text));
        CHECK(strcmp(text, text_in(kind, "name")) == 0);
        OK(vsnr_options_get_text(options, 0, "filter_text", &text));
        CHECK(text[0] && text_in(kind, "help")[0]);
        check_settings(kind, "parameters", options, 0);
    }
}

static void options_say_what_is_left_to_detect(void)
{
    vsnr_options *options = stripe_options();
    CHECK(option(options, VSNR_GENERAL, "needs_detection") == 0);
    CHECK(option(options, 0, "reach_x") < 1 && fabs(option(options, 0, "reach_y") - 120) < 1);
    OK(vsnr_options_add_filter(options, "rings", NULL));
    OK(vsnr_options_set_number(options, 1, "level", 1));
    OK(vsnr_options_set_number(options, 1, "center_x", 1));
    CHECK(option(options, VSNR_GENERAL, "needs_detection") == 1 && isinf(option(options, 1, "reach_x")));
    OK(vsnr_options_set_number(options, 1, "center_y", 1));
    CHECK(option(options, VSNR_GENERAL, "needs_detection") == 0);
}

/* How many annotations a table has, or -1 if it is a palette of colours. */
static int64_t annotations_in(const double *colours, const double **entries)
{
    vsnr_report *report;
    int64_t count;
    OK(vsnr_palette(colours, 256, &report));
    OK(vsnr_report_series(report, "annotations", entries, &count));
    return number_in(report, "intensities") ? count : -1;
}

static void colours_among_greys_are_annotations(void)
{
    double colours[3 * 256];
    const double *entries;
    for (int index = 0; index < 3 * 256; index++)
        colours[index] = (index / 3) / 255.0;
    CHECK(annotations_in(colours, &entries) == 0);
    colours[2] = 1;
    CHECK(annotations_in(colours, &entries) == 0);
    colours[3 * 7] = 1;
    CHECK(annotations_in(colours, &entries) == 2 && entries[0] == 0 && entries[1] == 7);
    for (int index = 0; index < 3 * 256; index++)
        colours[index] = index * 37 % 256 / 255.0;
    CHECK(annotations_in(colours, &entries) == -1);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(a_finding_outlives_its_report_and_its_remedy_works), CASE(suggestions_are_complete),
        CASE(the_description_agrees_with_the_options), CASE(options_say_what_is_left_to_detect),
        CASE(colours_among_greys_are_annotations),
    };
    fill_striped(pixels, WIDTH, HEIGHT, 1);
    input = plane_of(pixels);
    result = plane_of(cleaned);
    return run_case(argc, argv, cases, COUNT(cases));
}
