# shellcheck shell=bash disable=SC2154
# What the scripts that run on the stand-in drivers share. It builds the CUDA driver into $work. They source it from the
# root.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "FAILED: $1" >&2
  tail -n 30 "$work/out" "$work/err" >&2
  exit 1
}

compile() { clang -shared -fPIC -O1 -Wall -Wextra -Werror "$@"; }

touch "$work/out"
dotnet build tests/StandIns -c Release -p:RunAnalyzers=false --artifacts-path "$work/build" -o "$work/driver" \
  -v quiet --nologo >"$work/err" || fail "the stand-in driver does not build"
hostfxr=$(find "$(dirname "$(realpath "$(command -v dotnet)")")/host/fxr" -name libhostfxr.so | sort -V | tail -1)
compile tests/StandIns/cuda.c -o "$work/libcuda.so.1" -pthread -ldl \
  -DHOSTFXR="\"$hostfxr\"" -DDRIVER="\"$work/driver/Polyserial.StandIns\""
compile tests/StandIns/wsl.c -o "$work/wsl.so"

# stand_in COMMAND...: runs it on a machine that looks like WSL2 with two CUDA cards.
stand_in() {
  : >"$work/log"
  LD_LIBRARY_PATH=$work${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} LD_PRELOAD=$work/wsl.so \
    STAND_IN_LOG=$work/log POCL_CACHE_DIR=$work/pocl "$@"
}

# has out|err|log|reports PATTERN...
has() {
  local file=$1 pattern
  shift
  for pattern; do
    tr -s ' \n' ' ' <"$work/$file" | grep -qE -- "$pattern" || fail "$file lacks: $pattern"
  done
}

has_one_context() { [ "$(grep -c 'context on card 0' "$work/log")" = 1 ] || fail "the card was not opened just once"; }

matches() { python3 tests/StandIns/compare.py "$work/$1.json" "$work/out" || fail "it differs from simd"; }

# run EXIT-CODE FAULT ARGUMENT...: runs $tool.
run() {
  local expected=$1 fault=$2 code=0
  shift 2
  echo "${SECONDS}s: polyserial ${*//$work\//}${fault:+, with the fault: $fault}"
  STAND_IN_FAULT=$fault stand_in "$tool" "$@" --threads 2 --format json >"$work/out" 2>"$work/err" || code=$?
  [ "$code" = "$expected" ] || fail "the exit code is $code, not $expected"
  if grep -q '^ *at \|Exception' "$work/err"; then fail "an exception shows"; fi
}

kernels=(src/Polyserial.Kernels/Gpu/Ptx/*.ptx)
kernels=("${kernels[@]##*/}")
kernels=("${kernels[@]/%.ptx/ on}")
simulate=(simulate main --reps 18)
bootstrap=(bootstrap examples/survey.csv --x stress --y sleep --alpha "0,0.5" --resamples 400 --seed 3)

# The self-check needs less memory than this, and fewer threads, so the device fails in mid-job.
short_memory="memory 2500000"
lost_device="lost 5000"

# check_commands DEVICE REFUSED SHORT LOST: $tool gives simd's results, and survives each fault. The last three are the
# driver's words for them.
check_commands() {
  local device=$1 refused=$2 short=$3 lost=$4
  "$tool" "${simulate[@]}" --out "$work/simd" --backend simd --format json >"$work/simulate.json" 2>"$work/err"
  "$tool" "${bootstrap[@]}" --backend simd --format json >"$work/bootstrap.json" 2>"$work/err"

  run 0 "" "${simulate[@]}" --out "$work/whole" --repetitions-out "$work/fits.csv" --backend gpu --device "$device"
  matches simulate
  # Of the 1,080 fits, a device hands the odd sample back to the host.
  [ "$(grep -cw gpu "$work/fits.csv")" -ge 1050 ] || fail "the device kept too few fits"
  run 0 "" "${bootstrap[@]}" --backend gpu --device "$device"
  matches bootstrap
  has log Redraw

  run 1 compiler verify --device "$device"
  has err "$refused" "the stand-in compiler refuses this"
  run 0 "$short_memory" "${bootstrap[@]}" --device "$device"
  matches bootstrap
  has err "could not allocate memory.*$short.*Going on with simd"
  run 0 "$lost_device" "${simulate[@]}" --out "$work/replaced" --device "$device"
  matches simulate
  has err "$lost.*Going on with simd"
  run 2 "$lost_device" "${bootstrap[@]}" --backend gpu --device "$device"
  has err "$lost.*Run again with the simd or auto back end"
}

# verifies DEVICE [FAULT]
verifies() {
  run 0 "${2:-}" verify --device "$1"
  has out "\"device\": \"$1\"[^}]*\"passed\": true"
  has log "${kernels[@]}"
}
