/* What the loader uses of macOS's C library, for compiling it without Apple's headers. It holds for both processors. */
#ifndef VSNR_DARWIN_H
#define VSNR_DARWIN_H

#include <stdarg.h>
#include <stddef.h>

/* ---- Errors, text and the environment ---- */

#define errno (*__error())
#define EINTR 4
#define PATH_MAX 1024

int *__error(void);
char *getenv(const char *name);
void *memset(void *memory, int value, size_t size);
int snprintf(char *text, size_t size, const char *format, ...);
int strcmp(const char *first, const char *second);
char *strerror(int error);
size_t strlen(const char *text);
char *strrchr(const char *text, int letter);
int vsnprintf(char *text, size_t size, const char *format, va_list values);

/* ---- Files ---- */

#define O_RDONLY 0
#define O_CLOEXEC 0x1000000
#define SEEK_END 2
#define PROT_READ 1
#define MAP_PRIVATE 2
#define MAP_FAILED ((void *)-1)

typedef long long off_t;
typedef long ssize_t;

int close(int file);
off_t lseek(int file, off_t offset, int origin);
int mkstemp(char *pattern);
void *mmap(void *address, size_t size, int protection, int flags, int file, off_t offset);
int munmap(void *address, size_t size);
int open(const char *path, int flags, ...);
char *realpath(const char *path, char *resolved);
int unlink(const char *path);
ssize_t write(int file, const void *bytes, size_t size);

/* ---- Libraries ---- */

#define RTLD_LAZY 0x1
#define RTLD_NOW 0x2
#define RTLD_LOCAL 0x4
#define RTLD_NOLOAD 0x10
#define RTLD_NODELETE 0x80

typedef struct {
    const char *dli_fname;
    void *dli_fbase;
    const char *dli_sname;
    void *dli_saddr;
} Dl_info;

int dladdr(const void *address, Dl_info *found);
char *dlerror(void);
void *dlopen(const char *path, int mode);
void *dlsym(void *library, const char *name);

/* ---- Threads and signals ---- */

#define PTHREAD_MUTEX_INITIALIZER {0x32AAABA7, {0}}
#define SIGPIPE 13

typedef struct {
    long signature;
    char opaque[56];
} pthread_mutex_t;

struct sigaction {
    void (*sa_handler)(int);
    unsigned sa_mask;
    int sa_flags;
};

int pthread_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void));
int pthread_mutex_lock(pthread_mutex_t *mutex);
int pthread_mutex_unlock(pthread_mutex_t *mutex);
int sigaction(int number, const struct sigaction *action, struct sigaction *previous);

#endif
