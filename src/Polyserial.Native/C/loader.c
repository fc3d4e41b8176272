/* libpolyserial: loads the engine that suits the processor, and passes calls on to it. */
#ifdef _WIN32
#define POLYSERIAL_API __declspec(dllexport)
#else
#define POLYSERIAL_API __attribute__((visibility("default")))
#endif

#include "loader.h"
#include "polyserial.h"
#include "processor.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#if defined(_WIN32)
#define ENGINE_PATH "%s\\engine-%s.dll"
#elif defined(__APPLE__)
#define ENGINE_PATH "%s/engine-%s.dylib"
#else
#define ENGINE_PATH "%s/engine-%s.so"
#endif

typedef polyserial_job *(*engine_starter)(const char *, const polyserial_value *);
typedef const polyserial_value *(*engine_waiter)(polyserial_job *, int32_t);
typedef void (*engine_freer)(polyserial_job *);

static struct {
    engine_starter start;
    engine_waiter wait;
    engine_freer free;
} engine;

static bool is_loaded;
static _Thread_local char failure[2 * PATH_SIZE];

bool fail(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(failure, sizeof failure, format, values);
    va_end(values);
    return false;
}

void forget_engine(void) { is_loaded = false; }

/* Finds the widest engine that was built and that the processor can run, or the one that the environment names. */
static bool choose(const char **instruction_set, char path[PATH_SIZE]) {
    static const char *const names[] = {
        [SET_BASELINE] = "baseline", [SET_X86_64_V3] = "x86-64-v3", [SET_X86_64_V4] = "x86-64-v4"};
    enum instruction_set widest = widest_instruction_set();
    if (widest == SET_NONE) {
        return fail("This processor lacks SSE4.2, which the engine needs. Use a newer machine or, in a virtual one, "
                    "pass the host's processor through.");
    }

    const char *wanted = setting("POLYSERIAL_INSTRUCTION_SET");
    bool is_named = wanted && *wanted;
    for (enum instruction_set set = widest; set != SET_NONE; set--) {
        snprintf(path, PATH_SIZE, ENGINE_PATH, engine_folder(), names[set]);
        if ((!is_named || strcmp(wanted, names[set]) == 0) && file_exists(path)) {
            *instruction_set = names[set];
            return true;
        }
    }
    if (is_named) {
        return fail("POLYSERIAL_INSTRUCTION_SET is %s, which was not built or which this processor cannot run. "
                    "Unset it.", wanted);
    }
    return fail("%s holds no engine that this processor can run. Install the package again.", engine_folder());
}

static bool load(void) {
    const char *instruction_set;
    char path[PATH_SIZE];
    void *library = choose(&instruction_set, path) ? open_engine(path) : NULL;
    if (!library) {
        return false;
    }

    engine_opener open = (engine_opener)find_function(library, "engine_open");
    engine.start = (engine_starter)find_function(library, "engine_start");
    engine.wait = (engine_waiter)find_function(library, "engine_wait");
    engine.free = (engine_freer)find_function(library, "engine_free");
    int32_t version = 0;
    if (open && !start_runtime(open, instruction_set, &version)) {
        return false;
    }
    return version == POLYSERIAL_INTERFACE_VERSION ||
           fail("The engine %s is of another version. Restart the session, or install again.", path);
}

int32_t polyserial_interface_version(void) { return POLYSERIAL_INTERFACE_VERSION; }

const char *polyserial_start(const char *operation, const polyserial_value *arguments, polyserial_job **job) {
    lock_loading();
    is_loaded = is_loaded || load();
    bool is_ready = is_loaded;
    unlock_loading();
    if (!is_ready) {
        *job = NULL;
        return failure;
    }

    *job = engine.start(operation, arguments);
    return *job ? NULL : "There is too little memory to start a job.";
}

const polyserial_value *polyserial_wait(polyserial_job *job, int32_t milliseconds) {
    return job ? engine.wait(job, milliseconds) : NULL;
}

void polyserial_free(polyserial_job *job) {
    if (job) {
        engine.free(job);
    }
}
