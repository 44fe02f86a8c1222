"""Checks all C++ files: their format, the order of their folders, their includes, and clang-tidy's opinion.

Usage: lint.py BUILD_FOLDER [format] [folders] [includes] [tidy]

The last two are slow, so a clean result is cached under a hash of all that it depends on: the tool, its
configuration, the compile command, and the source with every header that it includes.
"""

import collections
import concurrent.futures
import functools
import hashlib
import json
import os
import pathlib
import shlex
import shutil
import subprocess
import sys
import tempfile

import folders

ROOT = pathlib.Path(__file__).resolve().parent.parent
SOURCES = sorted(path for top in ("dsp", "measurement", "ui", "app", "tests") for path in (ROOT / top).rglob("*.[ch]pp"))
CACHE = pathlib.Path(os.environ.get("XDG_CACHE_HOME", pathlib.Path.home() / ".cache")) / "ambilab" / "lint"
# Debian 12 and 13 both have these versions. Other formatters lay out a few constructs differently, and older
# versions of clang-tidy take twice as long, because they also search the system's headers.
FORMAT_VERSION = 19
CLANG_VERSION = 22
# Most of the time for parsing one source file goes into these.
COSTLY_HEADERS = ("algorithm", "chrono", "complex", "filesystem", "functional", "memory", "string", "vector",
                  "fmt/format.h", "QtCore/qstring.h", "QtCore/qobject.h", "QtWidgets/qwidget.h", "gtest/gtest.h",
                  "gmock/gmock.h")
# Precompiling takes about as long as parsing twice.
FEWEST_TO_PRECOMPILE = 3
# Clang finds a deprecated call within the stable_sort of GCC 12's library, and __COUNTER__ in Google Benchmark.
FOR_CLANG = ("-Wno-unknown-warning-option", "-Wno-deprecated-declarations", "-Wno-c2y-extensions")


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def clang_tool(name: str, version: int = CLANG_VERSION) -> str:
    return shutil.which(f"{name}-{version}") or name


@functools.cache
def digest_of(path):
    return hashlib.sha256(path.read_bytes()).digest() if path.exists() else b""


def marker_for(text, files):
    """The file whose existence says that this was found clean. It is the same for every checkout."""
    key = hashlib.sha256(text.replace(str(ROOT), "").encode())
    for path in files:
        key.update(digest_of(path))
    return CACHE / key.hexdigest()


def in_parallel(function, items):
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from filter(None, pool.map(function, items))


@functools.cache
def units_of(build):
    """For each file that is compiled, its command and all that the compiler read for it, as Ninja recorded it.

    A unit is one of the project's source files, or a file of CMake's that includes several.
    """
    entries = {pathlib.Path(e["file"]).resolve(): e for e in json.loads((build / "compile_commands.json").read_text())}
    units = {}
    for block in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        files = [(build / line.strip()).resolve() for line in block.splitlines() if line.startswith(" ")]
        if files and files[0] in entries and (files[0] in SOURCES or files[0].parent.name == "Unity"):
            units[files[0]] = entries[files[0]]["command"], files
    return units


def flags_of(build: pathlib.Path, unit: pathlib.Path) -> tuple[str, ...]:
    words = shlex.split(units_of(build)[unit][0])
    return tuple(words[1:words.index("-o")])


def check_format(_):
    tool = clang_tool("clang-format", FORMAT_VERSION)
    if f"version {FORMAT_VERSION}." not in output_of(tool, "--version"):
        print(f"The format is not checked: that needs clang-format {FORMAT_VERSION}, which this system lacks.")
        return []
    result = subprocess.run([tool, "--dry-run", "--Werror", *SOURCES], capture_output=True, text=True)
    return [result.stderr] if result.returncode != 0 else []


def check_folders(_):
    return folders.check(ROOT, SOURCES)


