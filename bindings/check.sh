#!/usr/bin/env bash
# Builds both packages, here and from a fresh clone's URL, and checks them as a user has them: installed outside the
# checkout, with no .NET on the path. PYTHON names an interpreter that has numpy, pandas, pytest, flake8 and mypy.
# PARITY_TOOL names a tool to compare the packages with, which spares building one.
set -euo pipefail
source "$(dirname "$0")/../release/common.sh"
python=${PYTHON:-/usr/bin/python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
clone=$work/clone
export POLYSERIAL_FIXTURES=$clone/tests/Fixtures LC_ALL=C.UTF-8 PIP_NO_INDEX=1 PIP_QUIET=1

# R would ask CRAN for its index. An empty repository keeps the checks off the network.
mkdir -p "$work/cran/src/contrib"
touch "$work/cran/src/contrib/PACKAGES"
export R_PROFILE_USER=$work/profile.R
echo "options(repos = c(CRAN = 'file://$work/cran'))" >"$R_PROFILE_USER"

# Prints the code blocks of one language in a Markdown file.
snippets() { awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside { print } $0 == fence { inside = 1 }' "$2"; }

step "Build"
git clone --quiet "$repository" "$clone"
"$repository/bindings/build.sh" "$work/built"
mkdir "$work"/{user,r-built,r-git,path}
cp -r "$clone/examples" "$work/user"
cd "$work/user"
for environment in built git; do
  "$python" -m venv --system-site-packages --without-pip "$work/python-$environment"
done

step "Install from a git URL"
POLYSERIAL_BUILD_SETS=baseline R_LIBS=$work/r-git \
  Rscript -e "remotes::install_git('file://$clone', subdir = 'bindings/r', build = FALSE, quiet = TRUE)"
POLYSERIAL_BUILD_SETS=baseline \
  "$work/python-git/bin/python" -m pip install "git+file://$clone#subdirectory=bindings/python"

step "Batches and bootstraps on the stand-in driver"
R_LIBS=$work/r-git PYTHON=$work/python-git/bin/python "$repository/tests/cuda-packages.sh"

step "The current Python, numpy and pandas, and Arrow's libraries"
from_conda_forge python-current python numpy pandas polars pyarrow python-duckdb pytest
current=$downloads/python-current/bin/python
"$python" -m zipfile --extract "$work"/built/polyserial-*.whl "$work/current"
(cd "$clone/bindings/python" && PYTHONPATH=$work/current "$current" -m pytest --quiet | tee "$work/current.log")
if grep -q skipped "$work/current.log"; then exit 1; fi

step "The tool, R, pandas, polars and pyarrow read every table of the fixtures alike"
[ -n "${PARITY_TOOL:-}" ] || build_dotnet_tool
R_LIBS=$work/r-git PYTHONPATH=$work/current "$current" "$clone/tests/parity.py" "${PARITY_TOOL:-$DOTNET_TOOL}"

step "Install what was built, with no .NET on the path"
find /usr/bin/ -maxdepth 1 ! -type d ! -name 'dotnet*' -exec ln -s -t "$work/path" {} +
export PATH=$work/python-built/bin:$work/path R_LIBS=$work/r-built
unset DOTNET_ROOT
R CMD INSTALL "$work"/built/polyserial_*.tar.gz
python -m pip install "$work"/built/polyserial-*.whl

# The checkout's DESCRIPTION has a version of its own, which must be the engine's.
R_LIBS=$work/r-git Rscript -e 'stopifnot(polyserial::polyserial_about()[["version"]] == packageVersion("polyserial"))'
"$work/python-git/bin/python" -c 'import polyserial; assert polyserial.about().instruction_set == "baseline"'

step "R CMD check"
R CMD check --no-manual "$work"/built/polyserial_*.tar.gz || { cat polyserial.Rcheck/tests/*.fail; exit 1; }
if grep -E '^Status:.*(ERROR|WARNING)' polyserial.Rcheck/00check.log; then exit 1; fi
grep -E 'FAIL 0 \| WARN 0 \| SKIP 0' polyserial.Rcheck/tests/testthat.Rout

step "lintr, flake8, mypy and pytest"
(cd "$clone/bindings/r" && Rscript -e 'lints <- lintr::lint_package(); print(lints); quit(status = length(lints) > 0)')
(cd "$clone/bindings/python" && python -m flake8 && python -m mypy --strict && python -m pytest --quiet)

step "The pages' code"
for page in README.md docs/r-and-python.md; do
  snippets r "$clone/$page" >page.R
  Rscript page.R | grep -- '-0\.4276'
  snippets python "$clone/$page" >page.py
  python page.py | grep -- '-0\.4276'
done
"$clone/tests/study.sh"
snippets c "$clone/docs/c-interface.md" >page.c
engine=$work/r-built/polyserial/engine
clang -Wall -Werror page.c -I"$engine" -L"$engine" -Wl,-rpath,"$engine" -lpolyserial -o page
./page | grep '^rho = 0\.'

step "The R and Python packages work outside the checkout"
