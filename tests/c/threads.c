/* Threads. A hang fails through the runner's time limit. */
#define _GNU_SOURCE
#include "threads.h"

static atomic_bool started;

static void *clean_and_fail(void *name)
{
    vsnr_options *options = stripe_options();
    REFUSED(vsnr_options_set_number(options, 0, name, 1), name);
    for (int round = 0; round < 3; round++)
        check_a_clean();
    CHECK(strstr(vsnr_last_error(), name) != NULL);
    return NULL;
}

static void many_threads_get_the_same_pixels_and_their_own_errors(void)
{
    char *names[] = {"apple", "birch", "cedar", "elder", "hazel", "larch", "maple", "rowan"};
    pthread_t threads[COUNT(names)];
    for (size_t index = 0; index < COUNT(names); index++)
        threads[index] = start(clean_and_fail, names[index]);
    for (size_t index = 0; index < COUNT(names); index++)
        pthread_join(threads[index], NULL);
    CHECK(strcmp(vsnr_last_error(), "") == 0);
}

static int32_t note_the_start(double done, void *caller)
{
    (void)done;
    CHECK(pthread_equal(pthread_self(), *(pthread_t *)caller));
    started = 1;
    return 0;
}

static void *cancel_once_started(void *denoiser)
{
    while (!started)
        usleep(1000);
    FAILS(vsnr_denoiser_free(denoiser), VSNR_INVALID_HANDLE, "busy");
    OK(vsnr_denoiser_cancel(denoiser));
    return NULL;
}

static void another_thread_cancels_an_endless_call(void)
{
    static float cleaned[SIDE * SIDE];
    vsnr_options *options = stripe_options();
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "tolerance", 0));
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "max_iterations", 2e9));
    vsnr_denoiser *denoiser = denoiser_from(options);
    pthread_t caller = pthread_self();
    OK(vsnr_denoiser_set_progress(denoiser, note_the_start, &caller));

    pthread_t canceller = start(cancel_once_started, denoiser);
    vsnr_image input = vsnr_image_of(expected, VSNR_FLOAT32, SIDE, SIDE, 1);
    vsnr_image result = vsnr_image_of(cleaned, VSNR_FLOAT32, SIDE, SIDE, 1);
    FAILS(vsnr_denoise(denoiser, &input, NULL, &result, NULL), VSNR_CANCELLED, "cancelled");
    pthread_join(canceller, NULL);
    OK(vsnr_denoiser_free(denoiser));
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(many_threads_get_the_same_pixels_and_their_own_errors), CASE(another_thread_cancels_an_endless_call),
    };
    clean_striped(expected, SIDE, SIDE);
    return run_case(argc, argv, cases, COUNT(cases));
}
