/* A NativeAOT program starts by unpacking megabytes of tables into its zeroed data. Asking for those pages in one call,
 * and not by a fault for each, saves a tenth of the tool's start. A kernel before 5.14 refuses, which does no harm. */
#define _DEFAULT_SOURCE
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { POPULATE_WRITE = 23 };

/* The linker's marks for the ends of this module's initialised data, and of all of it. */
extern char _edata[] __attribute__((visibility("hidden"))), _end[] __attribute__((visibility("hidden")));

__attribute__((constructor)) static void prefault(void) {
    uintptr_t first = (uintptr_t)_edata & -(uintptr_t)sysconf(_SC_PAGESIZE);
    madvise((void *)first, (uintptr_t)_end - first, POPULATE_WRITE);
}
