#!/usr/bin/env bash
# Assembles the carried PTX with NVIDIA's ptxas for each generation of cards, prints the registers that each kernel
# takes, and fails where one spills any to memory. PTXAS names an assembler; otherwise conda-forge's is fetched.
set -euo pipefail
source "$(dirname "$0")/../release/common.sh"
if [ -z "${PTXAS:-}" ]; then
  from_conda_forge ptxas --no-deps 'cuda-nvcc-tools=13'
  PTXAS=$downloads/ptxas/bin/ptxas
fi

targets=(sm_75 sm_80 sm_89 sm_90 sm_120)
printf '%-16s' registers "${targets[@]}"
for file in "$repository"/src/Polyserial.Kernels/Gpu/Ptx/*.ptx; do
  printf '\n%-16s' "$(basename "$file" .ptx)"
  for target in "${targets[@]}"; do
    report=$("$PTXAS" --verbose --warning-as-error --gpu-name "$target" "$file" --output-file /dev/null 2>&1) ||
      fail "It does not assemble for $target: $report"
    grep -q ' 0 bytes spill stores, 0 bytes spill loads' <<<"$report" || fail "It spills on $target: $report"
    printf '%-16s' "$(sed -n 's/.*Used \([0-9]*\) registers.*/\1/p' <<<"$report")"
  done
done
echo
