#!/usr/bin/env bash
# Writes the R package (polyserial_VERSION.tar.gz) and the Python wheel for this machine into DIR. Each carries the
# compiled engine, and needs no .NET. Building needs the .NET 10 SDK, clang and python3. Usage: bindings/build.sh DIR
set -euo pipefail
source "$(dirname "$0")/../release/common.sh"
[ $# = 1 ] || { echo "Usage: $0 DIR" >&2; exit 2; }
mkdir -p "$1"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$repository/src/Polyserial.Native/build.sh" "$work/inst/engine"
python3 "$repository/bindings/python/backend/wheel_backend.py" "$work/inst/engine" "$1"
"$repository/bindings/pack-r.sh" "$work/inst" "$1/polyserial_$version.tar.gz" "$(this_platform)"
ls "$1"/polyserial[-_]"$version"*
