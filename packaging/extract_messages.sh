#!/usr/bin/env bash
# Writes every text that can be translated into a PO template. Usage: extract_messages.sh FILE
set -euo pipefail
catalogue=$(realpath -m "$1")
cd "$(dirname "$0")/.."
mapfile -t sources < <(find dsp measurement ui -name '*.[ch]pp' | sort)
# The presets' names and notes come first, dressed as C++.
sed -nE 's/^  "(name|note)": (".*"),$/tr(\2);/p' resources/microphones/*.json |
    xgettext --language=C++ --from-code=UTF-8 --package-name=ambilab --output="$catalogue" \
        --keyword={tr,translatable,InputError,requireRange,warning:2,error:2} - "${sources[@]}"
