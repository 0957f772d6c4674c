/* On Windows, `engine_choice NAME` sets VSNR_ENGINE as a host with another C runtime does, and prints the engine. */
#include <vsnr.h>

#include <stdio.h>
#include <windows.h>

int main(int argc, char **argv)
{
    if (argc != 2 || !SetEnvironmentVariableA("VSNR_ENGINE", argv[1]))
        return 2;
    puts(vsnr_engine() ? vsnr_engine() : vsnr_last_error());
    return 0;
}
