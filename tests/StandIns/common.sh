# shellcheck shell=bash
# What the scripts that run on the stand-in drivers share. It builds the CUDA driver into $work, from the root.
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
  LD_LIBRARY_PATH=$work LD_PRELOAD=$work/wsl.so STAND_IN_LOG=$work/log POCL_CACHE_DIR=$work/pocl "$@"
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
