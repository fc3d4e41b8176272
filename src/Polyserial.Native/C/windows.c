/* The loader's needs on Windows, which has no fork. Paths are UTF-8, and are widened for each call. */
#include "loader.h"

#include <string.h>
#include <windows.h>

static SRWLOCK loading = SRWLOCK_INIT;

static const wchar_t *widen(const char *text, wchar_t wide[PATH_SIZE]) {
    return MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, PATH_SIZE) ? wide : L"";
}

void lock_loading(void) { AcquireSRWLockExclusive(&loading); }

void unlock_loading(void) { ReleaseSRWLockExclusive(&loading); }

const char *engine_folder(void) {
    static char folder[PATH_SIZE];
    wchar_t path[PATH_SIZE];
    HMODULE self;

    /* Pinned, because the loader alone knows whether this process has started an engine. */
    DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    if (!*folder && GetModuleHandleExW(flags, (LPCWSTR)folder, &self) && GetModuleFileNameW(self, path, PATH_SIZE) &&
        WideCharToMultiByte(CP_UTF8, 0, path, -1, folder, PATH_SIZE, NULL, NULL)) {
        *strrchr(folder, '\\') = '\0';
    }
    return folder;
}

/* getenv reads a copy of the environment, which misses what a host with another C library has set. */
const char *setting(const char *name) {
    static char value[256];
    DWORD length = GetEnvironmentVariableA(name, value, sizeof value);
    return length > 0 && length < sizeof value ? value : NULL;
}

bool file_exists(const char *path) {
    wchar_t wide[PATH_SIZE];
    return GetFileAttributesW(widen(path, wide)) != INVALID_FILE_ATTRIBUTES;
}

void *open_engine(const char *path) {
    wchar_t wide[PATH_SIZE];
    HMODULE engine = LoadLibraryExW(widen(path, wide), NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    if (!engine) {
        fail("The engine %s could not be loaded: Windows error %lu. It needs Windows 10 or later.", path,
             GetLastError());
    }
    return engine;
}

engine_function find_function(void *engine, const char *name) { return (engine_function)GetProcAddress(engine, name); }

bool start_runtime(engine_opener open, const char *instruction_set, int32_t *version) {
    *version = open(instruction_set, false);
    return true;
}
