#!/usr/bin/env bash
# Runs the shell and R code of docs/matrix.md, checks what the page says of it, and compares two-step with lavCor.
# Needs R with lavaan and jsonlite. Usage: tests/lavaan.sh PATH-TO-polyserial
set -euo pipefail
tool=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir bin
ln -s "$tool" bin/polyserial
ln -s "$root/examples" examples
export PATH="$work/bin:$PATH"

code_in() {
  awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$root/docs/matrix.md"
}

code_in sh > page.sh
code_in r > page.R
bash -e page.sh
grep -q 'The least plausible rows' matrix.html
cp "$root/tests/Fixtures/Matrix/clean.csv" .
polyserial matrix clean.csv --estimator two-step --format csv > two-step.csv
polyserial matrix clean.csv --estimator ml --covariance --format json > ml.json
Rscript -e "source('page.R'); source('$root/tests/lavaan.R')"
echo "The lavaan walk-through holds."
