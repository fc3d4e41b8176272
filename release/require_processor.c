/* Runs before the stand-alone tool's own code, which on x86-64 is compiled for AVX2. This file is not. */
#include "processor.h"

#ifdef __x86_64__
#ifdef _WIN32
int _write(int file, const void *bytes, unsigned count);
void _exit(int status);
#define write _write
#else
#include <unistd.h>
#endif

__attribute__((constructor)) static void require_processor(void) {
    static const char message[] =
        "error: This processor lacks AVX2 or an instruction that comes with it, which the stand-alone tool needs.\n"
        "  Use the .NET tool, or the R or Python package, which run on older processors too.\n";
    if (widest_instruction_set() < SET_X86_64_V3) {
        write(2, message, sizeof message - 1);
        _exit(2);
    }
}
#endif
