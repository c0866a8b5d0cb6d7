#!/usr/bin/env bash
# Installs what is missing, builds magref, and holds the quick models against an example force curve.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

install_missing "${build_packages[@]}"
build_in build
cd "$root"
build/magref solve examples/discs.yaml
build/magref compare examples/discs.yaml --out build/discs --quiet >/dev/null
echo
echo "The curve beside the analytic models: $root/build/discs/report.html"
