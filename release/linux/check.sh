# shellcheck shell=bash disable=SC2154
# The parts linux-x64, slurm and qemu of release/check.sh.
parquet=$repository/tests/Fixtures/Input/Exports/unused-float16.parquet

# What manylinux_2_28 promises: only glibc's own libraries, and no symbol newer than 2.28.
check_glibc_versions() {
  local file newest
  for file in tool/polyserial "$engine"/*.so r/polyserial/inst/{libs,engine}/*.so; do
    newest=$(readelf --version-info "$file" | sed -n 's/.*Name: \(GLIBC_[^ ]*\).*/\1/p' | sort -V | tail -1)
    printf '%s\n' "$newest" GLIBC_2.28 | sort -V -C || fail "$file needs $newest."
    readelf --dynamic "$file" | awk '/NEEDED/ && $5 !~ /^.(lib(c|m|dl|rt|pthread|polyserial)\.so|ld-linux)/ {
      print "Not of glibc: " $5; exit 1 }'
  done
}

# check_on_old_glibc ARCHITECTURE [EMULATOR...]: runs a C caller and the tool on glibc 2.28 itself, and sets $old to the
# command that does so.
check_on_old_glibc() {
  local sysroot
  sysroot=$(glibc_sysroot "$1")
  old=("${@:2}" "$sysroot/lib64/ld-2.28.so" --inhibit-cache --library-path
    "$sysroot/lib64:$PWD/tool:$engine:$downloads/old-libraries/lib")
  build_caller clang --target="$1-linux-gnu" --sysroot="$sysroot" -static-libgcc -fuse-ld=lld -o old-caller \
    -B"$(dirname "$("$1-linux-gnu-gcc" -print-libgcc-file-name)")"
  expect "$result" "${old[@]}" ./old-caller <pairs
  expect 'rho.*-0\.42759' "${old[@]}" tool/polyserial fit tool/examples/survey.csv --x stress --y sleep
}

# Parquet needs the C++ library. Debian's needs its own glibc, so this is conda-forge's.
check_old_system() {
  from_conda_forge old-libraries libstdcxx
  check_on_old_glibc x86_64
  expect "^forked: .*$result" "${old[@]}" ./old-caller fork <pairs
  expect '^main: 5 repetitions' "${old[@]}" tool/polyserial simulate main --reps 5 --out sweep
  expect 'rho.*0\.51782' "${old[@]}" tool/polyserial fit "$parquet" --x x --y y
}

check_older_processors() {
  build_caller clang -Wl,-rpath,"$engine" -o caller
  expect "^x86-64-v3 $result" qemu-x86_64 -cpu Haswell ./caller <pairs
  expect "^baseline $result" qemu-x86_64 -cpu IvyBridge ./caller <pairs
  expect 'lacks SSE4.2' qemu-x86_64 -cpu qemu64 ./caller <pairs
  expect "^$version" qemu-x86_64 -cpu Haswell tool/polyserial --version
  for processor in qemu64 IvyBridge Haswell,-fma Haswell,-xsave; do
    expect '^error: This processor lacks AVX2' qemu-x86_64 -cpu "$processor" tool/polyserial --version
  done
}

# macOS's refusal of a fork, which needs only POSIX.
check_refusal_of_forks() {
  mkdir refusing
  cp "$engine"/engine-baseline.so refusing
  clang -shared -fPIC "$repository"/src/Polyserial.Native/C/{loader,posix,macos}.c -o refusing/libpolyserial.so
  LD_LIBRARY_PATH=refusing expect '^forked: failure: On macOS the engine cannot run in a forked' ./caller fork <pairs
}

check_linux_x64() {
  needs qemu-x86_64=qemu-user clang=clang ld.lld=lld
  check_glibc_versions
  check_old_system
  check_older_processors
  check_refusal_of_forks

  # As on a user's path: through a link, and with no .NET to be found.
  ln -s tool/polyserial linked
  test_tool env -u DOTNET_ROOT PATH=/nowhere "$PWD/linked"
  PYTHON=$python "$repository/release/smoke.sh" "$release" linux-x64
}

check_slurm() {
  needs sbatch=slurm-wlm munged=munge
  "$repository/tests/slurm.sh" tool/polyserial
}

# Unpacks Debian's R and Python for ARM, with a package list of its own so that the machine's stays as it is.
debian_for_arm() {
  local root=$downloads/debian-arm64 state=$work/apt package
  if [ ! -f "$root/.complete" ]; then
    mkdir -p "$state"/{lists,archives}/partial "$root"
    touch "$state/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State="$state"
      -o Dir::State::status="$state/status" -o Dir::Cache="$state")
    "${apt[@]}" update
    "${apt[@]}" install --yes --download-only --no-install-recommends r-base-core python3-numpy
    for package in "$state"/archives/*.deb; do dpkg-deb --extract "$package" "$root"; done
    touch "$root/.complete"
  fi >&2
  echo "$root"
}

check_qemu() {
  needs qemu-aarch64=qemu-user clang=clang ld.lld=lld aarch64-linux-gnu-gcc=gcc-aarch64-linux-gnu R=r-base-core
  local root arm libraries=/usr/lib/aarch64-linux-gnu
  root=$(debian_for_arm)

  # The Cortex-A53 has nothing beyond ARMv8.0. Only Parquet's library needs more, which the Neoverse has.
  local -x QEMU_CPU=cortex-a53
  arm=(qemu-aarch64 -L "$root" -E "LD_LIBRARY_PATH=$libraries/blas:$libraries/lapack:/usr/lib/R/lib")
  check_glibc_versions
  check_on_old_glibc aarch64 qemu-aarch64

  # qemu 7 itself fails where a forked process starts a thread.
  PYTHONPATH=wheel "${arm[@]}" "$root/usr/bin/python3" "$repository/tests/release/smoke.py" \
    tool/examples/survey.csv no-fork

  # The emulator cannot follow R into the processes that an installation starts, so this machine's R installs.
  expect 'built for linux-arm64, but this R runs on linux-x64' R CMD INSTALL --library=. r/polyserial
  R CMD INSTALL --no-configure --no-test-load --library=. r/polyserial
  R_HOME=/usr/lib/R R_SHARE_DIR=/usr/share/R/share R_LIBS=$PWD \
    "${arm[@]}" "$root/usr/lib/R/bin/exec/R" --no-echo --no-restore \
    --file="$repository/tests/release/smoke.R" --args tool/examples/survey.csv no-fork

  expect 'needs ARMv8.1' "${arm[@]}" tool/polyserial fit "$parquet"
  QEMU_CPU=neoverse-n1 test_tool "${arm[@]}" "$PWD/tool/polyserial"

  dotnet publish "$repository/tests/Polyserial.Kernels.Tests" --runtime linux-arm64 --self-contained --nologo \
    --verbosity quiet --artifacts-path "$repository/artifacts/arm-tests" --output kernels -p:RunAnalyzers=false \
    -p:InvariantGlobalization=true -p:DisableTransitiveFrameworkReferenceDownloads=true
  DOTNET_EnableWriteXorExecute=0 "${arm[@]}" kernels/Polyserial.Kernels.Tests -noLogo \
    -class '*OnSimd' -class '*OnDoubles' -class '*OnFloats' -class '*.AccuracyTests' -class '*.PaddingTests' |
    tee kernels.log
  grep -qE 'Total: [1-9][0-9]+, Errors: 0, Failed: 0' kernels.log
}
