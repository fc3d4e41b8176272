/* On macOS an engine needs Foundation, which may crash in a forked process. So none is loaded there. */
#include "loader.h"

#include <stddef.h>

#ifdef __APPLE__
#include <sys/sysctl.h>
#include <unistd.h>

/* A fork from before this library was loaded shows only in that the process has run no program of its own. */
static bool was_forked_earlier(void) {
    int name[] = {CTL_KERN, KERN_PROC, KERN_PROC_PID, getpid()};
    struct kinfo_proc process;
    size_t size = sizeof process;
    return sysctl(name, 4, &process, &size, NULL, 0) == 0 && size == sizeof process &&
           !(process.kp_proc.p_flag & P_EXEC);
}
#else
/* release/check.sh runs the rest of this file on Linux. */
static bool was_forked_earlier(void) { return false; }
#endif

void *open_engine(const char *path) {
    if (is_forked || was_forked_earlier()) {
        fail("On macOS the engine cannot run in a forked process. Call it from the main process, where it uses every "
             "core, or start the workers afresh: parallel::makeCluster() in R, or the start method 'spawn' in Python.");
        return NULL;
    }
    return open_library(path, path);
}

bool start_runtime(engine_opener open, const char *instruction_set, int32_t *version) {
    *version = call_first(open, instruction_set);
    return true;
}
