/* On Linux an engine also runs in a forked process, and under a cluster's limits on memory. */
#define _GNU_SOURCE
#include "loader.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define HEAP_RANGE "DOTNET_GCRegionRange"
#define YOUNG_SIZE "DOTNET_GCgen0size"
#define YOUNG_MEGABYTES 64
#define LEAST_MEGABYTES 128
#define MOST_MEGABYTES (256 << 10)

/* A fork keeps the engine's memory but not its threads, so its collector would wait for them or walk their reused
 * stacks. The child therefore needs an engine of its own, and dlopen gives one only for another file. */
static void *open_copy(const char *path) {
    int source = open(path, O_RDONLY | O_CLOEXEC), copy = memfd_create("polyserial", MFD_CLOEXEC);
    ssize_t sent;
    do {
        sent = source < 0 || copy < 0 ? -1 : sendfile(copy, source, NULL, 1 << 30);
    } while (sent > 0);

    void *library = NULL;
    if (sent == 0) {
        char name[64];
        snprintf(name, sizeof name, "/proc/%d/fd/%d", (int)getpid(), copy);
        library = open_library(name, path);
    } else {
        fail("The engine %s could not be copied for this forked process: %s.", path, strerror(errno));
    }
    close(source);
    close(copy);
    return library;
}

void *open_engine(const char *path) {
    static bool has_used_file;
    bool needs_copy = has_used_file;
    has_used_file = true;
    return needs_copy ? open_copy(path) : open_library(path, path);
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
           fail("The limit on memory leaves too little for the engine. Raise it (ulimit -%c).",
                of_space < of_data ? 'v' : 'd');
}

bool start_runtime(engine_opener open, const char *instruction_set, int32_t *version) {
    bool has_set_range, has_set_young = false;
    if (!fit_address_space(&has_set_range, &has_set_young)) {
        return false;
    }

    *version = call_first(open, instruction_set);
    if (has_set_range) {
        unsetenv(HEAP_RANGE);
    }
    if (has_set_young) {
        unsetenv(YOUNG_SIZE);
    }
    return true;
}
