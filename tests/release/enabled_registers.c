/* Runs the Windows loader's choice of engine on a processor that has AVX-512, whose registers XCR0 shows as saved.
 * Each argument is an answer of GetEnabledXStateFeatures, for which it prints the engine's number. */
#include <stdio.h>
#include <stdlib.h>

static unsigned long long enabled;

static unsigned long long GetEnabledXStateFeatures(void)
{
    return enabled;
}

#define _WIN32
#define _MSC_VER
#define __declspec(kind)
#define __cpuidex(registers, leaf, part) (void)leaf, (registers)[0] = (registers)[1] = (registers)[2] = -1
#define _xgetbv(index) 0xFF
#include "../../src/Vsnr.Native/loader/processor.c"

int main(int argc, char **argv)
{
    for (int index = 1; index < argc; index++) {
        enabled = strtoull(argv[index], NULL, 16);
        printf("%d\n", processor_best_engine());
    }
    return 0;
}
