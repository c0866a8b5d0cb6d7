#!/usr/bin/env bash
# Installs what is missing, builds magref, and runs every test; then the unit tests again
# under ASan and UBSan. Arguments go to ctest, and skip that last step.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

install_missing "${build_packages[@]}" "${test_packages[@]}"
install_python_peers
build_in build -DMAGREF_TESTS=ON -DMAGREF_WERROR=ON
ctest --test-dir "$root/build" --parallel "$(nproc)" --output-on-failure "$@"
(($# == 0)) || exit 0
build_sanitized
# The fast unwinder stops in libstdc++, short of the library that a suppression names.
ASAN_OPTIONS=fast_unwind_on_malloc=0:malloc_context_size=8 \
  LSAN_OPTIONS="suppressions=$root/tests/leaks.supp" \
  ctest --test-dir "$root/build/sanitized" --parallel "$(nproc)" --output-on-failure -L unit
"$root/scripts/fuzz.sh" 5
