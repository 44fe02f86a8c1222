#!/usr/bin/env bash
# Installs what is missing, builds ambilab, and then opens it, tests it or measures its speed.
set -euo pipefail

usage() {
    cat <<'END'
usage: ./run.sh [SESSION]   build, and open the window
       ./run.sh build       build only; the programs are in build/bin
       ./run.sh test        build, run the tests, check formatting and run clang-tidy
       ./run.sh bench       build, and run the benchmarks
END
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$root/build

# install_missing KIND...: installs the packages of these kinds in packaging/dependencies.txt.
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: install the equivalents of packaging/dependencies.txt yourself." >&2
        return
    fi
    local kind package missing=()
    while read -r kind package; do
        if [[ " $* " == *" $kind "* && $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done <"$root/packaging/dependencies.txt"
    ((${#missing[@]})) || return 0
    echo "Installing: ${missing[*]}"
    local as_root=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install --no-install-recommends ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

build_programs() {
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING
    cmake --build "$build" --parallel "$(nproc)" --target ambilab ambilab-cli
}

build_everything() {
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DAMBILAB_TESTS=ON -DAMBILAB_WERROR=ON
    cmake --build "$build" --parallel "$(nproc)"
}

case ${1:-} in
build)
    install_missing build
    build_programs
    ;;
test)
    install_missing build test
    build_everything
    python3 "$root/.ci/lint.py" "$build"
    ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error
    ;;
bench)
    install_missing build test
    build_everything
    "$build/bin/ambilab-benchmarks" "${@:2}"
    ;;
-h | --help | help)
    usage
    ;;
*)
    if [[ $# -gt 1 || ($# -eq 1 && ! -e $1) ]]; then
        usage >&2
        exit 2
    fi
    install_missing build
    build_programs
    exec "$build/bin/ambilab" "$@"
    ;;
esac
