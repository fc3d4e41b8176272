/* libpolyserial.so: loads the engine that suits the processor, and passes calls on to it. */
#define _GNU_SOURCE
#include "polyserial.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <unistd.h>

static struct {
    int32_t (*open)(const char *instruction_set, int32_t is_forked);
    polyserial_job *(*start)(const char *, const polyserial_value *);
    const polyserial_value *(*wait)(polyserial_job *, int32_t);
    void (*free)(polyserial_job *);
} engine;

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;
static bool is_loaded, is_forked, has_used_file;
static char folder[PATH_MAX];
static _Thread_local char failure[2 * PATH_MAX];

#define HEAP_RANGE "DOTNET_GCRegionRange"
#define YOUNG_SIZE "DOTNET_GCgen0size"
#define YOUNG_MEGABYTES 64
#define LEAST_MEGABYTES 128
#define MOST_MEGABYTES (256 << 10)
#define FAIL(...) (snprintf(failure, sizeof failure, __VA_ARGS__), false)

static void after_fork(void) {
    loading = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    is_loaded = false;
    is_forked = true;
}

__attribute__((constructor)) static void on_load(void) {
    Dl_info self;
    if (dladdr(folder, &self) && realpath(self.dli_fname, folder)) {
        *strrchr(folder, '/') = '\0';
    }
    pthread_atfork(NULL, NULL, after_fork);
}

/* Finds the widest engine that was built and that the processor can run, or the one that the environment names. */
static bool choose(const char **instruction_set, char *path, size_t size) {
#ifdef __x86_64__
#define HAS __builtin_cpu_supports
    bool v3 = HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2");
    bool v4 = v3 && HAS("avx512f") && HAS("avx512bw") && HAS("avx512cd") && HAS("avx512dq") && HAS("avx512vl");
    const char *usable[] = {v4 ? "x86-64-v4" : NULL, v3 ? "x86-64-v3" : NULL, HAS("sse4.2") ? "baseline" : NULL};
#else
    const char *usable[] = {"baseline"};
#endif
    const char *wanted = getenv("POLYSERIAL_INSTRUCTION_SET");
    bool is_named = wanted && *wanted;
    for (size_t i = 0; i < sizeof usable / sizeof *usable; i++) {
        if (usable[i] && (!is_named || strcmp(wanted, usable[i]) == 0)) {
            snprintf(path, size, "%s/engine-%s.so", folder, usable[i]);
            if (access(path, R_OK) == 0) {
                *instruction_set = usable[i];
                return true;
            }
        }
    }
    return is_named ? FAIL("POLYSERIAL_INSTRUCTION_SET is %s, which was not built or which this processor cannot run. "
                           "Unset it.", wanted)
                    : FAIL("%s holds no engine that this processor can run. Install the package again.", folder);
}

/* A fork keeps the engine's memory but not its threads, so its collector would wait for them or walk their reused
 * stacks. The child therefore needs an engine of its own, and dlopen gives one only for another file. */
static void *open_copy(const char *path) {
    int source = open(path, O_RDONLY | O_CLOEXEC), copy = memfd_create("polyserial", MFD_CLOEXEC);
    ssize_t sent;
    do {
        sent = source < 0 || copy < 0 ? -1 : sendfile(copy, source, NULL, 1 << 30);
    } while (sent > 0);

    char name[64];
    snprintf(name, sizeof name, "/proc/%d/fd/%d", (int)getpid(), copy);
    void *library = sent == 0 ? dlopen(name, RTLD_NOW | RTLD_NODELETE) : NULL;
    close(source);
    close(copy);
    return library;
}

/* The megabytes that a limit leaves, where this line of /proc/self/status tells their use. */
static long long megabytes_left(int resource, const char *format) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return LLONG_MAX;
    }

    long long kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "re");
    if (status) {
        char line[256];
        while (fgets(line, sizeof line, status) && sscanf(line, format, &kilobytes) != 1) {
        }
        fclose(status);
    }
    return (long long)(limit.rlim_cur >> 20) - (kilobytes >> 10);
}

