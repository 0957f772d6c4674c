/* On arm64, Microsoft's compiler leaves atomic operations to its static C runtime. Each is a full barrier. */
#ifdef __aarch64__
#include <stdint.h>

/* The names are given to the assembler alone, because clang keeps them for its intrinsics. */
#define INTERLOCKED(type, name, parameters, operation) \
    type name parameters __asm__("_Interlocked" #name); \
    type name parameters \
    { \
        type result = operation; \
        __atomic_thread_fence(__ATOMIC_SEQ_CST); \
        return result; \
    }

#define OF_ONE_SIZE(type, size) \
    INTERLOCKED(type, And##size, (type *target, type value), __sync_fetch_and_and(target, value)) \
    INTERLOCKED(type, Or##size, (type *target, type value), __sync_fetch_and_or(target, value)) \
    INTERLOCKED(type, Increment##size, (type *target), __sync_add_and_fetch(target, 1)) \
    INTERLOCKED(type, Decrement##size, (type *target), __sync_sub_and_fetch(target, 1)) \
    INTERLOCKED(type, ExchangeAdd##size, (type *target, type value), __sync_fetch_and_add(target, value)) \
    INTERLOCKED(type, Exchange##size, (type *target, type value), __atomic_exchange_n(target, value, __ATOMIC_SEQ_CST)) \
    INTERLOCKED(type, CompareExchange##size, (type *target, type value, type expected), \
                __sync_val_compare_and_swap(target, expected, value))

OF_ONE_SIZE(int32_t, )
OF_ONE_SIZE(int64_t, 64)
OF_ONE_SIZE(intptr_t, Pointer)

static uint8_t swap_pair(unsigned __int128 *target, uint64_t high, uint64_t low, uint64_t *expected)
{
    unsigned __int128 wanted = (unsigned __int128)expected[1] << 64 | expected[0];
    unsigned __int128 found = __sync_val_compare_and_swap(target, wanted, (unsigned __int128)high << 64 | low);
    expected[0] = (uint64_t)found;
    expected[1] = (uint64_t)(found >> 64);
    return found == wanted;
}

INTERLOCKED(uint8_t, CompareExchange128, (unsigned __int128 *target, uint64_t high, uint64_t low, uint64_t *expected),
            swap_pair(target, high, low, expected))

#endif
