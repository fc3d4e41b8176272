/* The loader's needs that Linux and macOS meet alike. */
#define _GNU_SOURCE
#include "loader.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool is_forked;

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static char folder[PATH_SIZE];

static void after_fork(void) {
    loading = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    is_forked = true;
    forget_engine();
}

__attribute__((constructor)) static void on_load(void) {
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) {
        *strrchr(folder, '/') = '\0';
    }
    pthread_atfork(NULL, NULL, after_fork);
}

void lock_loading(void) { pthread_mutex_lock(&loading); }

void unlock_loading(void) { pthread_mutex_unlock(&loading); }

const char *engine_folder(void) { return folder; }

const char *setting(const char *name) { return getenv(name); }

bool file_exists(const char *path) { return access(path, R_OK) == 0; }

void *open_library(const char *file, const char *engine_path) {
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library) {
        fail("The engine %s could not be loaded: %s.", engine_path, dlerror());
    }
    return library;
}

engine_function find_function(void *engine, const char *name) { return (engine_function)dlsym(engine, name); }

int32_t call_first(engine_opener open, const char *instruction_set) {
    /* The runtime would take the host's handler of broken pipes away. */
    struct sigaction on_broken_pipe;
    sigaction(SIGPIPE, NULL, &on_broken_pipe);
    int32_t version = open(instruction_set, is_forked);
    sigaction(SIGPIPE, &on_broken_pipe, NULL);
    return version;
}
