/* libvsnr: picks the engine that suits the processor on first use, and forwards every call to it. */
#ifdef _WIN32
#define VSNR_API __declspec(dllexport)
#else
#define VSNR_API __attribute__((visibility("default")))
#endif

#include "../include/vsnr.h"
#include "functions.h"
#include "loader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The build defines VSNR_VERSION without quotes, which shells treat in different ways. */
#define QUOTE(text) #text
#define TEXT_OF(macro) QUOTE(macro)

typedef const char *(*text_function)(void);

static const char *const engine_names[] = {"baseline", "avx2", "avx512"};

static enum { UNTRIED, RUNNING, FAILED } state;
static char failure[4096];

static struct {
    text_function vsnr_version, vsnr_engine, vsnr_last_error;
#define FIELD(name, parameters, arguments, made) vsnr_status(*name) parameters;
    VSNR_FUNCTIONS(FIELD)
} engine;

void loader_fail(const char *format, ...)
{
    size_t used = strlen(failure);
    snprintf(failure + used, sizeof failure - used, "%s", used ? "; " : "VSNR cannot start: ");
    used = strlen(failure);

    va_list values;
    va_start(values, format);
    vsnprintf(failure + used, sizeof failure - used, format, values);
    va_end(values);
}

void loader_forget_engine(void)
{
    state = UNTRIED;
    failure[0] = '\0';
}

static any_function find(void *library, const char *name, const char **missing)
{
    any_function function = system_find(library, name);
    if (!function)
        *missing = name;
    return function;
}

static bool start_engine(const char *wanted)
{
    void *library = system_open(wanted);
    if (!library)
        return false;

    const char *missing = NULL;
    engine.vsnr_version = (text_function)find(library, "vsnr_version", &missing);
    engine.vsnr_engine = (text_function)find(library, "vsnr_engine", &missing);
    engine.vsnr_last_error = (text_function)find(library, "vsnr_last_error", &missing);
#define BIND(name, parameters, arguments, made) engine.name = (vsnr_status(*) parameters)find(library, #name, &missing);
    VSNR_FUNCTIONS(BIND)
    if (missing) {
        loader_fail("the %s engine lacks %s, so install all of VSNR's libraries again", wanted, missing);
        return false;
    }

    const char *version = system_start(engine.vsnr_version);
    if (strcmp(version, vsnr_version()) != 0) {
        loader_fail("the %s engine has version %s and the loader %s, so install all of VSNR's libraries again", wanted,
                    version, vsnr_version());
        return false;
    }
    return true;
}

static bool start_named_engine(const char *wanted, int best)
{
    for (int index = ENGINE_BASELINE; index <= ENGINE_AVX512; index++) {
        if (strcmp(wanted, engine_names[index]) != 0)
            continue;
        if (index <= best)
            return start_engine(wanted);
        loader_fail("VSNR_ENGINE is %s, which this processor cannot run; unset it, or use %s", wanted, engine_names[best]);
        return false;
    }
    loader_fail("VSNR_ENGINE is \"%s\"; it must be baseline, avx2 or avx512, or not set", wanted);
    return false;
}

static bool start_best_engine(void)
{
    int best = processor_best_engine();
    const char *wanted = system_variable("VSNR_ENGINE");
    if (wanted && wanted[0])
        return start_named_engine(wanted, best);

    /* A slower engine is better than none, so a package may leave the faster ones out. */
    for (int index = best; index >= ENGINE_BASELINE; index--) {
        if (start_engine(engine_names[index]))
            return true;
    }
    return false;
}

static bool engine_runs(void)
{
    system_lock();
    if (state == UNTRIED)
        state = system_has_room() && start_best_engine() ? RUNNING : FAILED;
    bool runs = state == RUNNING;
    system_unlock();
    return runs;
}

static vsnr_status no_engine(void *made)
{
    if (made)
        memset(made, 0, sizeof(void *));
    return VSNR_NO_ENGINE;
}

const char *vsnr_version(void)
{
    return TEXT_OF(VSNR_VERSION);
}

const char *vsnr_engine(void)
{
    return engine_runs() ? engine.vsnr_engine() : NULL;
}

const char *vsnr_last_error(void)
{
    return engine_runs() ? engine.vsnr_last_error() : failure;
}

#define FORWARD(name, parameters, arguments, made) \
    vsnr_status name parameters \
    { \
        return engine_runs() ? engine.name arguments : no_engine(made); \
    }
VSNR_FUNCTIONS(FORWARD)
