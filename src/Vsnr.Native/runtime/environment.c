/* The environment as the .NET runtime inside a Linux engine sees it (linked with --wrap=getenv).
 *
 * A variable is the only way to size the collector at run time, and setenv is not safe in a host with
 * threads. Collector settings that were meant for other .NET programs are hidden. */
#include "address_space.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

char *__real_getenv(const char *name);

char *__wrap_getenv(const char *name)
{
    static char range[24];
    if (strcmp(name, "DOTNET_GCRegionRange") == 0) {
        if (!range[0])
            snprintf(range, sizeof range, "%" PRIx64, heap_range());
        return range;
    }
    return strncasecmp(name, "DOTNET_GC", strlen("DOTNET_GC")) == 0 ? NULL : __real_getenv(name);
}