def headers_reached(flags: dict[pathlib.Path, tuple[str, ...]], folder: pathlib.Path) -> dict[pathlib.Path, list[str]]:
    """All that each source file includes when it is read alone. One that lacks a header is left out."""
    database = folder / "compile_commands.json"
    compiler = shutil.which(clang_tool("clang++"))
    database.write_text(json.dumps([{"directory": str(folder), "file": str(source),
                                     "arguments": [compiler, *flags[source], "-w", "-c", str(source)]} for source in flags]))
    rules = subprocess.run([clang_tool("clang-scan-deps"), "-compilation-database", database], capture_output=True, text=True)
    listed = (shlex.split(rule)[1:] for rule in rules.stdout.replace("\\\n", " ").splitlines())
    return {pathlib.Path(names[0]): names for names in listed}


def check_includes(build: pathlib.Path) -> list[str]:
    """A unity build lends a file its neighbours' includes, so each one is also parsed on its own.

    Files that reach the same costly headers share a precompiled header of just those, which lends them nothing.
    """
    unit_of = {file: unit for unit, (_, files) in units_of(build).items() for file in files if file.suffix == ".cpp"}
    sources = [path for path in SOURCES if path.suffix == ".cpp"]
    flags = {source: flags_of(build, unit_of[source]) for source in sources if unit_of.get(source, source) != source}
    resolved = functools.cache(lambda name: pathlib.Path(name).resolve())

    def clang(*arguments: str | pathlib.Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([clang_tool("clang++"), "-w", *arguments], cwd=build, capture_output=True, text=True)

    with tempfile.TemporaryDirectory(dir=build) as folder:
        reached = headers_reached(flags, pathlib.Path(folder))
        markers = {source: marker_for(shlex.join(flags[source]), map(resolved, reached.get(source, [str(source)])))
                   for source in flags}
        groups = collections.defaultdict(list)
        for source in flags:
            if not markers[source].exists():
                names = [name for name in reached.get(source, []) if "/pstl/" not in name]
                costly = tuple(header for header in COSTLY_HEADERS if any(name.endswith("/" + header) for name in names))
                groups[flags[source], costly].append(source)

        def parse(group: tuple[tuple[str, ...], tuple[str, ...]]) -> str:
            options, costly = group
            if len(groups[group]) >= FEWEST_TO_PRECOMPILE:
                header = pathlib.Path(folder) / f"{abs(hash(group))}.hpp"
                header.write_text("".join(f"#include <{name}>\n" for name in costly))
                clang(*options, "-fpch-instantiate-templates", header, "-o", f"{header}.pch").check_returncode()
                options = (*options, "-include-pch", f"{header}.pch")
            complaints = ""
            for source in groups[group]:
                result = clang(*options, "-fsyntax-only", source)
                if result.returncode == 0:
                    markers[source].touch()
                else:
                    complaints += f"{source} does not compile on its own:\n{result.stderr}"
            return complaints

        largest_first = sorted(groups, key=lambda group: -len(groups[group]))
        return [*(f"{source} belongs to no target." for source in sources if source not in unit_of),
                *in_parallel(parse, largest_first)]


def check_tidy(build):
    tool = clang_tool("clang-tidy")
    version = output_of(tool, "--version")

    def tidy(unit: pathlib.Path) -> str:
        command, files = units_of(build)[unit]
        # The first file is the unit's own, which holds the checkout's path.
        marker = marker_for(version + command, [ROOT / ".clang-tidy", *(files if unit in SOURCES else files[1:])])
        if marker.exists():
            return ""
        result = subprocess.run([tool, "--quiet", *(f"--extra-arg={option}" for option in FOR_CLANG),
                                 f"--config-file={ROOT / '.clang-tidy'}", "-p", build, unit],
                                cwd=build, capture_output=True, text=True)
        if result.returncode != 0:
            return result.stdout + result.stderr
        marker.touch()
        return ""

    return in_parallel(tidy, units_of(build))


CHECKS = {"format": check_format, "folders": check_folders, "includes": check_includes, "tidy": check_tidy}


def main():
    build = pathlib.Path(sys.argv[1]).resolve()
    CACHE.mkdir(parents=True, exist_ok=True)
    failed = False
    for name in sys.argv[2:] or CHECKS:
        count = 0
        for count, complaint in enumerate(CHECKS[name](build), 1):
            print(complaint, flush=True)
        print(f"lint, {name}: {count} complaints about {len(SOURCES)} files.", flush=True)
        failed = failed or count > 0
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
