/* What the parts of the loader offer each other. Nothing here is exported. */
#ifndef VSNR_LOADER_H
#define VSNR_LOADER_H

#include <stdbool.h>

/* ---- processor.c ---- */

/* Each engine needs all that the one before it needs. */
enum { ENGINE_BASELINE, ENGINE_AVX2, ENGINE_AVX512 };

/* The best engine that both the processor and the operating system support. */
int processor_best_engine(void);

/* ---- posix.c or windows.c ---- */

typedef void (*any_function)(void);

/* One lock for the loader's state, which the functions below need. No fork happens while it is held. */
void system_lock(void);
void system_unlock(void);

/* An environment variable as it is now, or NULL. The text lasts until the next call. */
const char *system_variable(const char *name);

/* Whether the process's limits leave an engine enough to start; if not, it calls loader_fail. */
bool system_has_room(void);

/* Opens the named engine beside this library, for good. On failure it calls loader_fail and returns NULL. */
void *system_open(const char *engine);
any_function system_find(void *library, const char *name);

/* Makes an engine's first call, which starts its runtime, and returns what the call does. */
const char *system_start(const char *(*first_call)(void));

/* ---- loader.c ---- */

/* Adds a reason to the message of VSNR_NO_ENGINE. */
void loader_fail(const char *format, ...);

/* Makes the next call choose and open an engine again. */
void loader_forget_engine(void);

#endif
