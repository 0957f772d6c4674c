/* Finds and removes the stripes in a generated 16-bit image, and prints the filters that did it.
 *
 *     export PKG_CONFIG_PATH=/path/to/dist/native/lib/pkgconfig
 *     cc destripe.c $(pkg-config --cflags --libs vsnr) -o destripe */
#include <vsnr.h>

#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 256, HEIGHT = 192 };

static uint16_t truth[HEIGHT][WIDTH], striped[HEIGHT][WIDTH], cleaned[HEIGHT][WIDTH];

static void check(vsnr_status status)
{
    if (status != VSNR_OK) {
        fprintf(stderr, "%s\n", vsnr_last_error());
        exit(1);
    }
}

static double mean_error(uint16_t pixels[HEIGHT][WIDTH])
{
    double sum = 0;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++)
            sum += abs(pixels[y][x] - truth[y][x]);
    }
    return sum / (WIDTH * HEIGHT);
}

int main(void)
{
    for (int x = 0; x < WIDTH; x++) {
        int stripe = rand() % 401 - 200;
        for (int y = 0; y < HEIGHT; y++) {
            truth[y][x] = (x - 128) * (x - 128) + (y - 96) * (y - 96) < 50 * 50 ? 2000 : 1000;
            striped[y][x] = (uint16_t)(truth[y][x] + stripe);
        }
    }

    vsnr_image input = vsnr_image_of(striped, VSNR_UINT16, WIDTH, HEIGHT, 1);
    vsnr_image result = vsnr_image_of(cleaned, VSNR_UINT16, WIDTH, HEIGHT, 1);
    vsnr_denoiser *denoiser;
    vsnr_report *report;
    check(vsnr_denoiser_create(NULL, &denoiser));
    check(vsnr_denoise(denoiser, &input, NULL, &result, &report));

    vsnr_options *found;
    const char *settings;
    check(vsnr_report_options(report, &found));
    check(vsnr_options_format(found, &settings));
    printf("%s\nmean error: %.1f before, %.1f after\n", settings, mean_error(striped), mean_error(cleaned));

    vsnr_options_free(found);
    vsnr_report_free(report);
    vsnr_denoiser_free(denoiser);
    return 0;
}
