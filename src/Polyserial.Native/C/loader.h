/* What loader.c asks of the operating system. windows.c answers, or posix.c with one of linux.c and macos.c. */
#ifndef POLYSERIAL_LOADER_H
#define POLYSERIAL_LOADER_H

#include <stdbool.h>
#include <stdint.h>

/* Room for a path, in UTF-8. */
#define PATH_SIZE 4096

typedef void (*engine_function)(void);
typedef int32_t (*engine_opener)(const char *instruction_set, int32_t is_forked);

/* Keeps the reason why no job can start, and returns false. */
__attribute__((format(printf, 1, 2))) bool fail(const char *format, ...);

/* Makes the next job load an engine again. */
void forget_engine(void);

void lock_loading(void);
void unlock_loading(void);

/* The loader's own folder, which holds the engines. */
const char *engine_folder(void);

/* An environment variable, or NULL. Call it under the lock. */
const char *setting(const char *name);

bool file_exists(const char *path);

/* Loads an engine for good, or fails and returns NULL. */
void *open_engine(const char *path);

engine_function find_function(void *engine, const char *name);

/* Makes the engine's first call, which starts its runtime, and gives its interface version; or fails. */
bool start_runtime(engine_opener open, const char *instruction_set, int32_t *version);

#ifndef _WIN32
/* What posix.c gives to linux.c and macos.c. */
extern bool is_forked;
void *open_library(const char *file, const char *engine_path);
int32_t call_first(engine_opener open, const char *instruction_set);
#endif

#endif
