// A stand-in libOpenCL.so in front of PoCL or Oclgrind, which ILGPU refuses for lacking the generic address space.
// It poses as Intel's drivers do: a GPU with OpenCL 3.0 that reports OpenCL C 1.2. Every other entry point comes from
// the real loader, which this links to. STAND_IN_FAULT and STAND_IN_LOG are as in Card.cs. The fault "race" makes
// the atomic additions plain ones, and "crash" ends the process that loads this.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

enum { ALLOCATION_FAILURE = -4, OUT_OF_RESOURCES = -5 };

// Every pointer in the kernels is global. There are no work-group functions, which OpenCL 3.0 leaves optional.
static const char prelude[] =
    "#define __generic __global\n"
    "#define atomic_int volatile __global int\n";

static atomic_bool is_lost;

// The number after the fault's name; -1 where that fault is not asked for.
static long fault(const char *kind) {
    const char *asked = getenv("STAND_IN_FAULT");
    return asked && strncmp(asked, kind, strlen(kind)) == 0 ? atol(asked + strlen(kind)) : -1;
}

__attribute__((constructor)) static void on_load(void) {
    if (fault("crash") >= 0) abort();
}

static int give(const void *value, size_t size, size_t room, void *target, size_t *given) {
    if (target) memcpy(target, value, size < room ? size : room);
    if (given) *given = size;
    return 0;
}

#define GIVE_TEXT(text) give(text, sizeof text, room, target, given)
#define GIVE(type, number) give(&(type){number}, sizeof(type), room, target, given)

int clGetDeviceInfo(void *device, unsigned what, size_t room, void *target, size_t *given) {
    switch (what) {
    case 0x1000: return GIVE(long, 4);          // CL_DEVICE_TYPE: a GPU
    case 0x1002: return GIVE(int, 80);          // MAX_COMPUTE_UNITS
    case 0x1004: return GIVE(size_t, 64);       // MAX_WORK_GROUP_SIZE
    case 0x101F: return GIVE(long, 1L << 30);   // GLOBAL_MEM_SIZE
    case 0x102B: return GIVE_TEXT("Stand-in OpenCL card");
    case 0x102F: return GIVE_TEXT("OpenCL 3.0 NEO");
    case 0x1030: return GIVE_TEXT("cl_khr_fp64");
    case 0x103D: return GIVE_TEXT("OpenCL C 1.2 ");
    case 0x1069: return GIVE(int, 1);           // GENERIC_ADDRESS_SPACE_SUPPORT
    default: return REAL(clGetDeviceInfo)(device, what, room, target, given);
    }
}

void *clCreateProgramWithSource(void *context, unsigned count, const char **sources, const size_t *sizes, int *error) {
    char *source = strndup(sources[0], sizes[0]);
    int refuses = fault("compiler") >= 0 && !strstr(source, "ILGPUTestKernel");
    const char *parts[] = {
        prelude,
        fault("race") >= 0 ? "#define atomic_fetch_add(p, x) ((*(p) += (x)) - (x))\n"
                           : "#define atomic_fetch_add atomic_add\n",
        refuses ? "#error the stand-in compiler refuses this\n" : "\n",
        source,
    };
    void *program = REAL(clCreateProgramWithSource)(context, count + 3, parts, NULL, error);
    free(source);
    return program;
}

int clBuildProgram(void *program, unsigned count, void *devices, const char *options, void *notify, void *data) {
    (void)options;
    return REAL(clBuildProgram)(program, count, devices, "-cl-std=CL1.2 -w", notify, data);
}

void *clCreateBuffer(void *context, long flags, size_t size, void *host, int *error) {
    if (fault("memory") >= 0 && (long)size > fault("memory")) {
        *error = ALLOCATION_FAILURE;
        return NULL;
    }
    return REAL(clCreateBuffer)(context, flags, size, host, error);
}

int clGetKernelInfo(void *kernel, unsigned what, size_t room, void *target, size_t *given);

int clEnqueueNDRangeKernel(void *queue, void *kernel, unsigned dimensions, void *offset, long *global, void *local,
                           unsigned waits, void *events, void *event) {
    char name[200];
    FILE *log = getenv("STAND_IN_LOG") ? fopen(getenv("STAND_IN_LOG"), "a") : NULL;
    if (log) {
        clGetKernelInfo(kernel, 0x1190, sizeof name, name, NULL);
        fprintf(log, "%s on OpenCL\n", name);
        fclose(log);
    }
    if (fault("lost") >= 0 && global[0] > fault("lost")) is_lost = 1;
    if (is_lost) return OUT_OF_RESOURCES;
    return REAL(clEnqueueNDRangeKernel)(queue, kernel, dimensions, offset, global, local, waits, events, event);
}

int clFinish(void *queue) {
    int error = REAL(clFinish)(queue);
    return is_lost ? OUT_OF_RESOURCES : error;
}
