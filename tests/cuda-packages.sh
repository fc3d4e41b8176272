#!/usr/bin/env bash
# Runs a batch and a bootstrap from R and from Python on the stand-in CUDA driver in tests/StandIns, and compares their
# results with simd's. No GPU takes part. Both packages must be installed, where R_LIBS and PYTHON find them.
# Needs the .NET SDK, clang and R's jsonlite.
set -euo pipefail
cd "$(dirname "$0")/.."
source tests/StandIns/common.sh

# call fails|works FAULT MODE
call() {
  local outcome=works
  echo "${SECONDS}s: ${host[*]} $3${2:+, with the fault: $2}"
  STAND_IN_FAULT=$2 stand_in "${host[@]}" "$3" >"$work/out" 2>"$work/err" || outcome=fails
  [ "$outcome" = "$1" ] || fail "it $outcome"
  [ "$outcome" = fails ] || matches simd
}

check_host() {
  host=("$@")
  "${host[@]}" simd >"$work/simd.json" 2>"$work/err" || fail "it fails on simd"

  call works "" gpu
  has log SortRows Redraw
  has_one_context
  if grep -q . "$work/err"; then fail "it warns"; fi

  call works "" fork
  has err "A forked process cannot use a GPU"
  call works "$short_memory" auto
  has err "could not allocate memory.*CUDA_ERROR_OUT_OF_MEMORY.*Going on with simd"
  call works "$lost_device" auto
  has err "CUDA_ERROR_LAUNCH_FAILED.*Going on with simd"
  call fails "$lost_device" gpu
  has err "Error.*CUDA_ERROR_LAUNCH_FAILED.*Run again with the simd or auto back end"
  call fails compiler gpu
  has err "Error.*CUDA_ERROR_INVALID_PTX.*the stand-in compiler refuses this"
  call fails "init 803" gpu
  has err "Error.*CUDA error 803"
}

check_host Rscript tests/StandIns/hosts.R
check_host "${PYTHON:-/usr/bin/python3}" tests/StandIns/hosts.py
echo "${SECONDS}s: R and Python gave simd's results on the stand-in driver, or the fault's own message."
