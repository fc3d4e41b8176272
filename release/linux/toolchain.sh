# shellcheck shell=bash disable=SC2034,SC2154
# Links against glibc 2.28 itself. Stubs made from a newer one would look for pthread_create in the wrong library.
architecture=x86_64
[ "$rid" = linux-x64 ] || architecture=aarch64
needs ld.lld=lld "$architecture-linux-gnu-gcc=gcc-${architecture/_/-}-linux-gnu"
sysroot=$(glibc_sysroot "$architecture")
gcc_files=$(dirname "$("$architecture-linux-gnu-gcc" -print-libgcc-file-name)")
library=.so
program=

cross_clang() {
  clang --target="$architecture-linux-gnu" --sysroot="$sysroot" -B"$gcc_files" -L"$gcc_files" -static-libgcc \
    -fuse-ld=lld -fPIC -pthread -s -Wl,--as-needed,--gc-sections,-z,relro,-z,now "${c_flags[@]}" "$@"
}

# Only the bounds of the section __modules are referred to, and lld would drop it for that.
link_with_runtime() {
  cross_clang "$1.o" "${runtime[@]}" -ldl -lrt -lm -Wl,--version-script="$1.exports",-z,nostart-stop-gc,-z,defs \
    release/linux/prefault.c -o "$2" "${@:3}"
}

link_engine() { link_with_runtime "$1" "$2" -shared; }

link_tool() { link_with_runtime "$1" "$2" -pie release/require_processor.c; }

build_loader() {
  cross_clang -shared -fvisibility=hidden "$c_sources"/{loader,posix,linux}.c -ldl \
    -Wl,-z,defs,-z,nodelete,-soname,libpolyserial.so -o "$1/libpolyserial.so"
}

# R's functions are left for the process to give, since many clusters build R without libR.so.
build_r_glue() {
  mkdir "$2/libs"
  cross_clang -shared -isystem "$r_headers" bindings/r/src/glue.c -L"$1" -lpolyserial -Wl,-rpath,'$ORIGIN/../engine' \
    -o "$2/libs/polyserial.so"
}
