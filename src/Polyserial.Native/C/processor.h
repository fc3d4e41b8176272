/* Which of the instruction sets that we compile for this processor can run. */
#ifndef POLYSERIAL_PROCESSOR_H
#define POLYSERIAL_PROCESSOR_H

/* Each includes those before it. On x86-64 the baseline, which is NativeAOT's, is x86-64-v2. */
enum instruction_set { SET_NONE, SET_BASELINE, SET_X86_64_V3, SET_X86_64_V4 };

#ifdef __x86_64__
#include <cpuid.h>

static inline int has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

static inline enum instruction_set widest_instruction_set(void) {
    unsigned basic = 0, structured = 0, extended = 0, saved_registers = 0, unused;
    __get_cpuid(1, &unused, &unused, &basic, &unused);
    __get_cpuid_count(7, 0, &unused, &structured, &unused, &unused);
    __get_cpuid(0x80000001, &unused, &unused, &extended, &unused);

    /* Wide registers are of use only where the operating system saves them. */
    const unsigned ymm = 0x06, zmm = 0xE6;
    if (basic & bit_OSXSAVE) {
        __asm__ volatile("xgetbv" : "=a"(saved_registers), "=d"(unused) : "c"(0));
    }

    if (!has_all(basic, bit_SSE4_2 | bit_POPCNT)) {
        return SET_NONE;
    }
    if (!has_all(basic, bit_AVX | bit_FMA | bit_F16C | bit_MOVBE) || !has_all(extended, bit_LZCNT) ||
        !has_all(structured, bit_AVX2 | bit_BMI | bit_BMI2) || !has_all(saved_registers, ymm)) {
        return SET_BASELINE;
    }
    const unsigned avx512 = bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL;
    return has_all(structured, avx512) && has_all(saved_registers, zmm) ? SET_X86_64_V4 : SET_X86_64_V3;
}
#else
static inline enum instruction_set widest_instruction_set(void) { return SET_BASELINE; }
#endif

#endif
