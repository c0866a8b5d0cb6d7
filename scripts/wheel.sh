#!/usr/bin/env bash
# Makes a wheel in build/wheel/dist that needs no compiler, no PETSc and no root. It takes Gmsh from
# PyPI and carries every other library. Run it on Debian or Ubuntu: the wheel needs a glibc about as
# new as the builder's. It publishes nothing.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

gmsh_version=4.15.2
petsc_version=3.26.2
work="$root/build/wheel"
petsc="$work/petsc-$petsc_version"

# No MPI, Fortran, C++ or outside solvers: the wheel's threads and sweeps use none of them.
build_lean_petsc() {
  local source="$work/petsc-source"
  rm -rf "$source" && mkdir -p "$source"
  pip download --quiet --no-deps --no-build-isolation --dest "$source" "petsc==$petsc_version"
  tar -xf "$source"/petsc-*.tar.gz -C "$source" --strip-components 1
  (
    cd "$source"
    unset PETSC_ARCH
    export PETSC_DIR="$source"
    chmod +x lib/petsc/bin/*
    python config/configure.py --prefix="$petsc" --with-mpi=0 --with-fc=0 --with-cxx=0 --with-x=0 \
      --with-cudac=0 --with-debugging=0 --with-blaslapack-lib=-lopenblas COPTFLAGS=-O2 &&
      make all && make install
  ) >"$work/petsc.log" 2>&1 || { echo "PETSc did not build; see $work/petsc.log" >&2 && exit 1; }
  cp "$source/LICENSE" "$petsc/LICENSE"
  rm -rf "$source"
}

install_missing "${common_packages[@]}" python3-venv
python_tools wheel/tools auditwheel patchelf setuptools wheel "gmsh==$gmsh_version"
export PATH="$work/tools/bin:$PATH"
[[ -f "$petsc/LICENSE" ]] || build_lean_petsc

rm -rf "$work/plain" "$work/repaired" "$work/dist"
CMAKE_PREFIX_PATH="$petsc:$work/tools" pip wheel --quiet --no-deps --wheel-dir "$work/plain" \
  --config-settings cmake.define.MAGREF_GMSH_FROM_PYPI=ON "$root"
LD_LIBRARY_PATH="$petsc/lib" auditwheel repair --wheel-dir "$work/repaired" "$work"/plain/*.whl
python -B "$root/scripts/finish_wheel.py" "$work"/repaired/*.whl "$work/dist" \
  --petsc "$petsc" --gmsh "$gmsh_version"
