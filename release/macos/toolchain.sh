# shellcheck shell=bash disable=SC2034,SC2154
# Links for macOS 12 without Apple's SDK. Zig's package has the C headers and the list of what libSystem exports, and
# the .tbd files here list what we take from other libraries, as the runtime pack's libSystem.Native.dylib binds it.
# lld signs what it links, as Apple's processors demand.
needs ld64.lld-19=lld-19
from_conda_forge zig --no-deps zig=0.13.0
sdk=$downloads/zig/lib/zig/libc
library=.dylib
program=

# link_macho FILE ARGUMENT...: among the arguments, C files are compiled first.
link_macho() {
  local each inputs=()
  for each in "${@:2}"; do
    if [[ $each = *.c ]]; then
      clang --target=arm64-apple-macos12 -nostdlibinc -isystem "$sdk/include/any-macos-any" -isystem "$r_headers" \
        "${c_flags[@]}" -c "$each" -o "$work/${each##*/}.o"
      each=$work/${each##*/}.o
    fi
    inputs+=("$each")
  done
  ld64.lld-19 -arch arm64 -platform_version macos 12.0 12.0 -dead_strip -dead_strip_dylibs -S -x -o "$1" \
    "${inputs[@]}" "$sdk/darwin/libSystem.tbd" release/macos/*.tbd
}

link_engine() {
  link_macho "$2" -dylib -install_name "@rpath/${2##*/}" -exported_symbols_list "$1.exports" "$1.o" "${runtime[@]}"
}

link_tool() { link_macho "$2" -exported_symbols_list "$1.exports" "$1.o" "${runtime[@]}"; }

build_loader() {
  link_macho "$1/libpolyserial.dylib" -dylib -install_name @rpath/libpolyserial.dylib \
    -exported_symbol '_polyserial_*' "$c_sources"/{loader,posix,macos}.c
}

# R's functions are looked up in the process, as R itself links a package.
build_r_glue() {
  mkdir "$2/libs"
  link_macho "$2/libs/polyserial.so" -dylib -install_name polyserial.so -undefined dynamic_lookup \
    -rpath @loader_path/../engine bindings/r/src/glue.c "$1/libpolyserial.dylib"
}