/* Clusters often limit the address space (ulimit -v) or the data (ulimit -d). The runtime would reserve half of the
 * first, and end the process where that much is no longer free, as in a fork. It does not know of the second. This
 * gives it a third of the free address space, and no more than the data may take. */
static bool fit_address_space(bool *has_set_range, bool *has_set_young) {
    long long of_space = megabytes_left(RLIMIT_AS, "VmSize: %lld") / 3;
    long long of_data = megabytes_left(RLIMIT_DATA, "VmData: %lld");
    long long megabytes = of_space < of_data ? of_space : of_data;
    *has_set_range = megabytes < LLONG_MAX / 3 && !getenv(HEAP_RANGE);
    if (!*has_set_range) {
        return true;
    }

    /* The engine's usual young heap would end the process in a small range. */
    char range[24], young[24];
    snprintf(young, sizeof young, "%llx", (unsigned long long)(megabytes / 16) << 20);
    *has_set_young = megabytes >= LEAST_MEGABYTES && megabytes / 16 < YOUNG_MEGABYTES && !getenv(YOUNG_SIZE) &&
                     setenv(YOUNG_SIZE, young, 1) == 0;
    snprintf(range, sizeof range, "%llx", (megabytes < MOST_MEGABYTES ? megabytes : MOST_MEGABYTES) << 20);
    return (megabytes >= LEAST_MEGABYTES && setenv(HEAP_RANGE, range, 1) == 0) ||
           FAIL("The limit on memory leaves too little for the engine. Raise it (ulimit -%c).",
                of_space < of_data ? 'v' : 'd');
}

static bool start_runtime(const char *instruction_set, const char *path) {
    bool has_set_range, has_set_young = false;
    if (!fit_address_space(&has_set_range, &has_set_young)) {
        return false;
    }

    /* The runtime starts with the first call, and would take the host's handler of broken pipes away. */
    struct sigaction on_broken_pipe;
    sigaction(SIGPIPE, NULL, &on_broken_pipe);
    bool matches = engine.open && engine.open(instruction_set, is_forked) == POLYSERIAL_INTERFACE_VERSION;
    sigaction(SIGPIPE, &on_broken_pipe, NULL);
    if (has_set_range) {
        unsetenv(HEAP_RANGE);
    }
    if (has_set_young) {
        unsetenv(YOUNG_SIZE);
    }
    return matches || FAIL("The engine %s is of another version. Restart the session, or install again.", path);
}

static bool load(void) {
    const char *instruction_set;
    char path[PATH_MAX + 32];
    if (!choose(&instruction_set, path, sizeof path)) {
        return false;
    }

    bool needs_copy = has_used_file;
    has_used_file = true;
    void *library = needs_copy ? open_copy(path) : dlopen(path, RTLD_NOW | RTLD_NODELETE);
    if (!library) {
        const char *reason = dlerror();
        return FAIL("The engine %s could not be loaded: %s.", path, reason ? reason : strerror(errno));
    }

    engine.open = dlsym(library, "engine_open");
    engine.start = dlsym(library, "engine_start");
    engine.wait = dlsym(library, "engine_wait");
    engine.free = dlsym(library, "engine_free");
    return start_runtime(instruction_set, path);
}

int32_t polyserial_interface_version(void) { return POLYSERIAL_INTERFACE_VERSION; }

const char *polyserial_start(const char *operation, const polyserial_value *arguments, polyserial_job **job) {
    pthread_mutex_lock(&loading);
    bool is_ready = is_loaded = is_loaded || load();
    pthread_mutex_unlock(&loading);

    *job = is_ready ? engine.start(operation, arguments) : NULL;
    return *job ? NULL : is_ready ? "There is too little memory to start a job." : failure;
}

const polyserial_value *polyserial_wait(polyserial_job *job, int32_t milliseconds) {
    return job ? engine.wait(job, milliseconds) : NULL;
}

void polyserial_free(polyserial_job *job) {
    if (job) {
        engine.free(job);
    }
}
