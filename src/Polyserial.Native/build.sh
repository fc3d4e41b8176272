#!/usr/bin/env bash
# Writes libpolyserial, its header and an engine for each instruction set into DIR, for this machine. It needs the
# .NET 10 SDK and clang. POLYSERIAL_BUILD_SETS names fewer sets, for a quicker build.
# Usage: src/Polyserial.Native/build.sh DIR
set -euo pipefail
source "$(dirname "$0")/../../release/common.sh"
[ $# = 1 ] || fail "Usage: $0 DIR"
rid=$(this_platform)

# The loader is never unloaded, because it alone knows whether this process has started an engine. On macOS its
# thread-local variable sees to that.
case $rid in
  linux-*) library=so loader=(C/linux.c -pthread -ldl "-Wl,-z,nodelete,-soname,libpolyserial.so") ;;
  osx-*) library=dylib loader=(C/macos.c -install_name @rpath/libpolyserial.dylib) ;;
  *) fail "The engine for R and Python builds on Linux and macOS. On Windows, install a package from the release." ;;
esac
if [ "$library" = so ] && ldd /bin/sh | grep -q musl; then
  rid=${rid/linux/linux-musl}
fi
for tool in dotnet clang; do
  command -v $tool >/dev/null || fail "The build needs the .NET 10 SDK and clang, but $tool is not on the path."
done

mkdir -p "$1"
out=$(cd "$1" && pwd)
cd "$repository/src/Polyserial.Native"

for set in $(engine_sets "$rid"); do
  echo "Compiling the engine for $set."
  native_aot Native "$rid" "$set" -target:CompileObject,LinkNative
  cp "$object.$library" "$out/engine-$set.$library"
done

clang -shared -fPIC -fvisibility=hidden -O2 -Wall -Wextra -Werror C/loader.c C/posix.c "${loader[@]}" \
  -o "$out/libpolyserial.$library"
cp C/polyserial.h NOTICE "$out"
