#!/usr/bin/env bash
# Makes a bare Debian with debootstrap, clones the last commit into it, and runs the README's two
# commands there. With --wheel it installs Python and that wheel instead, and solves with them.
# Needs root and about 5 GB.
#
# Usage: scripts/bare_debian.sh 12|13 [--wheel FILE] [FOLDER]
# A FOLDER is kept, for a look inside with chroot. MIRROR in the environment names a Debian mirror,
# and PIP_INDEX_URL and PIP_CERT one of PyPI.
set -euo pipefail
# shellcheck source=scripts/packages.sh
source "$(dirname "${BASH_SOURCE[0]}")/packages.sh"

case "${1:-}" in
  12) suite=bookworm ;;
  13) suite=trixie ;;
  *) echo "Usage: $0 12|13 [--wheel FILE] [FOLDER]" >&2 && exit 2 ;;
esac
wheel=
if [[ "${2:-}" == --wheel ]]; then
  wheel="$(realpath -e "${3:-}")"
  set -- "$1" "${@:4}"
fi
((EUID == 0)) || { echo "debootstrap and chroot need root." >&2 && exit 2; }
if [[ -n "${2:-}" ]]; then
  system="$(realpath -m "$2")"
  [[ ! -e "$system" ]] || { echo "$system exists; name a new folder." >&2 && exit 2; }
else
  system="$(mktemp -d)"
  trap 'rm -rf --one-file-system "$system"' EXIT
fi

install_missing debootstrap debian-archive-keyring git
mkdir -p "$system" && chmod 755 "$system"
debootstrap --variant=minbase "$suite" "$system" ${MIRROR:+"$MIRROR"} >/dev/null
cp /etc/hosts "$system/etc/"
echo force-unsafe-io >"$system/etc/dpkg/dpkg.cfg.d/throwaway"
if [[ -n "$wheel" ]]; then
  cp "$wheel" "$root/scripts/try_wheel.sh" "$system/"
  task="/try_wheel.sh /$(printf %q "${wheel##*/}") ${gmsh_system_packages[*]}"
else
  git clone --quiet --bare "$root" "$system/magref.git"
  task="apt-get install -y -qq --no-install-recommends git >/dev/null
    git clone --quiet file:///magref.git /root/magref
    cd /root/magref
    scripts/quickstart.sh
    scripts/test.sh"
fi
passed_on=()
for name in OPENBLAS_CORETYPE OPENBLAS_L2_SIZE PIP_INDEX_URL; do
  [[ -z "${!name:-}" ]] || passed_on+=("$name=${!name}")
done
if [[ -f "${PIP_CERT:-}" ]]; then
  cp "$PIP_CERT" "$system/etc/pip.crt"
  passed_on+=(PIP_CERT=/etc/pip.crt)
fi

# The mounts belong to this one command, and go when it ends. On some processors OpenBLAS needs its
# two variables.
# shellcheck disable=SC2016  # The inner shells expand these.
unshare --mount bash -euc '
  mount -t proc proc "$1/proc"
  mount --rbind /sys "$1/sys"
  mount --rbind /dev "$1/dev"
  chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin "${@:3}" bash -euc "$2"
  ' - "$system" "$task" "${passed_on[@]}"
echo "All passes on a bare Debian $1."
