/* The two functions of the loader that the Universal CRT does not export, and leaves to a static library. */
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

enum { AS_IN_STANDARD_C = 2 };

int __stdio_common_vsprintf(uint64_t options, char *text, size_t size, const char *format, void *locale, va_list values);

int vsnprintf(char *text, size_t size, const char *format, va_list values)
{
    return __stdio_common_vsprintf(AS_IN_STANDARD_C, text, size, format, NULL, values);
}

int snprintf(char *text, size_t size, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = vsnprintf(text, size, format, values);
    va_end(values);
    return length;
}
