/* Cleans 16-bit planes from one raw file into another, with nothing between it and the library.
 * Arguments: INPUT RESULT WIDTH HEIGHT DEPTH SETTINGS-TEXT */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vsnr.h"

int main(int count, char **arguments)
{
    if (count != 7)
        return 2;
    int64_t width = atol(arguments[3]), height = atol(arguments[4]), depth = atol(arguments[5]);
    size_t size = (size_t)(width * height * depth);
    uint16_t *pixels = calloc(2 * size, sizeof *pixels);
    FILE *from = fopen(arguments[1], "rb"), *to = fopen(arguments[2], "wb");
    if (!pixels || !from || !to || fread(pixels, sizeof *pixels, size, from) != size)
        return 2;

    vsnr_image input = vsnr_image_of(pixels, VSNR_UINT16, width, height, depth);
    vsnr_image result = vsnr_image_of(pixels + size, VSNR_UINT16, width, height, depth);
    vsnr_options *options;
    vsnr_denoiser *denoiser;
    if (vsnr_options_parse(arguments[6], (int64_t)strlen(arguments[6]), &options) != VSNR_OK ||
        vsnr_denoiser_create(options, &denoiser) != VSNR_OK ||
        vsnr_denoise(denoiser, &input, NULL, &result, NULL) != VSNR_OK) {
        puts(vsnr_last_error());
        return 1;
    }
    return fwrite(pixels + size, sizeof *pixels, size, to) != size || fclose(to) != 0;
}
