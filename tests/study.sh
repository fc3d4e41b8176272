#!/usr/bin/env bash
# Runs the code of docs/study.md, and checks that it prints the page's table and draws its figure. The R package must
# be installed where R_LIBS finds it. Usage: tests/study.sh
set -euo pipefail
page=$(realpath "$(dirname "$0")/../docs/study.md")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A fence both opens and closes a block, so they are counted.
blocks() {
  awk -v fence="\`\`\`$1" '/^```/ { open = !open; wanted = open && $0 == fence; next } wanted' "$page"
}

blocks r >study.R
blocks '' >table.txt
Rscript -e 'options(warn = 2); source("study.R", print.eval = TRUE)' >printed.txt
test -s table.txt
head -n "$(wc -l <table.txt)" printed.txt | diff table.txt -
test "$(wc -c <study.png)" -gt 10000
echo "${SECONDS}s: the study's page printed its table and drew its figure."
