// A stand-in libcuda.so.1. It only hands each call, by name, to CudaDriver.cs in the same process.

int (*stand_in)(const char *name, const long *arguments);

// No entry point takes more than eleven words. The driver reads only those that the caller passed.
#define ENTRY(name)                                                                                   \
    int name(long a, long b, long c, long d, long e, long f, long g, long h, long i, long j, long k) { \
        const long arguments[] = {a, b, c, d, e, f, g, h, i, j, k};                                   \
        return stand_in(#name, arguments);                                                            \
    }

ENTRY(cuInit)
ENTRY(cuDriverGetVersion)
ENTRY(cuGetErrorString)
ENTRY(cuDeviceGetCount)
ENTRY(cuDeviceGet)
ENTRY(cuDeviceGetName)
ENTRY(cuDeviceGetAttribute)
ENTRY(cuDeviceTotalMem_v2)
ENTRY(cuCtxCreate_v2)
ENTRY(cuCtxDestroy_v2)
ENTRY(cuCtxSetCurrent)
ENTRY(cuCtxGetCacheConfig)
ENTRY(cuCtxGetSharedMemConfig)
ENTRY(cuModuleLoadDataEx)
ENTRY(cuModuleGetFunction)
ENTRY(cuModuleUnload)
ENTRY(cuOccupancyMaxPotentialBlockSize)
ENTRY(cuMemAlloc_v2)
ENTRY(cuMemFree_v2)
ENTRY(cuMemHostRegister_v2)
ENTRY(cuMemHostUnregister)
ENTRY(cuMemcpyAsync)
ENTRY(cuMemsetD8Async)
ENTRY(cuStreamCreate)
ENTRY(cuStreamDestroy_v2)
ENTRY(cuStreamSynchronize)
ENTRY(cuLaunchKernel)
