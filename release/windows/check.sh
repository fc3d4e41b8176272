# shellcheck shell=bash disable=SC2154
# The parts wine and wine-python of release/check.sh.

start_wine() {
  needs wine=wine wineserver=wine64 x86_64-w64-mingw32-gcc=gcc-mingw-w64-x86-64-win32 llvm-readobj=llvm
  if [ ! -d "$WINEPREFIX" ]; then
    mkdir "$WINEPREFIX"

    # The server stays, so that no test waits for it or finds it holding the test's pipes open.
    wineserver --persistent
    WINEDLLOVERRIDES='mscoree,mshtml=' wineboot --init >/dev/null 2>&1
    wine winecfg -v win10 >/dev/null 2>&1
  fi
}

check_wine() {
  start_wine
  local r_libraries=$PWD/r/polyserial/inst/libs/x64

  # Nothing may need a library that Windows does not come with, such as a compiler's own.
  llvm-readobj --coff-imports tool/*.{exe,dll} "$engine"/*.dll "$r_libraries"/*.dll | awk '
    BEGIN { known = "^(api-ms-win-.*|advapi32|bcrypt|crypt32|kernel32|msvcrt|ncrypt|ntdll|ole32|oleaut32|ucrtbase|" \
                    "user32|ws2_32|r|libpolyserial)[.]dll$" }
    $1 == "Name:" && tolower($2) !~ known { print "Not of Windows: " $2; exit 1 }'

  # There is no R for Windows here. Its package has nothing to compile or configure, and the C caller runs its engine.
  test ! -e r/polyserial/configure
  expect 'Name: R_init_polyserial' llvm-readobj --coff-exports "$r_libraries/polyserial.dll"
  build_caller x86_64-w64-mingw32-gcc -o "$r_libraries/caller.exe"
  expect "^x86-64-v[34] ${result%$}" wine "$r_libraries/caller.exe" <pairs
  POLYSERIAL_INSTRUCTION_SET=none expect 'POLYSERIAL_INSTRUCTION_SET is none' wine "$r_libraries/caller.exe" <pairs

  x86_64-w64-mingw32-gcc -Wall -Wextra -Werror "$repository/tests/release/hold.c" -o "$work/hold.exe"
  HOLD_OPEN="wine $work/hold.exe" test_tool wine "$PWD/tool/polyserial.exe"
}

check_wine_python() {
  start_wine
  from_conda_forge windows-python --platform win-64 python=3.11 numpy
  local home=$downloads/windows-python

  # This Python comes with Microsoft's own C library, which numpy needs, and which the engine then runs on too.
  WINEDLLOVERRIDES=ucrtbase=n,b WINEPATH=$home/Library/bin PYTHONPATH=wheel expect '^Python: win32' \
    wine "$home/python.exe" "$repository/tests/release/smoke.py" tool/examples/survey.csv </dev/null
}
