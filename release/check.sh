#!/usr/bin/env bash
# Checks a release, on x86-64 Debian. DIR is what release/build.sh wrote; without it, what the parts need is built.
#   linux-x64    the tool beside the .NET tool, both packages, older processors, and glibc 2.28
#   slurm        the tool's scripts on a private Slurm, for which it must be root
#   wine         the Windows tool, a C caller, and what R would load
#   wine-python  the Windows wheel, in Python for Windows
#   qemu         Linux on ARM: the kernel tests, the tool, both packages, and glibc 2.28
#   macos        what the binaries need and export, since they cannot run here
# DOTNET_TOOL names a .NET tool of the same commit that is built already. Usage: release/check.sh [DIR] [PART...]
set -euo pipefail
shopt -s inherit_errexit
source "$(dirname "$0")/common.sh"
declare -A platform_of=(
  [linux-x64]=linux-x64 [slurm]=linux-x64 [wine]=win-x64 [wine-python]=win-x64 [qemu]=linux-arm64 [macos]=osx-arm64
)
python=${PYTHON:-/usr/bin/python3}
export LC_ALL=C.UTF-8
work=$(mktemp -d)
export WINEPREFIX=$work/wine-prefix WINEDEBUG=-all
trap '[ ! -d "$WINEPREFIX" ] || { wineserver -k; wineserver -w; } || true; rm -rf "$work"' EXIT
trap 'echo "release/check.sh: line $LINENO failed: $BASH_COMMAND" >&2' ERR
set -o errtrace

release=
if [ -d "${1:-}" ]; then
  release=$(realpath "$1")
  shift
fi
[ $# -gt 0 ] || set -- linux-x64 slurm wine wine-python qemu macos
for part in "$@"; do
  [ -v "platform_of[$part]" ] || fail "'$part' is neither a folder nor one of the parts: ${!platform_of[*]}"
done

# expect PATTERN COMMAND...: the command's output, whatever its status, must hold the pattern.
expect() {
  local output
  output=$("${@:2}" 2>&1) || true
  grep -E -- "$1" <<<"$output" || fail "Expected '$1' from '${*:2}', which printed: $output"
}

# Unpacks the platform's three files as a user has them, into a folder whose name is not ASCII.
unpack() {
  mkdir "$work/$part é"
  cd "$work/$part é"
  (cd "$release" && sha256sum --check --quiet SHA256SUMS)
  unpack_tool "$release" "$rid" "$python"
  mv "polyserial-$version-$rid" tool
  local wheel
  wheel=$release/polyserial-$version-py3-none-$(wheel_tag "$rid").whl
  "$python" -m zipfile --extract "$wheel" wheel
  grep -qx "Tag: py3-none-$(wheel_tag "$rid")" wheel/*.dist-info/WHEEL
  zipinfo "$wheel" | awk '/^[-?]/ && $1 !~ /^-rw.r..r../ { print "Not for all to read: " $0; exit 1 }'
  mkdir r
  tar -C r -xzf "$release/polyserial_${version}_$rid.tar.gz"
  test ! -e r/polyserial/src
  engine=$PWD/wheel/polyserial/engine
  awk -F, '$3 ~ /^[0-9.]+$/ && $6 ~ /^[0-9]+$/ { print $3, $6 }' tool/examples/survey.csv >pairs
}

# test_tool COMMAND...: runs tests/release/test_tool.py, and the reference checkers where they lie beside the checkout.
test_tool() {
  local reference=$repository/../shared/reference command=${*@Q}
  build_dotnet_tool
  PLATFORM=$rid STAND_ALONE_TOOL=$command \
    "$python" -m pytest --quiet --tb=short -p no:cacheprovider "$repository/tests/release/test_tool.py"
  if [ -d "$reference" ]; then
    "$python" "$reference/check.py" "$command" "$reference/synthetic"
    "$python" "$reference/check.py" "$command" "$reference/real"
    "$python" "$reference/check_matrix.py" "$command" "$reference/matrix"
  fi
}

# build_caller COMPILER...: compiles tests/release/caller.c against the wheel's library.
build_caller() { "$@" -Wall -Wextra -Werror -I"$engine" "$repository/tests/release/caller.c" -L"$engine" -lpolyserial; }
result='rho=-0\.42759 se=0\.0[3-6][0-9]* without y: input$'

source "$repository/release/linux/check.sh"
source "$repository/release/windows/check.sh"
source "$repository/release/macos/check.sh"

needs zipinfo=unzip pytest-3=python3-pytest
if [ -z "$release" ]; then
  release=$work/release
  for part in "$@"; do echo "${platform_of[$part]}"; done | sort -u | xargs "$repository/release/build.sh" "$release"
fi
for part in "$@"; do
  step "$part"
  rid=${platform_of[$part]}
  unpack
  "check_${part//-/_}"
done
step "Passed: $*"
