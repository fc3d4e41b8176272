# shellcheck shell=bash disable=SC2034
# What the scripts that build and check the native files share. It also runs under macOS's old bash.
repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$repository/Directory.Build.props")
downloads=$repository/artifacts/downloads

fail() {
  echo "$1" >&2
  exit 1
}

step() { echo "== $1 (at ${SECONDS}s)"; }

# needs COMMAND=PACKAGE...: stops unless each command is there, and names the Debian packages that are missing.
needs() {
  local each missing=
  for each in "$@"; do
    command -v "${each%=*}" >/dev/null || missing="$missing ${each#*=}"
  done
  [ -z "$missing" ] || fail "Some programs are missing. On Debian 12: apt-get install$missing"
}

# from_conda_forge NAME ARGUMENT...: installs packages into $downloads/NAME, unless that is done already.
from_conda_forge() {
  local prefix=$downloads/$1 client log
  shift
  [ ! -f "$prefix/.complete" ] || return 0
  client=$(command -v micromamba mamba conda | head -1) || true
  [ -n "$client" ] || fail "Install micromamba, mamba or conda, to fetch from conda-forge: $*"
  rm -rf "$prefix"
  log=$("$client" create --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" 2>&1) || fail "$log"
  touch "$prefix/.complete"
}

# The wheel's platform tag. Each holds what the toolchain of that system links against.
wheel_tag() {
  case $1 in
    linux-x64) echo manylinux_2_28_x86_64 ;;
    linux-arm64) echo manylinux_2_28_aarch64 ;;
    win-x64) echo win_amd64 ;;
    osx-arm64) echo macosx_12_0_arm64 ;;
    *) fail "There is no platform '$1'. They are linux-x64, linux-arm64, win-x64 and osx-arm64." ;;
  esac
}

# glibc_sysroot ARCHITECTURE: fetches the headers and libraries of RHEL 8's glibc, and prints where they are.
glibc_sysroot() {
  local subdir=linux-${1#x86_}
  from_conda_forge "glibc-$1" --no-deps "sysroot_$subdir=2.28" "kernel-headers_$subdir=4.18" &&
    echo "$downloads/glibc-$1/$1-conda-linux-gnu/sysroot"
}

# This machine's runtime identifier, such as linux-x64. The R package's configure, which stands alone, does the same.
this_platform() { uname -sm | sed 's/Linux /linux-/; s/Darwin /osx-/; s/x86_64/x64/; s/aarch64/arm64/'; }

# unpack_tool DIR RID PYTHON: unpacks the tool's archive into the current folder.
unpack_tool() {
  if [ "$2" = win-x64 ]; then
    "$3" -m zipfile --extract "$1/polyserial-$version-$2.zip" .
  else
    tar -xzf "$1/polyserial-$version-$2.tar.gz"
  fi
}

# native_aot PROJECT RID SET ARGUMENT...: builds a target of src/Aot.props. All builds share the libraries' IL, and keep
# their objects. It sets $object to the path of the outputs, without their endings.
native_aot() {
  dotnet msbuild "$repository/src/Polyserial.$1" -restore -nologo -verbosity:quiet -nodeReuse:false \
    -p:UseSharedCompilation="${UseSharedCompilation:-false}" -p:RunAnalyzers=false \
    -p:ArtifactsPath="$repository/artifacts/native" \
    -p:Configuration=Release -p:RuntimeIdentifier="$2" -p:InstructionSet="$3" "${@:4}"
  object=$repository/artifacts/native/objects/$2/$3/Polyserial.$1
}

# The instruction sets that a platform has engines for. POLYSERIAL_BUILD_SETS names fewer of x86-64's.
engine_sets() {
  case $1 in
    *-x64) echo "${POLYSERIAL_BUILD_SETS:-baseline x86-64-v3 x86-64-v4}" ;;
    *) echo baseline ;;
  esac
}

# Sets DOTNET_TOOL to this checkout's .NET tool, unless it names one already.
build_dotnet_tool() {
  if [ -z "${DOTNET_TOOL:-}" ]; then
    dotnet build "$repository/src/Polyserial.Cli" --configuration Release --nologo --verbosity quiet \
      -p:RunAnalyzers=false
    export DOTNET_TOOL=$repository/src/Polyserial.Cli/bin/Release/net10.0/Polyserial.Cli
  fi
}
