#!/usr/bin/env bash
# Installs what is missing, builds magref, and runs every test. Arguments go to ctest.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

install_missing "${build_packages[@]}" "${test_packages[@]}"
build_in build -DMAGREF_TESTS=ON -DMAGREF_WERROR=ON
ctest --test-dir "$root/build" --parallel "$(nproc)" --output-on-failure "$@"
