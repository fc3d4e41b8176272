#!/usr/bin/env bash
# Builds the release on Linux: for each platform the stand-alone tool, the wheel and the R package, and then their
# checksums. POLYSERIAL_BUILD_SETS names fewer x86-64 engines, for a quicker build that is not fit for release.
# Usage: release/build.sh DIR [linux-x64|linux-arm64|win-x64|osx-arm64]...
set -euo pipefail
shopt -s inherit_errexit
source "$(dirname "$0")/common.sh"
[ $# -gt 0 ] || fail "Usage: $0 DIR [linux-x64|linux-arm64|win-x64|osx-arm64]..."
[ "$(uname -s)" = Linux ] || fail "The release is built on Linux, for every platform."
command -v dotnet >/dev/null || fail "The build needs the .NET 10 SDK, but dotnet is not on the path."
needs clang=clang python3=python3 R=r-base-core

mkdir -p "$1"
out=$(realpath "$1")
shift
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64 osx-arm64
cd "$repository"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
c_sources=src/Polyserial.Native/C
c_flags=(-O2 -Wall -Wextra -Werror -I"$c_sources")
r_headers=$(Rscript -e 'cat(R.home("include"))')

# Each system's toolchain.sh checks for its programs, sets $library and $program to the endings of those files, and
# defines link_engine OBJECT FILE, link_tool OBJECT FILE, build_loader DIR and build_r_glue ENGINE_DIR INST_DIR.
use_toolchain() {
  case $rid in
    linux-*) source release/linux/toolchain.sh ;;
    win-*) source release/windows/toolchain.sh ;;
    osx-*) source release/macos/toolchain.sh ;;
  esac
}

# compile PROJECT SET: sets $object, and $runtime to the libraries that it needs.
compile() {
  step "$rid: Polyserial.$1 for $2"
  native_aot "$1" "$rid" "$2" -target:CompileObject -p:LinksElsewhere=true
  mapfile -t runtime <"$object.libraries"
}

build_packages() {
  local set engine=$work/$rid/inst/engine
  mkdir -p "$engine"
  for set in $(engine_sets "$rid"); do
    compile Native "$set"
    link_engine "$object" "$engine/engine-$set$library"
  done
  build_loader "$engine"
  cp "$c_sources/polyserial.h" src/Polyserial.Native/NOTICE "$engine"
  cp /usr/share/common-licenses/Apache-2.0 "$engine/LICENSE-Apache-2.0"
  python3 bindings/python/backend/wheel_backend.py "$engine" "$out" "$(wheel_tag "$rid")"
  build_r_glue "$engine" "$work/$rid/inst"
  bindings/pack-r.sh "$work/$rid/inst" "$out/polyserial_${version}_$rid.tar.gz" "$rid"
}

build_tool() {
  local name=polyserial-$version-$rid set=baseline
  [[ $rid != *-x64 ]] || set=x86-64-v3
  mkdir "$work/$name"
  compile Cli "$set"
  link_tool "$object" "$work/$name/polyserial$program"
  xargs -a "$object.companions" -d '\n' install -t "$work/$name"
  cp -r LICENSE README.md CHANGELOG.md docs examples release/NOTICE "$work/$name"
  cp /usr/share/common-licenses/Apache-2.0 "$work/$name/LICENSE-Apache-2.0"
  if [ "$rid" = win-x64 ]; then
    python3 -m zipfile --create "$out/$name.zip" "$work/$name"
  else
    tar -C "$work" --owner=0 --group=0 --mode=go=rX -czf "$out/$name.tar.gz" "$name"
  fi
}

# Whatever is missing is named before the minutes of compiling.
for rid in "$@"; do
  wheel_tag "$rid" >/dev/null
  use_toolchain
done
for rid in "$@"; do
  use_toolchain
  build_packages
  build_tool
done
cd "$out"
sha256sum polyserial[-_]"$version"[-_]* | tee SHA256SUMS
