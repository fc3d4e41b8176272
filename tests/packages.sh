#!/usr/bin/env bash
# Packs the committed tree from a fresh clone, and uses the packages as a user would: it installs the tool outside the
# checkout, and runs the README's C# and the docs' R and Python. Usage: tests/packages.sh [FOLDER-FOR-THE-TOOL]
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
dotnet pack --output "$work/feed" -p:Version="$version" --verbosity quiet
for package in Engine Kernels Cli.any; do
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
snippets r ../clone/docs/r-and-python.md >snippets.R
Rscript snippets.R | grep -- '-0\.4275'
snippets python ../clone/docs/r-and-python.md >snippets.py
python3 snippets.py | grep -- '-0\.4275'

for page in README.md docs/library.md; do
  dotnet new console --output "$work/program" --force --no-restore >/dev/null
  cd "$work/program"
  sed -i "s|</Project>|<ItemGroup><PackageReference Include=\"Polyserial.Engine\" Version=\"$version\" /></ItemGroup></Project>|" ./*.csproj
  snippets csharp "../clone/$page" >Program.cs
  dotnet run -p:RestoreAdditionalProjectSources="$work/feed" -p:TreatWarningsAsErrors=true | grep -i converged
done
echo "Packages: the tool and the library work outside the checkout."
