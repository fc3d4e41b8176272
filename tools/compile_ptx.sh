#!/usr/bin/env bash
# Compiles the GPU kernels to the PTX that every build carries, in src/Polyserial.Kernels/Gpu/Ptx. Run it after a change
# to any code that a kernel calls, and commit what it writes.
set -euo pipefail
cd "$(dirname "$0")/.."
dotnet run -c Release --project tests/Polyserial.Kernels.Tests -p:RunAnalyzers=false -- \
  -noLogo -explicit only -method '*.CarriedPtxTests.Write'
