#!/usr/bin/env bash
# Runs the .NET tool and the back ends' suite on the stand-in OpenCL and CUDA drivers in tests/StandIns. No GPU takes
# part. tests/cuda.sh has CUDA's faults. Usage: tests/gpu.sh PATH-TO-polyserial
# Needs a Release build of the solution, python3, and Debian's clang, oclgrind, pocl-opencl-icd and ocl-icd-libopencl1.
set -euo pipefail
tool=$(realpath "$1")
cd "$(dirname "$0")/.."
source tests/StandIns/common.sh
compile tests/StandIns/opencl.c -o "$work/libOpenCL.so" -Wl,--no-as-needed -l:libOpenCL.so.1

verifies opencl:0
check_commands opencl:0 \
  '-11 .CL_BUILD_PROGRAM_FAILURE' '-4 .CL_MEM_OBJECT_ALLOCATION_FAILURE' '-5 .CL_OUT_OF_RESOURCES'

# An OpenCL driver that crashes is never loaded beside a CUDA card, or for the emulator.
verifies cuda:0 crash
run 0 crash "${bootstrap[@]}" --backend gpu
matches bootstrap
run 0 crash "${bootstrap[@]}" --device emulator
run 134 crash verify --device opencl:0

# OpenCL takes over where CUDA does not start.
run 0 "init 803" "${bootstrap[@]}" --backend gpu
has log "on OpenCL"

echo "${SECONDS}s: the back ends' suite on both runtimes"
suite=tests/Polyserial.Kernels.Tests/bin/Release/net10.0/Polyserial.Kernels.Tests.dll
stand_in dotnet $suite -class '*OnCuda' -class '*OnOpenCl' >"$work/out" 2>"$work/err" || fail "the suite"
has out 'Total: [1-9][0-9]+, Errors: 0, Failed: 0, Skipped: 0'

# under_oclgrind FAULT. It exits with 0 whatever it finds, so its reports are read.
under_oclgrind() {
  echo "${SECONDS}s: every kernel under Oclgrind's race detector${1:+, with the fault: $1}"
  OCL_ICD_VENDORS=$work/vendors OCLGRIND_DATA_RACES=1 OCLGRIND_UNIFORM_WRITES=1 OCLGRIND_LOG=$work/reports \
    STAND_IN_FAULT=$1 stand_in dotnet $suite -class '*OnOpenCl' -method '*every_kernel' >"$work/out" 2>"$work/err"
}

mkdir "$work/vendors"
echo /usr/lib/oclgrind/liboclgrind-rt-icd.so >"$work/vendors/oclgrind.icd"
under_oclgrind "" || fail "the kernels under Oclgrind"
has out 'Total: 1, Errors: 0, Failed: 0, Skipped: 0'
has log "${kernels[@]}"
if [ -s "$work/reports" ]; then fail "Oclgrind reports: $(head -n 20 "$work/reports")"; fi
under_oclgrind race || true
has reports 'data race.*Kernel_Draw'

bench=src/Polyserial.Bench/bin/Release/net10.0/Polyserial.Bench.dll
echo "${SECONDS}s: the model of throughput, on tiny jobs"
dotnet $bench gpu 0.0004 >"$work/out" 2>"$work/err" || fail "the model"
has out "model: .*4090"

echo "${SECONDS}s: the OpenCL C for AMD's gfx90a"
dotnet $bench gpu-registers
echo "${SECONDS}s: every command on the stand-in drivers gave simd's results, or the fault's own message."
