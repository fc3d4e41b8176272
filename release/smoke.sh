#!/usr/bin/env bash
# Installs the release's tool, wheel and R package for this machine into a scratch folder, and tries each. It needs R,
# and a Python (PYTHON, or python3) with pip and numpy. Usage: release/smoke.sh DIR RID
set -euo pipefail
source "$(dirname "$0")/common.sh"
[ $# = 2 ] || fail "Usage: $0 DIR RID"
python=${PYTHON:-python3}
release=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'cd /; rm -rf "$work"' EXIT

# Paths are relative from here on, which a Windows program and its bash read alike.
cp "$repository"/tests/release/smoke.* "$repository"/tests/Fixtures/Input/Exports/unused-float16.parquet "$work"
cp "$release/polyserial_${version}_$2.tar.gz" "$work/polyserial_$version.tar.gz"
cp "$release"/*-"$(wheel_tag "$2")".whl "$work"
cd "$work"
unpack_tool "$release" "$2" "$python"
tool=polyserial-$version-$2/polyserial
examples=polyserial-$version-$2/examples

"$tool" fit "$examples/survey.csv" --x stress --y sleep --report fit.html | grep -E 'rho.*-0\.42759'
"$tool" fit unused-float16.parquet --x x --y y | grep -E 'rho.*0\.51782'
"$tool" matrix "$examples/questionnaire.csv" >/dev/null
"$tool" simulate main --reps 20 --out sweep >/dev/null
test -s sweep/summary.csv
"$tool" verify

"$python" -m pip install --quiet --no-index --no-deps --target python ./*.whl
PYTHONPATH=python "$python" smoke.py "$examples/survey.csv"

mkdir r
Rscript -e "install.packages('polyserial_$version.tar.gz', 'r', repos = NULL, type = 'source', quiet = TRUE)"
R_LIBS=r Rscript smoke.R "$examples/survey.csv"
