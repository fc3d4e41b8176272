/* The C interface of Polyserial.Accelerated. Link with libpolyserial, and keep the engines beside it.
 *
 * A call is a job: start it with an operation's name and a record of arguments, wait for its result, and free it.
 * Any thread may run jobs, on Linux also after a fork, but a job belongs to the thread and the process that started it.
 * docs/c-interface.md lists the operations. */
#ifndef POLYSERIAL_H
#define POLYSERIAL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The library defines this to export its functions. */
#ifndef POLYSERIAL_API
#define POLYSERIAL_API
#endif

/* It changes when a declaration here does. New operations, arguments and fields of results leave it as it is. */
#define POLYSERIAL_INTERFACE_VERSION 1

enum polyserial_type {
    POLYSERIAL_NONE = 0,   /* No value: an argument takes its default, and a result is not known. */
    POLYSERIAL_DOUBLE = 1, /* double[], in which NaN is missing. */
    POLYSERIAL_INT32 = 2,  /* int32_t[], in which INT32_MIN is missing. */
    POLYSERIAL_INT64 = 3,  /* int64_t[], in which INT64_MIN is missing. */
    POLYSERIAL_TEXT = 4,   /* const char *[] in UTF-8, in which NULL is missing. */
    POLYSERIAL_LIST = 5,   /* polyserial_value[], read by position. */
    POLYSERIAL_RECORD = 6, /* polyserial_value[], read by name. */
    POLYSERIAL_FLAG = 7    /* One int32_t of a result, 0 or 1. An argument gives a flag as a number. */
};

enum polyserial_shape { POLYSERIAL_SCALAR = -1, POLYSERIAL_VECTOR = 0 };

typedef struct polyserial_value {
    const char *name; /* Within a record; otherwise NULL. In a result, it lasts as long as the process. */
    const void *data;
    int64_t length;  /* The number of elements. */
    int32_t type;    /* A polyserial_type. */
    int32_t columns; /* A polyserial_shape, or the number of columns of a matrix, which is stored column by column. */
} polyserial_value;

typedef struct polyserial_job polyserial_job;

/* The POLYSERIAL_INTERFACE_VERSION that the library was built with. */
POLYSERIAL_API int32_t polyserial_interface_version(void);

/* Starts a job. The arguments are borrowed until polyserial_free. The first call loads the engine that suits the
 * processor. It returns NULL; or, where no job could be made, the reason, which lasts until the thread's next call. */
POLYSERIAL_API const char *polyserial_start(const char *operation, const polyserial_value *arguments,
                                            polyserial_job **job);

/* The job's result, a record that lasts until polyserial_free; or NULL if it is not ready within the time. The record
 * of a job that failed has a text `error` and a text `kind`: "input", "memory" or "internal". */
POLYSERIAL_API const polyserial_value *polyserial_wait(polyserial_job *job, int32_t milliseconds);

/* Frees a job and its result. One that is still running is cancelled, and reads its arguments no more. */
POLYSERIAL_API void polyserial_free(polyserial_job *job);

#ifdef __cplusplus
}
#endif

#endif
