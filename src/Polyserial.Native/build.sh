#!/usr/bin/env bash
# Writes libpolyserial.so, its header and an engine for each instruction set into DIR. It needs the .NET 10 SDK and
# clang. POLYSERIAL_BUILD_SETS names fewer sets, for a quicker build. Usage: src/Polyserial.Native/build.sh DIR
set -euo pipefail
fail() { echo "$1" >&2; exit 1; }
[ $# = 1 ] || fail "Usage: $0 DIR"
[ "$(uname -s)" = Linux ] || fail "The engine for R and Python builds only on Linux. On Windows, use WSL."
for tool in dotnet clang; do
  command -v $tool >/dev/null || fail "The build needs the .NET 10 SDK and clang, but $tool is not on the path."
done

mkdir -p "$1"
out=$(realpath "$1")
cd "$(dirname "$0")"
work=$(realpath ../..)/artifacts/native
[ "$(uname -m)" = x86_64 ] && sets="baseline x86-64-v3 x86-64-v4" || sets=baseline

for set in ${POLYSERIAL_BUILD_SETS:-$sets}; do
  echo "Compiling the engine for $set."
  dotnet publish --use-current-runtime --nologo --verbosity quiet --disable-build-servers \
    --artifacts-path "$work" --output "$work/$set" -p:InstructionSet="$set" -p:RunAnalyzers=false
  cp "$work/$set/Polyserial.Native.so" "$out/engine-$set.so"
done

# It is never unloaded, because it alone knows whether this process has started an engine.
clang -shared -fPIC -O2 -Wall -Wextra -Werror -pthread -Wl,-z,nodelete,-soname,libpolyserial.so \
  C/loader.c -ldl -o "$out/libpolyserial.so"
cp C/polyserial.h NOTICE "$out"
