#!/usr/bin/env bash
# Run by bare_debian.sh inside its new system. Usage: try_wheel.sh WHEEL GMSH_SYSTEM_PACKAGE...
set -euo pipefail
install() { apt-get install -y -qq --no-install-recommends "$@" >/dev/null 2>&1; }
as_user() { setpriv --reuid nobody --regid nogroup --clear-groups env HOME="$PWD" "$@"; }

install python3-venv
mkdir /tmp/user && chown nobody /tmp/user && cd /tmp/user
as_user python3 -m venv venv
as_user venv/bin/pip install --quiet "$1"
examples="$(echo venv/lib/*/site-packages/_magref_program/share/magref/examples)"

echo "Without Gmsh's system libraries:"
if as_user venv/bin/magref solve "$examples/discs.yaml" 2>refusal; then exit 1; fi
grep 'missing: libGLU.so.1, libGL.so.1' refusal

install "${@:2}"
as_user venv/bin/python -W error - "$examples/team20.yaml" <<'PYTHON'
import sys

import magref

results = magref.solve(sys.argv[1], set={"ampere_turns": 3000})
print("TEAM 20:", results.force("pole"), "+-", results.force_error("pole"), "N")
assert results.json["model"] == "3d" and results.converged
PYTHON
as_user venv/bin/magref validate | tail -n 3
