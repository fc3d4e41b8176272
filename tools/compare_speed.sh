#!/usr/bin/env bash
# Times this checkout against a commit, with AVX-512 on and then off. Both tools are precompiled, as installed ones are.
set -euo pipefail
commit=${1:?Usage: tools/compare_speed.sh COMMIT}
cd "$(dirname "$0")/.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

publish() { dotnet publish "$1/src/Polyserial.Cli" -c Release --use-current-runtime -v quiet --nologo -o "$2"; }

git archive --prefix=source/ "$commit" | tar -x -C "$folder"
publish "$folder/source" "$folder/old"
publish . "$folder/new"
dotnet build src/Polyserial.Bench -c Release -v quiet --nologo >/dev/null
# Without AVX-512 the two runs would be the same.
grep -qs avx512f /proc/cpuinfo && settings=(1 0) || settings=(0)
for avx512 in "${settings[@]}"; do
  echo
  DOTNET_EnableAVX512=$avx512 dotnet run -c Release --no-build --project src/Polyserial.Bench -- \
    compare "$folder/old" "$folder/new"
done
