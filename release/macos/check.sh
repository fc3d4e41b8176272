# shellcheck shell=bash disable=SC2154
# The part macos of release/check.sh.

# exports FILE NAME...
exports() {
  local name
  for name in "${@:2}"; do
    expect " [TS] _$name\$" llvm-nm --extern-only --defined-only "$1"
  done
}

check_macos() {
  needs llvm-nm=llvm
  local file headers glue=r/polyserial/inst/libs/polyserial.so
  for file in tool/polyserial "$engine"/*.dylib "$glue"; do
    headers=$(llvm-objdump --macho --private-headers "$file")
    for wanted in 'MH_MAGIC_64 +ARM64' 'minos 12\.0' LC_CODE_SIGNATURE; do
      grep -qE "$wanted" <<<"$headers" || fail "$file lacks $wanted."
    done

    # Each import is bound to the library that has it, but for R's own functions.
    llvm-nm -m --undefined-only "$file" | awk -v file="$file" -v glue="$glue" '
      !/\(from / && !(file == glue && $3 ~ /^_[A-Z]/) { print file " leaves open: " $0; exit 1 }'
  done
  exports "$engine/libpolyserial.dylib" polyserial_{interface_version,start,wait,free}
  exports "$engine/engine-baseline.dylib" engine_{open,start,wait,free}
  exports "$glue" R_init_polyserial
  expect 'path @loader_path/../engine' llvm-objdump --macho --private-headers "$glue"
  cmp "$engine/libpolyserial.dylib" r/polyserial/inst/engine/libpolyserial.dylib
  expect LC_MAIN llvm-objdump --macho --private-headers tool/polyserial
  test -x tool/polyserial -a -f tool/ParquetSharpNative.dylib
}
