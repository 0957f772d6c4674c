/* Detaches the thread that forks from the .NET runtime inside a Linux engine (linked with --wrap=pthread_key_create).
 *
 * When a thread ends, a key's destructor takes the runtime's locks. In a child, those may be held for ever by
 * threads that were left behind in the parent. The runtime makes its keys while it starts, on one thread. */
#include <pthread.h>
#include <stddef.h>

int __real_pthread_key_create(pthread_key_t *key, void (*destructor)(void *));

static pthread_key_t keys[8];
static size_t key_count;

static void clear_keys(void)
{
    for (size_t index = 0; index < key_count; index++)
        pthread_setspecific(keys[index], NULL);
}

int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    int error = __real_pthread_key_create(key, destructor);
    if (error == 0 && key_count < sizeof keys / sizeof *keys)
        keys[key_count++] = *key;
    return error;
}

__attribute__((constructor)) static void prepare(void)
{
    pthread_atfork(NULL, NULL, clear_keys);
}
