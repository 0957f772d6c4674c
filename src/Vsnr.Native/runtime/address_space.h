/* How much address space an engine's garbage collector reserves on Linux.
 *
 * The collector reserves its whole range when it starts, and ends the process if it cannot. Left alone it
 * asks for 256 GB, or for half of `ulimit -v` however much of that is in use. Images and work arrays are
 * native memory, outside this range. */
#ifndef VSNR_ADDRESS_SPACE_H
#define VSNR_ADDRESS_SPACE_H

#include <stdint.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define MEGABYTE (UINT64_C(1) << 20)
#define SMALLEST_HEAP (128 * MEGABYTE)

/* The smallest heap, and the runtime's code, tables, thread stacks and malloc arenas. */
#define ROOM_TO_START (SMALLEST_HEAP + 192 * MEGABYTE)

/* The bytes that this process may still map; UINT64_MAX if there is no limit. */
static inline uint64_t address_room(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return UINT64_MAX;

    /* Not with fscanf or strtoull, which new headers turn into functions of glibc 2.38. */
    uint64_t pages = 0;
    FILE *usage = fopen("/proc/self/statm", "re");
    if (usage) {
        for (int digit = fgetc(usage); digit >= '0' && digit <= '9'; digit = fgetc(usage))
            pages = 10 * pages + (uint64_t)(digit - '0');
        fclose(usage);
    }
    uint64_t used = pages * (uint64_t)sysconf(_SC_PAGESIZE);
    return limit.rlim_cur > used ? limit.rlim_cur - used : 0;
}

/* As much as the machine has memory; under a limit, a quarter of what is left. */
static inline uint64_t heap_range(void)
{
    uint64_t memory = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t share = address_room() / 4;
    uint64_t range = (share < memory ? share : memory) / (32 * MEGABYTE) * (32 * MEGABYTE);
    return range > SMALLEST_HEAP ? range : SMALLEST_HEAP;
}

#endif
