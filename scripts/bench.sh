#!/usr/bin/env bash
# Installs GetDP, builds magref, and times both. Arguments name the parts to run; see --help.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

install_missing "${build_packages[@]}" "${bench_packages[@]}"
build_in build
exec /usr/bin/python3 -B "$root/scripts/bench.py" "$@"
