#!/usr/bin/env bash
# Installs what is missing, builds magref, and computes an example force curve.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

install_missing "${build_packages[@]}"
build_in build
"$root/build/magref" solve "$root/examples/discs.yaml"
