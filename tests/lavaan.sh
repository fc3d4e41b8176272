#!/usr/bin/env bash
# Runs the code of matrix.md, lavaan.md and tutorial.md, and checks what the pages say of it. It does so on the
# installed lavaan, and on conda-forge's current R with lavaan 0.6-21 and with the latest, which also get the R
# package's tests of models. Needs micromamba or conda, and R with lavaan, psych, GPArotation, haven and jsonlite.
# Usage: tests/lavaan.sh PATH-TO-polyserial R-PACKAGE.tar.gz
set -euo pipefail
tool=$(realpath "$1")
package=$(realpath "$2")
root=$(realpath "$(dirname "$0")/..")
# shellcheck source=release/common.sh
. "$root/release/common.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work"/{bin,library,current}
cd "$work"
ln -s "$tool" bin/polyserial
ln -s "$root/examples" examples
export PATH="$work/bin:$PATH" POLYSERIAL_FIXTURES="$root/tests/Fixtures" LC_ALL=C.UTF-8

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

(
  R CMD INSTALL --no-docs -l library "$package"
  R_LIBS="$work/library${R_LIBS:+:$R_LIBS}" Rscript "$root/tests/lavaan.R"
) >0.log 2>&1 &
jobs=($!)

# lavaan is written in R alone, so the older one needs no environment of its own.
from_conda_forge r-current r-base r-{lavaan,gparotation,haven,jsonlite,mice,psych,semtools,testthat} \
  r-{mnormt,numderiv,pbivnorm,quadprog}
from_conda_forge lavaan-0.6-21 --no-deps r-lavaan=0.6_21
export PATH="$downloads/r-current/bin:$PATH" R_LIBS_USER=none R_LIBS_SITE=none
R_LIBS='' R CMD INSTALL --no-docs -l current "$package"

# check_with PREFIX: the lavaan of that environment comes first.
check_with() {
  [ -d "$1/lib/R/library/lavaan" ] || fail "$1 has no lavaan."
  export R_LIBS="$1/lib/R/library:$work/current"
  Rscript "$root/tests/lavaan.R"
  cd "$root/bindings/r/tests"
  Rscript -e 'testthat::test_check("polyserial", filter = "lavaan|missing", stop_on_warning = TRUE)'
}

for name in lavaan-0.6-21 r-current; do
  check_with "$downloads/$name" >"${#jobs[@]}.log" 2>&1 &
  jobs+=($!)
done
status=0
for index in "${!jobs[@]}"; do
  wait "${jobs[index]}" || status=$?
  cat "$index.log"
done
exit "$status"
