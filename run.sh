#!/usr/bin/env bash
# Installs what is missing, builds ambilab, and then opens it, tests it or measures its speed.
set -euo pipefail

usage() {
    cat <<'END'
usage: ./run.sh [SESSION]   build, and open the window
       ./run.sh build       build only; the programs are in build/bin
       ./run.sh test        build, run the tests, check formatting and run clang-tidy
       ./run.sh bench       build, run the benchmarks, and print the figures that the tests measure
       ./run.sh package     build a Debian package in build
       ./run.sh windows     build a zip and an installer for Windows in build-windows
       ./run.sh windows test
                            do that, and run the tests and try the installer under Wine
       ./run.sh sanitize    run the tests under the address, undefined-behaviour and thread sanitizers
       ./run.sh fuzz [S]    fuzz each parser for S seconds
       ./run.sh messages    write the catalogue for translators, build/ambilab.pot
       ./run.sh manual      make the manual's pictures and generated pages anew
END
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
build=$root/build

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# first_offered "PACKAGE...": the first that is installed or can be, and else the last.
first_offered() {
    local package
    for package in $1; do
        if [[ $1 != *" "* ]] || is_installed "$package" || apt-cache show "$package" >/dev/null 2>&1; then
            break
        fi
    done
    echo "$package"
}

# install_missing KIND...: installs the packages of these kinds in packaging/dependencies.txt.
install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: install the equivalents of packaging/dependencies.txt yourself." >&2
        return
    fi
    local kind choices missing=() chosen=()
    while read -r kind choices; do
        if [[ " $* " == *" $kind "* ]] && ! is_installed "$(first_offered "$choices")"; then
            missing+=("$choices")
        fi
    done <"$root/packaging/dependencies.txt"
    ((${#missing[@]})) || return 0
    local as_root=()
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install --no-install-recommends ${missing[*]%% *}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    for choices in "${missing[@]}"; do
        chosen+=("$(first_offered "$choices")")
    done
    echo "Installing: ${chosen[*]}"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${chosen[@]}"
}

build_programs() {
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING
    cmake --build "$build" --parallel "$(nproc)" --target ambilab ambilab-cli
}

build_everything() {
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DAMBILAB_TESTS=ON -DAMBILAB_WERROR=ON
    cmake --build "$build" --parallel "$(nproc)"
}

# build_sanitized NAME SANITIZERS TARGET...: builds with clang in build-NAME.
build_sanitized() {
    cmake -S "$root" -B "$build-$1" -G Ninja --log-level=WARNING -DAMBILAB_TESTS=ON \
        -DCMAKE_CXX_COMPILER="$(command -v clang++-19 || echo clang++)" -DCMAKE_CXX_FLAGS_RELEASE=-O1 -DAMBILAB_SANITIZERS="$2"
    cmake --build "$build-$1" --parallel "$(nproc)" --target "${@:3}"
}

build_with_address_sanitizer() {
    build_sanitized address address,undefined,fuzzer-no-link "$@"
}

case ${1:-} in
build)
    install_missing build
    build_programs
    ;;
test)
    install_missing build test
    build_everything
    python3 "$root/.ci/folders_test.py"
    python3 "$root/.ci/lint.py" "$build"
    ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error --output-junit tests.xml
    python3 "$root/.ci/skipped.py" "$build/tests.xml"
    ;;
bench)
    install_missing build test bench
    build_everything
    "$build/bin/ambilab-benchmarks" "${@:2}"
    (($# > 1)) || ctest --test-dir "$build" --parallel "$(nproc)" --verbose | sed -n 's/.*figure: //p' | sort
    ;;
package)
    install_missing build package
    build_programs
    (cd "$build" && cpack)
    ;;
windows)
    if [[ $# -gt 2 || ${2:-test} != test ]]; then
        usage >&2
        exit 2
    fi
    install_missing build windows ${2:+test windows-test}
    "$root/packaging/windows/build.sh" ${2:+--with-tests}
    "$root/packaging/windows/package.sh"
    if (($# == 2)); then
        "$root/packaging/windows/test.sh"
        build_programs
        "$root/packaging/windows/check_installer.sh"
    fi
    ;;
sanitize)
    install_missing build test sanitize
    build_with_address_sanitizer ambilab-tests ambilab-ui-tests
    # Qt, fontconfig and JACK keep memory until the process ends.
    ASAN_OPTIONS=detect_leaks=0 ctest --test-dir "$build-address" --parallel "$(nproc)" --output-on-failure
    build_sanitized thread thread ambilab-thread-tests
    # This sanitizer keeps its own operator new, so allocations cannot be counted under it.
    TSAN_OPTIONS="suppressions='$root/tests/support/thread_sanitizer.supp'" "$build-thread/bin/ambilab-thread-tests" \
        --gtest_filter='PortAudio.*:Recorder.*:Playback.*-*AllocatesNothing'
    ;;
fuzz)
    install_missing build test sanitize
    build_with_address_sanitizer ambilab-fuzzer
    fuzzer=$build-address/bin/ambilab-fuzzer
    for parser in $("$fuzzer"); do
        corpus=$build-address/corpus/$parser
        mkdir -p "$corpus"
        echo "Fuzzing $parser"
        AMBILAB_PARSER=$parser AMBILAB_SEED=$corpus/seed "$fuzzer" "$corpus" -max_total_time="${2:-60}" \
            -timeout=20 -verbosity=0 -print_final_stats=1 -artifact_prefix="$corpus-"
    done
    ;;
messages)
    install_missing build test
    mkdir -p "$build"
    "$root/packaging/extract_messages.sh" "$build/ambilab.pot"
    ;;
manual)
    install_missing build test
    build_everything
    for page in commands findings; do
        "$build/bin/ambilab-cli" reference $page >"$root/docs/reference/$page.md"
    done
    mkdir -p "$build/screenshots" "$root/docs/images"
    AMBILAB_SCREENSHOTS=$build/screenshots "$build/bin/ambilab-ui-tests" --gtest_brief=1
    grep -roh --include='*.md' 'images/[a-z-]*\.png' "$root/README.md" "$root/docs" | sort -u | while read -r picture; do
        cp "$build/screenshots/${picture#images/}" "$root/docs/$picture"
    done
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
