#!/usr/bin/env bash
# Runs whole commands through ILGPU's own CUDA and OpenCL runtimes, on the stand-in drivers in tests/StandIns, and
# compares their results with simd's. No GPU takes part. Usage: tests/gpu.sh PATH-TO-polyserial
# Needs a Release build of the solution, python3, and Debian's
# clang, oclgrind, pocl-opencl-icd and ocl-icd-libopencl1.
set -euo pipefail
tool=$(realpath "$1")
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compile() { clang -shared -fPIC -O1 -Wall -Wextra -Werror "$@"; }
compile tests/StandIns/cuda.c -o "$work/libcuda.so.1"
compile tests/StandIns/opencl.c -o "$work/libOpenCL.so" -Wl,--no-as-needed -l:libOpenCL.so.1
compile tests/StandIns/wsl.c -o "$work/wsl.so"
dotnet build tests/StandIns -c Release -o "$work/hook" -v quiet --nologo >"$work/err" || { cat "$work/err"; exit 1; }
echo "Linux version 5.15.0-microsoft-standard-WSL2" >"$work/version"

# Every run looks like WSL2, its CUDA cards are in exclusive-process mode, and its OpenCL driver poses as Intel's.
stand_in() {
  : >"$work/log"
  LD_LIBRARY_PATH=$work LD_PRELOAD=$work/wsl.so STAND_IN_KERNEL_VERSION=$work/version STAND_IN_LOG=$work/log \
    DOTNET_STARTUP_HOOKS=$work/hook/Polyserial.StandIns.dll POCL_CACHE_DIR=$work/pocl "$@"
}

fail() {
  echo "FAILED: $1" >&2
  tail -n 30 "$work/out" "$work/err" >&2
  exit 1
}

# run EXIT-CODE FAULT ARGUMENT...
run() {
  local expected=$1 fault=$2 code=0
  shift 2
  echo "${SECONDS}s: polyserial ${*//$work\//}${fault:+, with the fault: $fault}"
  STAND_IN_FAULT=$fault stand_in "$tool" "$@" --threads 2 --format json >"$work/out" 2>"$work/err" || code=$?
  [ "$code" = "$expected" ] || fail "the exit code is $code, not $expected"
  if grep -q '^ *at \|Exception' "$work/err"; then fail "an exception shows"; fi
}

# has out|err|log|reports PATTERN...
has() {
  local file=$1 pattern
  shift
  for pattern; do
    tr -s ' \n' ' ' <"$work/$file" | grep -qE -- "$pattern" || fail "$file lacks: $pattern"
  done
}

# Its flags say that waits block (4), and do not spin.
has_one_context() {
  [ "$device" != cuda:0 ] || [ "$(grep context "$work/log")" = "context with flags 4" ] || fail "the contexts are wrong"
}

matches() { python3 tests/StandIns/compare.py "$work/$1.json" "$work/out" || fail "it differs from simd"; }

kernels=(
  SumRough SumPrecise Fold Gather Solve TallyRows PlaceRows SurveyRows Draw Redraw TallyDraws PlaceDraws SurveyDraws
)
simulate=(simulate main --reps 18)
bootstrap=(bootstrap examples/survey.csv --x stress --y sleep --alpha "0,0.5" --resamples 400 --seed 3)
"$tool" "${simulate[@]}" --out "$work/simd" --backend simd --format json >"$work/simulate.json" 2>"$work/err"
"$tool" "${bootstrap[@]}" --backend simd --format json >"$work/bootstrap.json" 2>"$work/err"

for device in cuda:0 opencl:0; do
  if [ $device = cuda:0 ]; then
    refused='CUDA_ERROR_INVALID_PTX' short='CUDA_ERROR_OUT_OF_MEMORY' lost='CUDA_ERROR_LAUNCH_FAILED'
  else
    refused='-11 .CL_BUILD_PROGRAM_FAILURE' short='-4 .CL_MEM_OBJECT_ALLOCATION_FAILURE' lost='-5 .CL_OUT_OF_RESOURCES'
  fi

  run 0 "" verify --device $device
  has out "\"device\": \"$device\"[^}]*\"passed\": true"
  has log "${kernels[@]}" ScanTallies
  has_one_context

  run 0 "" "${simulate[@]}" --out "$work/whole-$device" --backend gpu --device $device
  matches simulate
  has out '"backends": \[ "gpu" \]'
  run 0 "" "${bootstrap[@]}" --backend gpu --device $device
  matches bootstrap
  has log Redraw
  has_one_context

  run 1 compiler verify --device $device
  has err "$refused" "the stand-in compiler refuses this"

  # The self-check needs less memory than this, and fewer threads. The device is lost in mid-batch.
  run 0 "memory 2500000" "${bootstrap[@]}" --device $device
  matches bootstrap
  has err "could not allocate memory.*$short.*Going on with simd"
  run 0 "lost 10000" "${simulate[@]}" --out "$work/replaced-$device" --device $device
  matches simulate
  has err "$lost.*Going on with simd"
  run 2 "lost 10000" "${bootstrap[@]}" --backend gpu --device $device
  has err "$lost.*Run again with the simd or auto back end"
done

# The second card goes on when the first is lost.
run 0 "lost 10000" simulate main --reps 35 --out "$work/two" --device cuda:0,cuda:1
has out '"backends": \[ "gpu", "simd" \]'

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
has log "${kernels[@]}" ScanTallies
if [ -s "$work/reports" ]; then fail "Oclgrind reports: $(head -n 20 "$work/reports")"; fi
under_oclgrind race || true
has reports 'data race.*Kernel_Draw'

bench=src/Polyserial.Bench/bin/Release/net10.0/Polyserial.Bench.dll
echo "${SECONDS}s: the benchmark for a GPU's owner, on tiny jobs"
stand_in dotnet $bench gpu 0.0004 >"$work/out" 2>"$work/err" || fail "the benchmark"
has out "model: A100" "measured: cuda:0" "measured: opencl:0"

echo "${SECONDS}s: the OpenCL C for AMD's gfx90a"
dotnet $bench gpu-registers
echo "${SECONDS}s: every command on the stand-in drivers gave simd's results, or the fault's own message."
