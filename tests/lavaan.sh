#!/usr/bin/env bash
# Runs the code of matrix.md, lavaan.md and tutorial.md, and checks what the pages say of it. It uses the installed
# lavaan, and then each lavaan_*.tar.gz in ../shared/peers beside the checkout (or in LAVAAN_PEERS), which also gets the
# R package's lavaan tests. Needs R with lavaan, psych, GPArotation, haven, jsonlite and testthat.
# Usage: tests/lavaan.sh PATH-TO-polyserial [R-PACKAGE.tar.gz]. Without the second, the package must be installed.
set -euo pipefail
shopt -s nullglob
tool=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
peers=$(realpath -m "${LAVAAN_PEERS:-$root/../shared/peers}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work"/{bin,library}
[ $# = 1 ] || R CMD INSTALL --no-docs -l "$work/library" "$2"
cd "$work"
ln -s "$tool" bin/polyserial
ln -s "$root/examples" examples
export PATH="$work/bin:$PATH" R_LIBS="$work/library${R_LIBS:+:$R_LIBS}" POLYSERIAL_FIXTURES="$root/tests/Fixtures"
export LC_ALL=C.UTF-8

code_in() {
  awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$root/docs/$2"
}

code_in sh matrix.md | bash -e >/dev/null
grep -q 'The least plausible rows' matrix.html
code_in sh lavaan.md | bash -e
code_in r lavaan.md >recipe.R
code_in r tutorial.md >tutorial.R
cp "$root/tests/Fixtures/Matrix/clean.csv" .
polyserial matrix clean.csv --estimator two-step --statistics --format json >two-step.json

# Compiling a whole lavaan to byte code takes longer than all that is run with it.
check_with() {
  local library
  library=$(mktemp -d -p "$work")
  R CMD INSTALL --no-docs --no-byte-compile -l "$library" "$1"
  export R_LIBS="$library:$R_LIBS" R_ENABLE_JIT=0
  Rscript "$root/tests/lavaan.R"
  cd "$root/bindings/r/tests"
  Rscript -e 'testthat::test_check("polyserial", filter = "lavaan", stop_on_warning = TRUE)'
}

jobs=()
for peer in "$peers"/lavaan_*.tar.gz; do
  check_with "$peer" >"${#jobs[@]}.log" 2>&1 &
  jobs+=($!)
done
status=0
Rscript "$root/tests/lavaan.R" || status=$?
for index in "${!jobs[@]}"; do
  wait "${jobs[index]}" || status=$?
  cat "$index.log"
done
exit "$status"
