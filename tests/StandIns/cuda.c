// A stand-in libcuda.so.1. It hands each call, by name, to CudaDriver.cs. For that it starts .NET in the process, or
// joins it, so the stand-alone tool, R and Python can load it too. The compiler is given HOSTFXR, the path of .NET's
// libhostfxr.so, and DRIVER, the path of Polyserial.StandIns without an ending.
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { NOT_INITIALIZED = 3, LOAD_ASSEMBLY_AND_GET_FUNCTION = 5 };

typedef int (*initializer)(const char *configuration, void *parameters, void **host);
typedef int (*getter)(void *host, int kind, void *delegate);
typedef int (*loader)(const char *assembly, const char *type, const char *method, const char *signature, void *reserved,
                      void *function);

static int (*driver)(const char *name, const long *arguments);
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pid_t owner;

static void start(void) {
    const char *unmanaged_callers_only = (const char *)-1;
    void *hostfxr = dlopen(HOSTFXR, RTLD_NOW), *host;
    loader load;
    if (!hostfxr ||
        ((initializer)dlsym(hostfxr, "hostfxr_initialize_for_runtime_config"))(DRIVER ".runtimeconfig.json", NULL,
                                                                               &host) < 0 ||
        ((getter)dlsym(hostfxr, "hostfxr_get_runtime_delegate"))(host, LOAD_ASSEMBLY_AND_GET_FUNCTION, &load) ||
        load(DRIVER ".dll", "Polyserial.StandIns.CudaDriver, Polyserial.StandIns", "Enter", unmanaged_callers_only,
             NULL, &driver)) {
        abort();
    }
    owner = getpid();
}

// No entry point takes more than eleven words, and the driver reads only those that the caller passed. As with
// NVIDIA's, a forked child cannot use what its parent started.
#define ENTRY(name)                                                                                    \
    int name(long a, long b, long c, long d, long e, long f, long g, long h, long i, long j, long k) { \
        const long arguments[] = {a, b, c, d, e, f, g, h, i, j, k};                                    \
        pthread_once(&once, start);                                                                    \
        return getpid() == owner ? driver(#name, arguments) : NOT_INITIALIZED;                         \
    }

ENTRY(cuInit)
ENTRY(cuDriverGetVersion)
ENTRY(cuDeviceGetCount)
ENTRY(cuDeviceGet)
ENTRY(cuDeviceGetName)
ENTRY(cuDeviceGetAttribute)
ENTRY(cuDeviceTotalMem_v2)
ENTRY(cuDevicePrimaryCtxRetain)
ENTRY(cuDevicePrimaryCtxRelease_v2)
ENTRY(cuCtxPushCurrent_v2)
ENTRY(cuCtxPopCurrent_v2)
ENTRY(cuModuleLoadDataEx)
ENTRY(cuModuleGetFunction)
ENTRY(cuModuleUnload)
ENTRY(cuMemGetInfo_v2)
ENTRY(cuMemAlloc_v2)
ENTRY(cuMemFree_v2)
ENTRY(cuMemHostAlloc)
ENTRY(cuMemFreeHost)
ENTRY(cuMemcpyHtoDAsync_v2)
ENTRY(cuMemcpyDtoHAsync_v2)
ENTRY(cuMemsetD8Async)
ENTRY(cuStreamCreate)
ENTRY(cuStreamDestroy_v2)
ENTRY(cuEventCreate)
ENTRY(cuEventRecord)
ENTRY(cuEventSynchronize)
ENTRY(cuEventElapsedTime)
ENTRY(cuEventDestroy_v2)
ENTRY(cuLaunchKernel)
ENTRY(cuGetErrorString)
ENTRY(cuGetErrorName)
