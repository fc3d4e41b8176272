# shellcheck shell=bash disable=SC2034,SC2154
# Links for Windows 10 with mingw-w64's import libraries, and so without Microsoft's SDK.
needs lld-link=lld llvm-dlltool=llvm x86_64-w64-mingw32-gcc=gcc-mingw-w64-x86-64-win32
mingw_libraries=$(dirname "$(x86_64-w64-mingw32-gcc -print-file-name=libkernel32.a)")
library=.dll
program=.exe

cross_clang() {
  clang --target=x86_64-w64-mingw32 -L"$(dirname "$(x86_64-w64-mingw32-gcc -print-libgcc-file-name)")" \
    -static-libgcc -fuse-ld=lld -s "${c_flags[@]}" "$@"
}

# compile_as_msvc SOURCE FLAG...: compiles C that is linked with the runtime, and prints the object's path.
compile_as_msvc() {
  local compiled
  compiled=$work/$(basename "$1" .c).obj
  clang --target=x86_64-pc-windows-msvc -ffreestanding -fno-stack-protector "${c_flags[@]}" -c "$@" -o "$compiled"
  echo "$compiled"
}

# import_library DLL: makes $work/DLL.lib from the names on standard input.
import_library() {
  { echo "LIBRARY $1"; echo EXPORTS; cat; } >"$work/$1.def"
  llvm-dlltool -m i386:x86-64 -d "$work/$1.def" -l "$work/$1.lib"
}

link_with_runtime() {
  # mingw's libucrt.a leaves these out, in favour of slower versions of its own.
  printf '%s\n' {a,}{cos,sin,tan}{,h} atan2 cbrt ceil exp floor fma fmod log log10 log2 modf pow sqrt strnlen \
    {cos,exp,fma,fmod,log,log2,modf,pow,sin}f | import_library ucrtbase.dll
  lld-link /nodefaultlib /opt:ref,icf /merge:.managedcode=.text /merge:hydrated=.bss /def:"$1.def" /out:"$2" \
    /implib:"$work/unused.lib" "$1.obj" "${runtime[@]}" "${@:3}" "$work/ucrtbase.dll.lib" \
    "$mingw_libraries"/lib{advapi32,bcrypt,crypt32,kernel32,ncrypt,normaliz,ntdll,ole32,oleaut32,ucrt,user32,ws2_32}.a
}

link_engine() { link_with_runtime "$1" "$2" /dll "$(compile_as_msvc release/windows/startup.c)"; }

link_tool() {
  link_with_runtime "$1" "$2" /subsystem:console /entry:wmainCRTStartup /stack:1572864 \
    "$(compile_as_msvc release/require_processor.c)" "$(compile_as_msvc release/windows/startup.c -DPROGRAM)"
}

build_loader() { cross_clang -shared "$c_sources"/{loader,windows}.c -o "$1/libpolyserial.dll"; }

# R.dll exports what libR.so does. Windows has no run path, but R searches the folder of a package's own library.
build_r_glue() {
  nm --dynamic --defined-only --format=just-symbols "$(R RHOME)/lib/libR.so" | grep '^[A-Z]' | import_library R.dll
  mkdir -p "$2/libs/x64"
  cross_clang -shared -isystem "$r_headers" bindings/r/src/glue.c "$1/libpolyserial.dll" "$work/R.dll.lib" \
    -o "$2/libs/x64/polyserial.dll"
  mv "$1"/*.dll "$2/libs/x64"
}
