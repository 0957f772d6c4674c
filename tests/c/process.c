/* The engine is a good guest in a Linux process: memory, threads, signals and limits. */
#define _GNU_SOURCE
#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define MEGABYTE (INT64_C(1) << 20)

static float pixels[PIXELS], cleaned[PIXELS];

/* A field of /proc/self/status; sizes are in kB. */
static long status_of(const char *field)
{
    char line[256];
    long value = -1;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, field, strlen(field)) == 0)
            value = atol(line + strlen(field));
    }
    fclose(status);
    CHECK(value > 0);
    return value;
}

/* Four solves: a good one with its report, a cancelled one, a refused one, and one on a closed handle. */
static void one_round(void)
{
    vsnr_image input = plane_of(pixels), result = plane_of(cleaned), empty = vsnr_image_of(pixels, VSNR_UINT8, 0, 0, 1);
    vsnr_options *options = stripe_options();
    vsnr_report *report;
    const char *text;
    OK(vsnr_options_set_number(options, VSNR_GENERAL, "max_iterations", 3));
    OK(vsnr_options_format(options, &text));
    vsnr_denoiser *denoiser = denoiser_from(options);
    OK(vsnr_denoise(denoiser, &input, NULL, &result, &report));
    OK(vsnr_report_free(report));
    OK(vsnr_denoiser_set_progress(denoiser, always_cancel, NULL));
    FAILS(vsnr_denoise(denoiser, &input, NULL, &result, &report), VSNR_CANCELLED, "cancelled");
    REFUSED(vsnr_denoise(denoiser, &empty, NULL, &result, &report), "empty");
    OK(vsnr_denoiser_free(denoiser));
    FAILS(vsnr_denoise(denoiser, &input, NULL, &result, NULL), VSNR_INVALID_HANDLE, "freed");
}

static void *ten_rounds(void *unused)
{
    for (int round = 0; round < 10; round++)
        one_round();
    return unused;
}

/* On threads that come and go, as a host's do. Returns the most resident memory that it saw. */
static long make_calls(int count)
{
    long most = 0;
    for (int made = 0; made < count; made += 40) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, ten_rounds, NULL) == 0 && pthread_join(thread, NULL) == 0);
        long resident = status_of("VmRSS:");
        most = resident > most ? resident : most;
    }
    return most;
}

static long settled_threads(void)
{
    usleep(200000);
    return status_of("Threads:");
}

static void ten_thousand_calls_leave_memory_and_threads_flat(void)
{
    long memory = make_calls(6000), threads = settled_threads();
    long later = make_calls(10000);
    printf("%ld kB and %ld threads, then %ld kB and %ld threads\n", memory, threads, later, settled_threads());
    /* One leaked plane in each round would add 19 MB. */
    CHECK(later < memory + 6000 && later < 100000);
    CHECK(settled_threads() <= threads);
}

static void a_freed_denoiser_returns_its_memory_and_threads(void)
{
    enum { SIDE = 2048 };
    float *large = malloc(sizeof(float) * SIDE * SIDE);
    memset(large, 1, sizeof(float) * SIDE * SIDE);
    clean_striped(cleaned, WIDTH, HEIGHT);
    long memory = status_of("VmRSS:"), threads = settled_threads();
    clean_striped(large, SIDE, SIDE);
    CHECK(status_of("VmHWM:") > memory + 50000 && status_of("VmRSS:") < memory + 20000);
    CHECK(settled_threads() <= threads);
}

static char *guarded;
static volatile sig_atomic_t faults;

/* Java stops its threads, and finds null references, through faults like this one. */
static void mend_the_fault(int number, siginfo_t *fault, void *context)
{
    (void)context;
    if (number == SIGSEGV && fault->si_addr == guarded && mprotect(guarded, 1, PROT_READ | PROT_WRITE) == 0)
        faults++;
    else
        _exit(3);
}

static void the_hosts_signal_handlers_keep_working(void)
{
    struct sigaction own = {.sa_sigaction = mend_the_fault, .sa_flags = SA_SIGINFO}, before[NSIG], after;
    sigaction(SIGSEGV, &own, NULL);
    sigaction(SIGINT, &own, NULL);
    signal(SIGPIPE, SIG_DFL);
    for (int number = 1; number < NSIG; number++)
        sigaction(number, NULL, &before[number]);

    clean_striped(cleaned, WIDTH, HEIGHT);

    for (int number = 1; number < NSIG; number++) {
        if (number != SIGSEGV && number != SIGFPE && number != SIGRTMIN && sigaction(number, NULL, &after) == 0)
            CHECK(after.sa_handler == before[number].sa_handler);
    }
    guarded = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *(volatile char *)guarded = 1;
    CHECK(faults == 1);
}

static void leave_address_space(int64_t bytes)
{
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = (rlim_t)(status_of("VmSize:") * 1024 + bytes);
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

/* Most of this limit is in use already, as in a host that has loaded much. */
static void under_an_address_limit_a_job_runs_or_is_refused_with_the_amount(void)
{
    enum { SIDE = 12000, FITS = 2048 };
    uint8_t *huge = calloc(2, (size_t)SIDE * SIDE);
    CHECK(huge && mmap(NULL, 4096 * MEGABYTE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED);
    for (int index = 0; index < SIDE * SIDE; index += 4099)
        huge[index] = 1;
    leave_address_space(700 * MEGABYTE);

    vsnr_image input = vsnr_image_of(huge, VSNR_UINT8, SIDE, SIDE, 1), result = input;
    result.data = huge + SIDE * SIDE;
    FAILS(vsnr_denoise(denoiser_from(stripe_options()), &input, NULL, &result, NULL), VSNR_OUT_OF_MEMORY, " GB");
    clean_striped((float *)huge, FITS, FITS);
}

static void too_little_address_space_gives_a_message(void)
{
    vsnr_options *options = (vsnr_options *)pixels;
    leave_address_space(50 * MEGABYTE);
    FAILS(vsnr_options_create(&options), VSNR_NO_ENGINE, "needs 320 MB of address space");
    CHECK(options == NULL && vsnr_engine() == NULL);
}

static void collector_settings_for_other_programs_are_ignored(void)
{
    setenv("DOTNET_GCHeapHardLimit", "1000", 1);
    clean_striped(cleaned, WIDTH, HEIGHT);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(ten_thousand_calls_leave_memory_and_threads_flat), CASE(a_freed_denoiser_returns_its_memory_and_threads),
        CASE(the_hosts_signal_handlers_keep_working),
        CASE(under_an_address_limit_a_job_runs_or_is_refused_with_the_amount),
        CASE(too_little_address_space_gives_a_message), CASE(collector_settings_for_other_programs_are_ignored),
    };
    fill_striped(pixels, WIDTH, HEIGHT, 1);
    return run_case(argc, argv, cases, COUNT(cases));
}
