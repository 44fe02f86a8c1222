#!/usr/bin/env bash
# Installs under Wine, calibrates in a folder with accents and spaces, compares the filters and a conversion
# with the Linux program's, and uninstalls.
# usage: check_installer.sh [LINUX_AMBILAB_CLI [TAKE_LIST]]
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
linux_cli=$(realpath "${1:-$root/build/bin/ambilab-cli}")
takes=$(realpath -m "${2:-$(sed -n 's/^AMBILAB_REFERENCE_DATA:PATH=//p' "$build/CMakeCache.txt")/real/brahma/takes.csv}")
source "$here/wine.sh"
export XDG_CONFIG_HOME=$work XDG_CACHE_HOME=$work

installed="$WINEPREFIX/drive_c/Program Files/ambilab"
shortcut="$WINEPREFIX/drive_c/ProgramData/Microsoft/Windows/Start Menu/Programs/ambilab.lnk"
windows_cli() {
    wine "$installed/ambilab-cli.exe" "$@"
}

wine "$build"/ambilab-*-windows-setup.exe /S
test -f "$shortcut"
wine "$installed/ambilab.exe" --quit-when-ready

# Greek is in no Western code page.
folder="Prüfung à côté Ω"
mkdir "$work/$folder"
cd "$work"
if [[ -f $takes ]]; then
    cp -r "$(dirname "$takes")" "$folder/takes"
    windows_cli import "$folder\\takes\\$(basename "$takes")" --radius-mm 12 -o "$folder\\séance"
else
    echo "There is no $takes, so a simulated microphone stands in for the Brahma."
    cp -r "$root/tests/fixtures/session-1" "$folder/séance"
fi
windows_cli calibrate "$folder\\séance" -o "$folder\\filtres Windows"
windows_cli report "$folder\\séance" -o "$folder\\résumé.pdf"
pdftotext "$folder/résumé.pdf" - | grep -i calibration >/dev/null
"$linux_cli" calibrate "$folder/séance" -o "$folder/filtres Linux" >/dev/null
python3 "$here/compare.py" "$folder"/filtres\ {Linux,Windows}/filters.wav

# Each system converts with the filters of the other.
ffmpeg -v error -f lavfi -i anoisesrc=a=0.05:r=48000:d=1 -af 'pan=quad|c0=c0|c1=0.5*c0|c2=0.2*c0|c3=0.7*c0' \
    -c:a pcm_s24le "$folder/bruit.wav"
"$linux_cli" convert "$folder/bruit.wav" --filters "$folder/filtres Windows" -o linux.wav
windows_cli convert "$folder\\bruit.wav" --filters "$folder\\filtres Linux" -o windows.wav
python3 "$here/compare.py" linux.wav windows.wav

# The KEMAR and a SOFA file go through netCDF.
cp "$installed"/*.sofa "$folder/tête.sofa"
windows_cli binaural "$folder\\bruit.wav" --from ambix -o "$folder\\oreilles.wav"
windows_cli binaural "$folder\\bruit.wav" --from ambix --hrtf "$folder\\tête.sofa" -o "$folder\\oreilles 2.wav"

wine "$installed/uninstall.exe" /S
await test ! -e "$installed" -a ! -e "$shortcut"
echo "The installer has installed, calibrated and uninstalled."
