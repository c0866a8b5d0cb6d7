#!/usr/bin/env bash
# Sourced by the other scripts: the packages that each job needs, by their names in Debian, and the
# build itself.

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"

# shellcheck disable=SC2034  # The lists are used by the scripts that source this file.
{
  common_packages=(build-essential cmake pkg-config libmetis-dev libyaml-dev libmuparser-dev
    libjansson-dev libgsl-dev libopenblas-dev libsuitesparse-dev)
  build_packages=("${common_packages[@]}" libpetsc-real-dev libgmsh-dev)
  # The Gmsh from PyPI needs these to load.
  gmsh_system_packages=(libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2
    libfontconfig1 libxinerama1 libx11-6 libgomp1)
  test_packages=(libcunit1-dev python3-pytest python3-numpy python3-scipy python3-mpmath
    python3-vtk9 python3-yaml python3-jsonschema gmsh openmpi-bin locales dpkg-dev file python3-venv git)
  lint_packages=(clang-format clang-tidy shellcheck flake8 mypy)
  bench_packages=(getdp gmsh time git python3 python3-venv openmpi-bin)
}

is_installed() { [[ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" == installed ]]; }

# Installs those of the named packages that are missing, through sudo when not root. Where there is
# no apt, or it knows no such package, this names them and goes on: CMake says what is really absent.
install_missing() {
  local missing=() offered=() as_root=() package
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt. Install what it has for these Debian packages: $*" >&2
    return 0
  fi
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  for package in "${missing[@]}"; do
    if [[ "$(LC_ALL=C apt-cache policy "$package")" == *"Candidate: "[0-9]* ]]; then
      offered+=("$package")
    else
      echo "apt offers no $package here; going on without it." >&2
    fi
  done
  ((${#offered[@]})) || return 0
  echo "Installing: ${offered[*]}" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${offered[@]}" >&2
}

# Usage: build_in DIRECTORY [CMAKE_OPTION...]
build_in() {
  local directory="$root/$1"
  shift
  cmake -S "$root" -B "$directory" "$@" >/dev/null
  cmake --build "$directory" --parallel "$(nproc)" >&2
}

# Usage: python_tools FOLDER REQUIREMENT...
# Makes build/FOLDER a virtual environment that holds these, unless it does already.
python_tools() {
  local folder="$root/build/$1"
  shift
  [[ "$(cat "$folder/requirements" 2>/dev/null)" != "$*" ]] || return 0
  /usr/bin/python3 -m venv "$folder"
  "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2
  echo "$*" >"$folder/requirements"
}

# For the tests of the Python package, and its study.
install_python_peers() {
  python_tools python pytest pandas scipy pyyaml 'magpylib>=6,<7'
}

build_sanitized() {
  install_missing "${build_packages[@]}" libcunit1-dev clang libclang-rt-dev
  build_in build/sanitized -DCMAKE_C_COMPILER=clang -DMAGREF_TESTS=ON -DMAGREF_SANITIZE=ON
}
