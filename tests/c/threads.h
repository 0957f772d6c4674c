/* What threads.c and forks.c share. */
#ifndef THREADS_H
#define THREADS_H

#include "check.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

/* Large enough for the engine to use its worker threads. */
enum { SIDE = 384 };

static float expected[SIDE * SIDE];

static inline void check_a_clean(void)
{
    float *cleaned = malloc(sizeof expected);
    clean_striped(cleaned, SIDE, SIDE);
    CHECK(memcmp(cleaned, expected, sizeof expected) == 0);
    free(cleaned);
}

static inline pthread_t start(void *(*work)(void *), void *argument)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, work, argument) == 0);
    return thread;
}

#endif
