#!/usr/bin/env bash
# Builds ambilab's libraries for Windows from Debian's source packages, and installs them in the cache.
# usage: libraries.sh [--with-tests | PACKAGE...]
set -euo pipefail

source "$(dirname "${BASH_SOURCE[0]}")/environment.sh"
source "$here/sources.sh"
source "$here/recipes.sh"

# build_with_cmake OPTION...: configures, builds and installs $source.
build_with_cmake() {
    mkdir -p "$work"
    cd "$work"
    cmake -S "$source" -B . -G Ninja -Wno-dev --toolchain "$toolchain" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_FIND_ROOT_PATH="$prefix;$mingw" \
        -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG" -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG" -DBUILD_TESTING=OFF "$@"
    cmake --build . --parallel "$(nproc)"
    cmake --install .
}

# build PACKAGE: follows its recipe, unless that very recipe has been followed.
build() {
    local recipe=recipe_${1//-/_} stamp=$cache/built/$1 log=$cache/logs/$1.log
    local source=$cache/source/$1 work=$cache/work/$1
    [[ ! -f $stamp || $(<"$stamp") != "$(declare -f "$recipe")" ]] || return 0
    # A recipe changes the source, so it starts from a fresh one.
    rm -rf "$source" "$work"
    if ! fetch "$1"; then
        echo "The source package $1 cannot be had." >&2
        [[ " ${optional_packages[*]} " == *" $1 "* ]] || exit 1
        echo "Going on without it." >&2
        return
    fi
    echo "Building $1 for Windows"
    mkdir -p "$cache/built" "$cache/logs"
    trap 'tail -n 30 "$log" >&3; echo "$package did not build. See $log" >&3' ERR
    "$recipe" >"$log" 2>&1
    trap - ERR
    declare -f "$recipe" >"$stamp"
}

set -o errtrace
exec 3>&2
case ${1:-} in
"") set -- "${packages[@]}" ;;
--with-tests) set -- "${packages[@]}" "${test_packages[@]}" ;;
esac
for package in "$@"; do
    build "$package"
done
