/* clean_file SETTINGS WIDTH HEIGHT DEPTH INPUT RESULT cleans raw floats in the user's locale, with the text of a
 * settings file. It prints the engine, the version and the locale's way to write a half. */
#include "check.h"

#include <locale.h>

int main(int argc, char **argv)
{
    CHECK(argc == 7);
    setlocale(LC_ALL, "");
    vsnr_options *options;
    vsnr_status status = vsnr_options_parse(argv[1], (int64_t)strlen(argv[1]), &options);
    if (status != VSNR_OK) {
        fprintf(stderr, "%s\n", vsnr_last_error());
        return status;
    }

    /* Through text once more, where a locale could get in. */
    const char *text;
    OK(vsnr_options_format(options, &text));
    OK(vsnr_options_parse(text, (int64_t)strlen(text), &options));

    vsnr_image input = vsnr_image_of(NULL, VSNR_FLOAT32, atoi(argv[2]), atoi(argv[3]), atoi(argv[4])), result = input;
    size_t count = (size_t)(input.width * input.height * input.depth);
    input.data = calloc(count, sizeof(float));
    result.data = calloc(count, sizeof(float));
    FILE *source = fopen(argv[5], "rb"), *destination = fopen(argv[6], "wb");
    CHECK(source && destination && fread(input.data, sizeof(float), count, source) == count);
    OK(vsnr_denoise(denoiser_from(options), &input, NULL, &result, NULL));
    CHECK(fwrite(result.data, sizeof(float), count, destination) == count && fclose(destination) == 0);
    printf("%s %s %.1f\n", vsnr_engine(), vsnr_version(), 0.5);
    return 0;
}
