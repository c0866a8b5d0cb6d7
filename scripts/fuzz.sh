#!/usr/bin/env bash
# Fuzzes the readers of users' files under ASan and UBSan. Usage: fuzz.sh [SECONDS for each; 600]
# A finding is left in build/sanitized as crash-*, leak-* or timeout-*.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

build_sanitized
cd "$root/build/sanitized"
mkdir -p corpus/case corpus/table
cp "$root"/examples/*.yaml corpus/case
cp "$root"/validation/cases/*.yaml corpus/case
cp "$root"/validation/cases/*.csv "$root"/tests/fuzz/*.{csv,txt} corpus/table
printf '%s\n' case table | xargs -P 2 -I {} env ./fuzz_{} corpus/{} -max_total_time="${1:-600}" \
  -max_len=4096 -timeout=60 -verbosity=0 -print_final_stats=1
