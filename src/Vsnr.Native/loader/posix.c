/* Opening an engine on Linux and macOS, and again in a forked child.
 *
 * A child inherits the engine's memory but none of its threads, so a call would wait for them for ever. An
 * engine cannot be unloaded or started twice either. The child therefore leaves it alone and opens a private
 * copy, which the system takes for another library. */
#define _GNU_SOURCE
#include "loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __APPLE__
#define EXTENSION ".dylib"
#else
#define EXTENSION ".so"
#include "../runtime/address_space.h"
#include <elf.h>
#endif

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char folder[PATH_MAX];
static bool inherited_engine;

/* The file of the engine that was opened last. It stays mapped, so that a child can copy it even after an
 * upgrade or a clean-up has removed it. */
static struct {
    char name[16];
    const char *bytes;
    size_t size;
} original;

void system_lock(void)
{
    pthread_mutex_lock(&lock);
}

void system_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

static void after_fork_in_child(void)
{
    inherited_engine = original.bytes != NULL;
    loader_forget_engine();
    system_unlock();
}

/* Runs when the library is loaded, while a relative path to it still holds. */
__attribute__((constructor)) static void prepare(void)
{
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) {
        *strrchr(folder, '/') = '\0';
        /* A loader that was unloaded would forget that its engine is running. */
        dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    }
    pthread_atfork(system_lock, system_unlock, after_fork_in_child);
}

static bool write_original(int file)
{
    for (size_t done = 0; done < original.size;) {
        ssize_t written = write(file, original.bytes + done, original.size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

static void *open_copy_in_memory(void)
{
    void *library = NULL;
#ifdef __linux__
    int file = memfd_create("vsnr-engine", MFD_CLOEXEC);
    bool written = file >= 0 && write_original(file);
    while (written && file >= 0) {
        char path[32];
        snprintf(path, sizeof path, "/proc/self/fd/%d", file);
        if (!dlopen(path, RTLD_LAZY | RTLD_NOLOAD)) {
            library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
            break;
        }
        /* An ancestor's copy goes by this path, and dlopen would return that one. */
        int higher = fcntl(file, F_DUPFD_CLOEXEC, file + 1);
        close(file);
        file = higher;
    }
    if (file >= 0)
        close(file);
#endif
    return library;
}

static void *open_copy_on_disk(void)
{
    const char *temporary = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/vsnr-engine-XXXXXX", temporary && temporary[0] ? temporary : "/tmp");

    void *library = NULL;
    int file = mkstemp(path);
    if (file < 0 || !write_original(file))
        loader_fail("a forked process needs a copy of the engine, but %s cannot be written (%s)", path, strerror(errno));
    else if (!(library = dlopen(path, RTLD_NOW | RTLD_LOCAL)))
        loader_fail("a forked process needs a copy of the engine, but it cannot be loaded (%s)", dlerror());
    if (file >= 0) {
        close(file);
        unlink(path);
    }
    return library;
}

/* Linux maps a library that was cut short, then ends the process with SIGBUS. The section table comes last. */
static bool is_cut_short(const void *bytes, size_t size)
{
#ifdef __linux__
    const Elf64_Ehdr *header = bytes;
    return size < sizeof *header || size < header->e_shoff + (size_t)header->e_shnum * header->e_shentsize;
#else
    (void)bytes;
    (void)size;
    return false;
#endif
}

static void *open_original(const char *engine)
{
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/libvsnr-%s" EXTENSION, folder, engine);

    /* The size is not from fstat, which glibc before 2.33 lacks. */
    int file = open(path, O_RDONLY | O_CLOEXEC);
    off_t end = file >= 0 ? lseek(file, 0, SEEK_END) : -1;
    size_t size = (size_t)end;
    void *bytes = end >= 0 ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    if (bytes == MAP_FAILED)
        loader_fail("%s cannot be read (%s)", path, strerror(errno));
    if (file >= 0)
        close(file);
    if (bytes == MAP_FAILED)
        return NULL;

    bool damaged = is_cut_short(bytes, size);
    void *library = damaged ? NULL : dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        loader_fail("%s cannot be loaded (%s)", path, damaged ? "it is damaged" : dlerror());
        munmap(bytes, size);
        return NULL;
    }
    snprintf(original.name, sizeof original.name, "%s", engine);
    original.bytes = bytes;
    original.size = size;
    return library;
}

const char *system_variable(const char *name)
{
    return getenv(name);
}

bool system_has_room(void)
{
#ifdef __linux__
    uint64_t room = address_room();
    if (room < ROOM_TO_START) {
        loader_fail("it needs %d MB of address space and %d MB are left, so raise `ulimit -v`",
                    (int)(ROOM_TO_START / MEGABYTE), (int)(room / MEGABYTE));
        return false;
    }
#endif
    return true;
}

void *system_open(const char *engine)
{
    if (!inherited_engine)
        return open_original(engine);

    /* Any other engine may have been started by an ancestor too, and only this one can be copied. */
    if (strcmp(engine, original.name) != 0) {
        loader_fail("a forked process cannot change from the %s engine to %s", original.name, engine);
        return NULL;
    }
    void *library = open_copy_in_memory();
    return library ? library : open_copy_on_disk();
}

any_function system_find(void *library, const char *name)
{
    return (any_function)dlsym(library, name);
}

const char *system_start(const char *(*first_call)(void))
{
    /* The runtime passes on the faults that are not its own, but it would have the whole process ignore SIGPIPE. */
    struct sigaction broken_pipe;
    sigaction(SIGPIPE, NULL, &broken_pipe);
    const char *answer = first_call();
    sigaction(SIGPIPE, &broken_pipe, NULL);
    return answer;
}
