/* Which engine this processor can run. An engine's instruction set is fixed when it is compiled, and it
 * ends the process on a processor that lacks any part of it. */
#include "loader.h"

#if defined(__x86_64__) || defined(_M_X64)

#include <stdint.h>
#ifdef _MSC_VER
#include <intrin.h>
#else
#include <cpuid.h>
#endif

#ifdef _WIN32
__declspec(dllimport) unsigned long long GetEnabledXStateFeatures(void);
#endif

#define BIT(index) (UINT32_C(1) << (index))

/* CPUID leaf 1, ECX. */
#define SSE3 BIT(0)
#define SSSE3 BIT(9)
#define FMA BIT(12)
#define SSE4_1 BIT(19)
#define SSE4_2 BIT(20)
#define MOVBE BIT(22)
#define POPCNT BIT(23)
#define OSXSAVE BIT(27)
#define AVX BIT(28)
#define F16C BIT(29)

/* Leaf 7, EBX. */
#define BMI1 BIT(3)
#define AVX2 BIT(5)
#define BMI2 BIT(8)
#define AVX512_F_DQ_CD_BW_VL (BIT(16) | BIT(17) | BIT(28) | BIT(30) | BIT(31))

/* Leaf 0x80000001, ECX. */
#define LZCNT BIT(5)

/* XCR0: the registers that the operating system saves when it switches threads. */
#define SAVES_YMM (BIT(1) | BIT(2))
#define SAVES_ZMM (BIT(5) | BIT(6) | BIT(7))

enum { EAX, EBX, ECX, EDX };

static uint32_t cpuid(uint32_t leaf, int which)
{
    uint32_t registers[4];
#ifdef _MSC_VER
    __cpuidex((int *)registers, (int)leaf, 0);
#else
    __cpuid_count(leaf, 0, registers[EAX], registers[EBX], registers[ECX], registers[EDX]);
#endif
    return registers[which];
}

static uint32_t saved_registers(void)
{
#ifdef _MSC_VER
    uint32_t saved = (uint32_t)_xgetbv(0);
#else
    uint32_t saved, high;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(high) : "c"(0));
#endif
#ifdef _WIN32
    /* The runtime also asks Windows, which may enable less, as Wine does. The bits are those of XCR0. */
    saved &= (uint32_t)GetEnabledXStateFeatures();
#endif
    return saved;
}

static bool has(uint32_t bits, uint32_t wanted)
{
    return (bits & wanted) == wanted;
}

int processor_best_engine(void)
{
    uint32_t basic = SSE3 | SSSE3 | SSE4_1 | SSE4_2 | POPCNT | OSXSAVE | AVX | FMA | MOVBE | F16C;
    if (!has(cpuid(1, ECX), basic) || cpuid(0, EAX) < 7)
        return ENGINE_BASELINE;

    uint32_t extended = cpuid(7, EBX), saved = saved_registers();
    if (!has(extended, AVX2 | BMI1 | BMI2) || !has(cpuid(0x80000001, ECX), LZCNT) || !has(saved, SAVES_YMM))
        return ENGINE_BASELINE;
    return has(extended, AVX512_F_DQ_CD_BW_VL) && has(saved, SAVES_ZMM) ? ENGINE_AVX512 : ENGINE_AVX2;
}

#else

int processor_best_engine(void)
{
    return ENGINE_BASELINE;
}

#endif
