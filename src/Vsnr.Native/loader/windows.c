/* Opening an engine on Windows. Paths stay in UTF-16, so any folder name works; messages are UTF-8. */
#include "loader.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <wchar.h>

#define LONGEST_PATH 32768
#define LONGEST_VARIABLE 32768

static SRWLOCK lock = SRWLOCK_INIT;

void system_lock(void)
{
    AcquireSRWLockExclusive(&lock);
}

void system_unlock(void)
{
    ReleaseSRWLockExclusive(&lock);
}

static void fail_to_load(const wchar_t *path, DWORD error)
{
    static char text[3 * LONGEST_PATH];
    if (!WideCharToMultiByte(CP_UTF8, 0, path, -1, text, sizeof text, NULL, NULL))
        text[0] = '\0';
    const char *reason = error == ERROR_MOD_NOT_FOUND    ? "it is missing"
                         : error == ERROR_BAD_EXE_FORMAT ? "it is damaged, or for another processor"
                                                         : "the system refused it";
    loader_fail("%s cannot be loaded (%s, Windows error %lu)", text, reason, error);
}

/* Not getenv: each C runtime in a process has its own copy of the environment, made when it started. */
const char *system_variable(const char *name)
{
    static char value[LONGEST_VARIABLE];
    return GetEnvironmentVariableA(name, value, sizeof value) ? value : NULL;
}

bool system_has_room(void)
{
    return true;
}

void *system_open(const char *engine)
{
    static wchar_t path[LONGEST_PATH];
    const DWORD longest_name = 32;

    /* Pinned, because a loader that was unloaded would forget that its engine is running. */
    HMODULE self;
    DWORD length = 0;
    if (GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, path, &self))
        length = GetModuleFileNameW(self, path, LONGEST_PATH - longest_name);
    wchar_t *end = length ? wcsrchr(path, L'\\') : NULL;
    if (!end) {
        loader_fail("the folder of vsnr.dll cannot be found (Windows error %lu)", GetLastError());
        return NULL;
    }

    const char *parts[] = {"\\vsnr-", engine, ".dll"};
    for (size_t part = 0; part < sizeof parts / sizeof *parts; part++) {
        for (const char *letter = parts[part]; *letter; letter++)
            *end++ = (wchar_t)*letter;
    }
    *end = L'\0';

    /* A damaged file gives a message, not a dialog. */
    DWORD mode;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
    HMODULE library = LoadLibraryExW(path, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    if (!library)
        fail_to_load(path, GetLastError());
    SetThreadErrorMode(mode, NULL);
    return library;
}

any_function system_find(void *library, const char *name)
{
    return (any_function)GetProcAddress((HMODULE)library, name);
}

const char *system_start(const char *(*first_call)(void))
{
    return first_call();
}
