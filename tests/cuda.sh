#!/usr/bin/env bash
# Runs a tool, meant to be the stand-alone one, on the stand-in CUDA driver in tests/StandIns, and compares its results
# with simd's. No GPU takes part. Usage: tests/cuda.sh PATH-TO-polyserial
# Needs the .NET SDK, python3 and clang.
set -euo pipefail
tool=$(realpath "$1")
cd "$(dirname "$0")/.."
source tests/StandIns/common.sh

verifies cuda:0
has_one_context
check_commands cuda:0 CUDA_ERROR_INVALID_PTX CUDA_ERROR_OUT_OF_MEMORY CUDA_ERROR_LAUNCH_FAILED

# The second card goes on when the first is lost, and takes the place of one that is too old.
run 0 "$lost_device" simulate main --reps 35 --out "$work/two" --device cuda:0,cuda:1
has out '"backends": \[ "gpu", "simd" \]'
has err "cuda:0 could not"
run 0 "capability 5" "${bootstrap[@]}" --backend gpu
matches bootstrap
has log "Redraw on card 1"
run 2 "capability 5" "${bootstrap[@]}" --device cuda:0
has err "compute capability is 5.0.*one of: cuda:1"

run 0 locking "${bootstrap[@]}" --backend gpu
matches bootstrap
has_one_context

run 2 "init 803" "${bootstrap[@]}" --device cuda:0
has err "did not start: the stand-in says SystemDriverMismatch .CUDA error 803, CUDA_ERROR_SYSTEM_DRIVER_MISMATCH"
run 2 "driver 10020" "${bootstrap[@]}" --device cuda:0
has err "for CUDA 10.2. Update it to 11.0"

# auto leaves the driver alone for a short job, and tries it for one of two seconds.
run 0 "" "${bootstrap[@]}"
[ ! -s "$work/log" ] || fail "a short job opened the card"
run 0 "init 803" bootstrap examples/survey.csv --x stress --y sleep --resamples 260000 --alpha "0,0.5"
has err "CUDA error 803.*Going on without it"

run 0 "" benchmark --device cuda:0 --seconds 1
has out '"job": "batch", "backend": "gpu", "device": "cuda:0", "precision": "single", "fits_per_second": [1-9]'
has out '"stage": "SumPrecise", "seconds_per_fit": [0-9.]*[1-9]' '"driver": "CUDA 12.4, compute capability 9.0"'
has_one_context

echo "${SECONDS}s: every command on the stand-in driver gave simd's results, or the fault's own message."
