#!/usr/bin/env bash
# Installs the package, calibrates with it outside the checkout, and removes it again. Then does the same with
# a copy that is merely unpacked. Usage: check_package.sh PACKAGE
set -euo pipefail

package=$(realpath "$1")
session=$(realpath "$(dirname "$0")/../tests/fixtures/session-1")
as_root=()
((EUID == 0)) || as_root=(sudo)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$session" session

calibrate_with() {
    "$1/ambilab-cli" calibrate session -o "$2"
    "$1/ambilab-cli" report session -o "$2.pdf"
    test -s "$2.pdf"
    XDG_CONFIG_HOME=$work QT_QPA_PLATFORM=offscreen "$1/ambilab" --quit-when-ready
}

dpkg-deb --extract "$package" "some place"
calibrate_with "$work/some place/usr/bin" unpacked
desktop-file-validate "some place/usr/share/applications/ambilab.desktop"

if dpkg-query -W -f '${db:Status-Status}' ambilab 2>/dev/null | grep -q '^installed'; then
    echo "ambilab is installed here already, and is left alone."
    exit
fi
"${as_root[@]}" dpkg --install "$package"
trap '"${as_root[@]}" dpkg --purge ambilab; rm -rf "$work"' EXIT
calibrate_with /usr/bin installed
