#!/usr/bin/env bash
# Checks format, static analysis, types, and the walls between the folders.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

install_missing "${build_packages[@]}" "${test_packages[@]}" "${lint_packages[@]}"
cd "$root"
layers=(core materials mesh solver validation io cli) # each may use only those before it

# Usage: forbid MESSAGE PATTERN FOLDER...
forbid() {
  if grep -rnE --include='*.[ch]' "$2" "${@:3}"; then
    echo "lint: $1" >&2
    exit 1
  fi
}

check_walls() {
  local i above
  for ((i = 0; i < ${#layers[@]} - 1; i++)); do
    above="$(IFS='|' && echo "${layers[*]:i+1}")"
    forbid "${layers[i]}/ may not use the folders above it" "#include \"($above)/" "${layers[i]}"
  done
  forbid "only mesh/ includes Gmsh" '#include .*gmsh' core materials solver validation io cli
  forbid "only cli/ prints or exits" \
    '\b(v?printf|puts|putchar|perror|exit)\(|\b(stdout|stderr)\b' "${layers[@]:0:6}"
}

check_walls
mapfile -t c_files < <(find "${layers[@]}" include tests examples -name '*.[ch]')
clang-format --dry-run --Werror "${c_files[@]}"
shellcheck -x scripts/*.sh .ci/run
flake8 --max-line-length 100 scripts tests
mypy --strict --ignore-missing-imports --no-warn-return-any --cache-dir build/mypy scripts
cmake -S . -B build -DMAGREF_TESTS=ON >/dev/null
printf '%s\n' "${c_files[@]}" | grep '\.c$' |
  xargs -P "$(nproc)" -n 8 clang-tidy -p build --quiet 2> >(grep -v 'warnings\? generated' >&2)
echo "lint: clean"
