/* The result does not depend on how the caller lays out its pixels. */
#include "check.h"

enum { DEPTH = 3, VOXELS = DEPTH * PIXELS };

static const int64_t PIXEL = sizeof(float), ROW = WIDTH * sizeof(float), PLANE = PIXELS * sizeof(float);

static float pixels[VOXELS], expected[VOXELS];
static vsnr_denoiser *denoiser;

static vsnr_image strided(void *first, int64_t x, int64_t y, int64_t z)
{
    vsnr_image image = vsnr_image_of(first, VSNR_FLOAT32, WIDTH, HEIGHT, DEPTH);
    image.x_stride = x;
    image.y_stride = y;
    image.z_stride = z;
    return image;
}

static void *address(vsnr_image image, int index)
{
    int z = index / PIXELS;
    char *plane = image.planes ? (char *)image.planes[z] : (char *)image.data + z * image.z_stride;
    return plane + index % PIXELS / WIDTH * image.y_stride + index % WIDTH * image.x_stride;
}

static void check_layouts(vsnr_image input, vsnr_image result)
{
    for (int index = 0; index < VOXELS; index++)
        memcpy(address(input, index), &pixels[index], sizeof(float));
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
    for (int index = 0; index < VOXELS; index++) {
        CHECK(memcmp(address(input, index), &pixels[index], sizeof(float)) == 0);
        CHECK(memcmp(address(result, index), &expected[index], sizeof(float)) == 0);
    }
}

static void reversed_and_transposed(void)
{
    static float both[2 * VOXELS];
    check_layouts(strided(both + VOXELS - 1, -PIXEL, -ROW, -PLANE),
                  strided(both + VOXELS, PIXEL * DEPTH * HEIGHT, PIXEL * DEPTH, PIXEL));
}

static void channels_of_one_buffer(void)
{
    static float colours[3 * VOXELS];
    check_layouts(strided(colours, 3 * PIXEL, 3 * ROW, 3 * PLANE), strided(colours + 1, 3 * PIXEL, 3 * ROW, 3 * PLANE));

    /* Strides of 0 follow from the one before. */
    vsnr_image input = strided(colours, 3 * PIXEL, 0, 0), result = strided(colours + 2, 3 * PIXEL, 0, 0);
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
    for (int index = 0; index < VOXELS; index++)
        CHECK(colours[3 * index + 2] == expected[index]);
}

static void separate_planes_and_unaligned_rows(void)
{
    static float apart[DEPTH][PIXELS + 5], odd[2 * VOXELS];
    void *planes[] = {apart[2], apart[0], apart[1]};
    vsnr_image input = strided(NULL, PIXEL, ROW, 0);
    input.planes = planes;
    check_layouts(input, strided((char *)odd + 1, PIXEL, ROW + 3, (ROW + 3) * HEIGHT));
}

/* Only the pages that hold pixels are ever touched. */
static void offsets_past_four_gigabytes(void)
{
    const int64_t row = INT64_C(120) << 20;
    char *wide = (char *)malloc((size_t)(row * HEIGHT));
    CHECK(wide != NULL);
    check_layouts(strided(wide, PIXEL, row, ROW), strided(wide + DEPTH * ROW + row * (HEIGHT - 1), PIXEL, -row, ROW));
}

#define CHECK_TYPE(type, code, lowest, highest, exact) \
    do { \
        static type given[VOXELS], got[VOXELS]; \
        for (int index = 0; index < VOXELS; index++) \
            given[index] = (type)(pixels[index] + (lowest < 0 ? -130 : 0)); \
        vsnr_image input = vsnr_image_of(given, code, WIDTH, HEIGHT, DEPTH); \
        vsnr_image result = vsnr_image_of(got, code, WIDTH, HEIGHT, DEPTH); \
        OK(vsnr_decompose(denoiser, &input, NULL, &result, &noise, NULL, 0, NULL)); \
        for (int index = 0; index < VOXELS; index++) { \
            double wanted = fmin(fmax(given[index] - removed[index], lowest), highest); \
            CHECK(fabs(got[index] - wanted) <= (exact ? 1e-4 : 0.5001) && fabs(removed[index]) < 30); \
        } \
    } while (0)

static void every_pixel_type(void)
{
    static double removed[VOXELS];
    vsnr_image noise = vsnr_image_of(removed, VSNR_FLOAT64, WIDTH, HEIGHT, DEPTH);
    CHECK_TYPE(uint8_t, VSNR_UINT8, 0, UINT8_MAX, 0);
    CHECK_TYPE(int8_t, VSNR_INT8, INT8_MIN, INT8_MAX, 0);
    CHECK_TYPE(uint16_t, VSNR_UINT16, 0, UINT16_MAX, 0);
    CHECK_TYPE(int16_t, VSNR_INT16, INT16_MIN, INT16_MAX, 0);
    CHECK_TYPE(uint32_t, VSNR_UINT32, 0, UINT32_MAX, 0);
    CHECK_TYPE(int32_t, VSNR_INT32, INT32_MIN, INT32_MAX, 0);
    CHECK_TYPE(float, VSNR_FLOAT32, -1e30, 1e30, 1);
    CHECK_TYPE(double, VSNR_FLOAT64, -1e30, 1e30, 1);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(reversed_and_transposed), CASE(channels_of_one_buffer), CASE(separate_planes_and_unaligned_rows),
        CASE(offsets_past_four_gigabytes), CASE(every_pixel_type),
    };
    fill_striped(pixels, WIDTH, HEIGHT, DEPTH);
    denoiser = denoiser_from(stripe_options());
    vsnr_image input = strided(pixels, 0, 0, 0), result = strided(expected, 0, 0, 0);
    OK(vsnr_denoise(denoiser, &input, NULL, &result, NULL));
    CHECK(memcmp(pixels, expected, sizeof pixels) != 0);
    return run_case(argc, argv, cases, COUNT(cases));
}
