/* What the test programs share. Each is a list of cases, and runs the one that its argument names. */
#ifndef CHECK_H
#define CHECK_H

#include <vsnr.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == VSNR_OK)
/* The call must fail with this status, and with these words in its message. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(vsnr_last_error(), (words)) != NULL)
#define REFUSED(call, words) FAILS(call, VSNR_INVALID_ARGUMENT, words)

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CASE(name) {#name, name}

enum { WIDTH = 48, HEIGHT = 40, PIXELS = WIDTH * HEIGHT };

typedef struct {
    const char *name;
    void (*run)(void);
} test_case;

static inline void check(int holds, const char *text, const char *file, int line)
{
    if (!holds) {
        fprintf(stderr, "%s:%d: %s does not hold (last error: %s)\n", file, line, text, vsnr_last_error());
        exit(1);
    }
}

static inline int run_case(int argc, char **argv, const test_case *cases, size_t count)
{
    for (size_t index = 0; argc == 2 && index < count; index++) {
        if (strcmp(argv[1], cases[index].name) == 0) {
            cases[index].run();
            return 0;
        }
    }
    fprintf(stderr, "name one case\n");
    return 2;
}

static inline float clean_pixel(int x, int y)
{
    return (x - 20) * (x - 20) + (y - 18) * (y - 18) < 100 ? 160.0f : 100.0f;
}

/* A disc under vertical stripes, which differ from plane to plane. */
static inline void fill_striped(float *pixels, int width, int height, int depth)
{
    for (int row = 0; row < height * depth; row++) {
        for (int x = 0; x < width; x++) {
            int stripe = (x * x * 7 + x * 3 + row / height * x) % 23 - 11;
            pixels[(size_t)row * width + x] = clean_pixel(x, row % height) + (float)stripe;
        }
    }
}

static inline vsnr_image plane_of(const float *pixels)
{
    return vsnr_image_of(pixels, VSNR_FLOAT32, WIDTH, HEIGHT, 1);
}

/* One filter that suits fill_striped, on two threads. */
static inline vsnr_options *stripe_options(void)
{
    vsnr_options *options;
    OK(vsnr_options_create(&options));
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "threads", 2));
    OK(vsnr_options_add_filter(options, "gabor", NULL));
    OK(vsnr_options_set_number(options, 0, "angle", 90));
    OK(vsnr_options_set_number(options, 0, "length", 60));
    OK(vsnr_options_set_number(options, 0, "width", 0.3));
    OK(vsnr_options_set_number(options, 0, "level", 8));
    return options;
}

/* Frees the options. */
static inline vsnr_denoiser *denoiser_from(vsnr_options *options)
{
    vsnr_denoiser *denoiser;
    OK(vsnr_denoiser_create(options, &denoiser));
    OK(vsnr_options_free(options));
    return denoiser;
}

/* Cleans a striped plane with a denoiser of its own. */
static inline void clean_striped(float *cleaned, int width, int height)
{
    float *pixels = (float *)malloc(sizeof(float) * width * height);
    fill_striped(pixels, width, height, 1);
    vsnr_image input = vsnr_image_of(pixels, VSNR_FLOAT32, width, height, 1);
    vsnr_image result = vsnr_image_of(cleaned, VSNR_FLOAT32, width, height, 1);
    vsnr_denoiser *denoiser = denoiser_from(stripe_options());
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
    OK(vsnr_denoiser_free(denoiser));
    free(pixels);
}

static inline int32_t always_cancel(double done, void *context)
{
    (void)done;
    (void)context;
    return 1;
}

#endif
