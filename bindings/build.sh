#!/usr/bin/env bash
# Writes the R package (polyserial_VERSION.tar.gz) and the Python wheel into DIR. Each carries the compiled engine, and
# needs no .NET. Building needs the .NET 10 SDK, clang and python3. Usage: bindings/build.sh DIR
set -euo pipefail
[ $# = 1 ] || { echo "Usage: $0 DIR" >&2; exit 2; }
mkdir -p "$1"
out=$(realpath "$1")
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' ../Directory.Build.props)

package=$work/polyserial
mkdir -p "$package/src"
../src/Polyserial.Native/build.sh "$package/inst/engine"
python3 python/backend/wheel_backend.py "$package/inst/engine" "$out"

# This is all that `R CMD build` would do, so a machine without R can build both packages.
cp -r r/{LICENSE,NAMESPACE,R,configure,man,tests} "$package"
cp r/src/{Makevars,glue.c} "$package/src"
{
  sed "s/^Version: .*/Version: $version/" r/DESCRIPTION
  echo "NeedsCompilation: yes"
  echo "Packaged: $(date -u '+%F %T UTC'); bindings/build.sh"
} >"$package/DESCRIPTION"
(cd "$package" && find inst -name '*.so' | sort >BinaryFiles)
tar -C "$work" --owner=0 --group=0 -czf "$out/polyserial_$version.tar.gz" polyserial
ls "$out"/polyserial[-_]"$version"*
