// Removes scan lines from a generated stack with a filter of our own, and shows the progress.
#include <vsnr.h>

#include <cmath>
#include <cstdio>
#include <limits>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

namespace {

constexpr int width = 256, height = 192, depth = 4;

using Options = std::unique_ptr<vsnr_options, decltype(&vsnr_options_free)>;
using Denoiser = std::unique_ptr<vsnr_denoiser, decltype(&vsnr_denoiser_free)>;

void check(vsnr_status status)
{
    if (status != VSNR_OK)
        throw std::runtime_error(vsnr_last_error());
}

Denoiser scan_line_remover()
{
    vsnr_options *made_options;
    check(vsnr_options_create(&made_options));
    Options options(made_options, vsnr_options_free);

    // With no level, fraction or alpha, the weight is estimated.
    int32_t filter;
    check(vsnr_options_add_filter(options.get(), "gabor", &filter));
    check(vsnr_options_set_number(options.get(), filter, "angle", 0));
    check(vsnr_options_set_number(options.get(), filter, "length", std::numeric_limits<double>::infinity()));
    check(vsnr_options_set_number(options.get(), filter, "width", 0.1));

    vsnr_denoiser *denoiser;
    check(vsnr_denoiser_create(options.get(), &denoiser));
    return {denoiser, vsnr_denoiser_free};
}

// No exception may leave a callback. Returning anything but 0 cancels the call.
int32_t show_progress(double done, void *) noexcept
{
    std::fprintf(stderr, "%3.0f %%%c", 100 * done, done < 1 ? '\r' : '\n');
    return 0;
}

double mean_error(const std::vector<float> &pixels, const std::vector<float> &truth)
{
    double sum = 0;
    for (std::size_t index = 0; index < pixels.size(); index++)
        sum += std::abs(pixels[index] - truth[index]);
    return sum / pixels.size();
}

} // namespace

int main()
try {
    std::vector<float> truth, striped;
    std::mt19937 random;
    std::normal_distribution<float> line_offset(0, 10);
    for (int row = 0; row < height * depth; row++) {
        float offset = line_offset(random);
        for (int x = 0; x < width; x++) {
            truth.push_back(std::hypot(x - 128, row % height - 96) < 50 ? 200.0f : 100.0f);
            striped.push_back(truth.back() + offset);
        }
    }

    std::vector<float> cleaned(striped.size());
    vsnr_image input = vsnr_image_of(striped.data(), VSNR_FLOAT32, width, height, depth);
    vsnr_image result = vsnr_image_of(cleaned.data(), VSNR_FLOAT32, width, height, depth);
    Denoiser denoiser = scan_line_remover();
    check(vsnr_denoiser_set_progress(denoiser.get(), show_progress, nullptr));
    check(vsnr_denoise(denoiser.get(), &input, nullptr, &result, nullptr));
    std::printf("mean error: %.1f before, %.1f after\n", mean_error(striped, truth), mean_error(cleaned, truth));
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
