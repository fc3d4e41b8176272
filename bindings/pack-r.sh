#!/usr/bin/env bash
# Packs the R package around what was compiled for one platform. This is all that `R CMD build` would do, so it needs
# no R. Where INST_DIR has libs/ beside engine/, the glue is compiled already, and installing needs no compiler.
# Usage: bindings/pack-r.sh INST_DIR ARCHIVE RID
set -euo pipefail
source "$(dirname "$0")/../release/common.sh"
[ $# = 3 ] || fail "Usage: $0 INST_DIR ARCHIVE RID"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
package=$work/polyserial
sources=$repository/bindings/r

mkdir "$package"
cp -R "$sources"/{LICENSE,NAMESPACE,R,man,tests} "$package"
cp -R "$1" "$package/inst"
find "$sources/inst" -mindepth 1 -maxdepth 1 ! -name engine -exec cp -R {} "$package/inst" \;
{
  sed "s/^Version: .*/Version: $version/" "$sources/DESCRIPTION"
  echo "Packaged: $(date -u '+%F %T UTC'); bindings/pack-r.sh"
  echo "Config/polyserial/platform: $3"
  if [ "$3" = win-x64 ]; then
    echo "OS_type: windows"
  else
    echo "OS_type: unix"
    cp "$sources/configure" "$package"
  fi
  if [ -d "$1/libs" ]; then
    echo "NeedsCompilation: no"
    # A staged installation inspects libraries with tools that come with the compiler.
    echo "StagedInstall: no"
  else
    echo "NeedsCompilation: yes"
    mkdir "$package/src"
    cp "$sources"/src/{Makevars,glue.c} "$package/src"
  fi
} >"$package/DESCRIPTION"
(cd "$package" && find inst -name '*.so' -o -name '*.dylib' -o -name '*.dll' | sort >BinaryFiles)
chmod -R go=rX "$package"
tar -C "$work" -czf "$2" polyserial
