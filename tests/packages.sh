#!/usr/bin/env bash
# Packs the committed tree from a fresh clone, and uses the packages as a user would: it installs the tool outside the
# checkout, and runs the README's C#. Usage: tests/packages.sh [FOLDER-FOR-THE-TOOL]
set -euo pipefail
repository=$(git rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tools=${1:-$work/tools}

# Prints the code blocks of one language in a Markdown file.
snippets() { awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside { print } $0 == fence { inside = 1 }' "$2"; }

git clone --quiet "$repository" "$work/clone"
cd "$work/clone"

# A version of its own, so that no cached package can stand in for these.
version=0.0.0-check.$(date +%s)
dotnet pack --output "$work/feed" -p:Version="$version" -p:RunAnalyzers=false --verbosity quiet
for package in Engine Kernels Messages Cli.any; do
  contents=$(python3 -m zipfile -l "$work/feed/Polyserial.$package.$version.nupkg")
  grep -q '^README.md' <<<"$contents"
  grep -q "Polyserial.${package%.any}.xml" <<<"$contents"
done

dotnet tool install Polyserial.Cli --version "$version" --source "$work/feed" --tool-path "$tools"
export PATH=$tools:$PATH
mkdir "$work/user"
cp -r examples "$work/user"
cd "$work/user"
polyserial fit examples/survey.csv --x stress --y sleep | grep -E 'rho.*-0\.42759'

# Parquet's native library is packed, is not needed for anything else, and is missed in plain words.
parquet=../clone/tests/Fixtures/Input/Exports/unused-float16.parquet
polyserial fit "$parquet" --x x --y y | grep -E 'rho.*0\.51782'
cp -r "$tools" "$work/bare"
find "$work/bare" -name 'ParquetSharpNative.*' -delete
bare=$(find "$work/bare" -name Polyserial.Cli.dll | head -1)
dotnet "$bare" fit examples/survey.csv --x stress --y sleep | grep -E 'rho.*-0\.42759'
{ dotnet "$bare" fit "$parquet" 2>&1 || true; } | grep 'native library'

for page in README.md docs/library.md; do
  dotnet new console --output "$work/program" --force --no-restore >/dev/null
  cd "$work/program"
  sed -i "s|</Project>|<ItemGroup><PackageReference Include=\"Polyserial.Engine\" Version=\"$version\" /></ItemGroup></Project>|" ./*.csproj
  snippets csharp "../clone/$page" >Program.cs
  dotnet run -p:RestoreAdditionalProjectSources="$work/feed" -p:TreatWarningsAsErrors=true | grep -i converged
done
echo "Packages: the tool and the library work outside the checkout."
