/* Every function of vsnr.h that returns a status, as X(name, parameters, arguments, made). `made` is the
 * parameter that receives a new handle, or NULL. The compiler holds each line against the header. */
#ifndef VSNR_FUNCTIONS_H
#define VSNR_FUNCTIONS_H

#define VSNR_FUNCTIONS(X) \
    X(vsnr_options_create, (vsnr_options **options), (options), options) \
    X(vsnr_options_free, (vsnr_options *options), (options), NULL) \
    X(vsnr_options_set_number, (vsnr_options *options, int32_t filter, const char *name, double value), \
      (options, filter, name, value), NULL) \
    X(vsnr_options_set_text, (vsnr_options *options, int32_t filter, const char *name, const char *value), \
      (options, filter, name, value), NULL) \
    X(vsnr_options_get_number, (const vsnr_options *options, int32_t filter, const char *name, double *value), \
      (options, filter, name, value), NULL) \
    X(vsnr_options_get_text, (const vsnr_options *options, int32_t filter, const char *name, const char **value), \
      (options, filter, name, value), NULL) \
    X(vsnr_options_add_filter, (vsnr_options *options, const char *type, int32_t *filter), \
      (options, type, filter), NULL) \
    X(vsnr_options_add_kernel, (vsnr_options *options, const vsnr_image *kernel, int32_t *filter), \
      (options, kernel, filter), NULL) \
    X(vsnr_options_filter_count, (const vsnr_options *options, int32_t *count), (options, count), NULL) \
    X(vsnr_options_get_kernel, (const vsnr_options *options, int32_t filter, const vsnr_image *kernel), \
      (options, filter, kernel), NULL) \
    X(vsnr_options_parse, (const void *bytes, int64_t size, vsnr_options **options), (bytes, size, options), options) \
    X(vsnr_options_format, (const vsnr_options *options, const char **text), (options, text), NULL) \
    X(vsnr_report_free, (vsnr_report *report), (report), NULL) \
    X(vsnr_report_number, (const vsnr_report *report, const char *name, double *value), (report, name, value), NULL) \
    X(vsnr_report_text, (const vsnr_report *report, const char *name, const char **value), \
      (report, name, value), NULL) \
    X(vsnr_report_series, (const vsnr_report *report, const char *name, const double **values, int64_t *count), \
      (report, name, values, count), NULL) \
    X(vsnr_report_options, (const vsnr_report *report, vsnr_options **options), (report, options), options) \
    X(vsnr_report_count, (const vsnr_report *report, const char *name, int64_t *count), (report, name, count), NULL) \
    X(vsnr_report_item, (const vsnr_report *report, const char *name, int64_t index, vsnr_report **item), \
      (report, name, index, item), item) \
    X(vsnr_settings_parse, (const void *bytes, int64_t size, vsnr_report **report), (bytes, size, report), report) \
    X(vsnr_settings_format, (const vsnr_options *const *channels, int32_t count, vsnr_report **report), \
      (channels, count, report), report) \
    X(vsnr_review, (const void *journal, int64_t size, vsnr_report **report), (journal, size, report), report) \
    X(vsnr_describe, (vsnr_report **report), (report), report) \
    X(vsnr_palette, (const double *colours, int32_t count, vsnr_report **report), (colours, count, report), report) \
    X(vsnr_denoiser_create, (const vsnr_options *options, vsnr_denoiser **denoiser), (options, denoiser), denoiser) \
    X(vsnr_denoiser_free, (vsnr_denoiser *denoiser), (denoiser), NULL) \
    X(vsnr_denoiser_set_progress, (vsnr_denoiser *denoiser, vsnr_progress progress, void *context), \
      (denoiser, progress, context), NULL) \
    X(vsnr_denoiser_set_figures, (vsnr_denoiser *denoiser, int32_t wanted), (denoiser, wanted), NULL) \
    X(vsnr_denoiser_cancel, (vsnr_denoiser *denoiser), (denoiser), NULL) \
    X(vsnr_denoise, \
      (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask, const vsnr_image *result, \
       vsnr_report **report), \
      (denoiser, input, mask, result, report), report) \
    X(vsnr_decompose, \
      (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask, const vsnr_image *result, \
       const vsnr_image *noise, const vsnr_image *components, int32_t component_count, vsnr_report **report), \
      (denoiser, input, mask, result, noise, components, component_count, report), report) \
    X(vsnr_detect, (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask, vsnr_report **report), \
      (denoiser, input, mask, report), report) \
    X(vsnr_suggest, (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask, vsnr_report **report), \
      (denoiser, input, mask, report), report) \
    X(vsnr_survey, (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask, vsnr_report **report), \
      (denoiser, input, mask, report), report) \
    X(vsnr_sample_stack, (vsnr_denoiser *denoiser, const double *survey, int64_t count, vsnr_report **report), \
      (denoiser, survey, count, report), report) \
    X(vsnr_detect_stack, \
      (vsnr_denoiser *denoiser, const double *survey, int64_t count, const vsnr_image *sample, \
       const vsnr_image *mask, vsnr_report **report), \
      (denoiser, survey, count, sample, mask, report), report) \
    X(vsnr_suggest_stack, \
      (vsnr_denoiser *denoiser, const double *survey, int64_t count, const vsnr_image *sample, \
       const vsnr_image *mask, vsnr_report **report), \
      (denoiser, survey, count, sample, mask, report), report) \
    X(vsnr_denoiser_set_place, \
      (vsnr_denoiser *denoiser, int64_t depth, int64_t start, int64_t keep_start, int64_t keep_stop), \
      (denoiser, depth, start, keep_start, keep_stop), NULL) \
    X(vsnr_sample_planes, (vsnr_denoiser *denoiser, int64_t depth, vsnr_report **report), \
      (denoiser, depth, report), report) \
    X(vsnr_measure, (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *mask, double *sums), \
      (denoiser, input, mask, sums), NULL) \
    X(vsnr_plan_slabs, \
      (vsnr_denoiser *denoiser, int64_t width, int64_t height, int64_t depth, const double *sums, \
       vsnr_report **report), \
      (denoiser, width, height, depth, sums, report), report) \
    X(vsnr_analyze, \
      (vsnr_denoiser *denoiser, const vsnr_image *input, int32_t filter, double gamma, int32_t points, \
       vsnr_report **report), \
      (denoiser, input, filter, gamma, points, report), report) \
    X(vsnr_small_alpha, \
      (vsnr_denoiser *denoiser, const vsnr_image *input, const vsnr_image *result, const vsnr_image *noise, \
       const vsnr_image *components, int32_t component_count), \
      (denoiser, input, result, noise, components, component_count), NULL) \
    X(vsnr_simulate, \
      (vsnr_denoiser *denoiser, const vsnr_image *input, const char *distribution, double sigma, double gamma, \
       uint64_t seed, const vsnr_image *result, const vsnr_image *noise), \
      (denoiser, input, distribution, sigma, gamma, seed, result, noise), NULL)

#endif
