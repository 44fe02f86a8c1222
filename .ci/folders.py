"""Checks that within a layer a folder uses only those before it, that no modules include each other, and that
tests mirror the folders."""

import collections
import graphlib
import pathlib
import re
from collections.abc import Iterator, Mapping, Sequence

# The order of the subfolders of each folder that has any. One that is not listed stands at the "*", and may use no
# other unlisted one. The folder's own files stand at the ".", unless they are named.
ORDER = {
    "dsp": "core signal filter spatial calibration absorption room loudspeakers listening *",
    "measurement": "core files present devices virtual_equipment session takes procedure rig filters issuing "
                   "materials calibration absorption tube room reverberation_room loudspeakers listening * "
                   "virtual_lab catalogue register",
    "measurement/calibration": ". design presentation job import production",
    "ui": "common plot forms report rig wizard tools materials calibration absorption tube loudspeakers listening "
          "room reverberation_room * register shell",
}
LAYERS = [folder for folder in ORDER if "/" not in folder]
INCLUDE = re.compile(r'\s*#\s*include\s*"(.*)"')


def branch_of(path: pathlib.PurePath, folder: str) -> str:
    """The entry of the folder's order that a file below it belongs to."""
    first, *rest = path.relative_to(folder).parts
    return first if rest else path.stem if path.stem in ORDER[folder].split() else "."


def rank(folder: str, branch: str) -> int | None:
    order = ORDER[folder].split()
    return order.index(branch) if branch in order else order.index("*") if "*" in order else None


def complaints_about(path: pathlib.PurePath, text: str) -> Iterator[str]:
    """`path` is relative to the project's root."""
    if path.parts[0] not in LAYERS:
        return
    ordered = [folder for folder in ORDER if path.is_relative_to(folder)]
    if len(path.parts) < 3:
        yield f"{path}: This belongs in one of the layer's folders."
        return
    if len(path.relative_to(ordered[-1]).parts) > 2 or rank(ordered[-1], branch_of(path, ordered[-1])) is None:
        yield f"{path}: Give its folder a place in the order of .ci/folders.py."
        return
    for number, line in enumerate(text.splitlines(), 1):
        if included := INCLUDE.match(line):
            header = pathlib.PurePosixPath(included[1])
            if len(header.parts) < 3 or header.parts[0] not in LAYERS or ".." in header.parts:
                yield f'{path}:{number}: Name a header from the root, as "layer/folder/file.hpp".'
                continue
            for folder in filter(header.is_relative_to, ordered):
                own, used = branch_of(path, folder), branch_of(header, folder)
                if own != used and (rank(folder, used) or 0) >= (rank(folder, own) or 0):
                    yield f"{path}:{number}: {own}/ may not use {used}/. See docs/architecture.md."
        if re.match(r"\s*default\s*:", line):
            yield f"{path}:{number}: Name every case, so that the compiler notices a new one."


def cycle_among(texts: Mapping[pathlib.PurePath, str]) -> list[str]:
    """A module is a header with its source file."""
    uses = collections.defaultdict(set)
    for path, text in texts.items():
        module = path.with_suffix("").as_posix()
        uses[module] |= {found[1].removesuffix(".hpp") for found in map(INCLUDE.match, text.splitlines()) if found} - {module}
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return [f"These modules include each other: {' -> '.join(reversed(error.args[1]))}."]
    return []


def check(root: pathlib.Path, sources: Sequence[pathlib.Path]) -> list[str]:
    texts: dict[pathlib.PurePath, str] = {path.relative_to(root): path.read_text() for path in sources}
    complaints = [line for path, text in texts.items() for line in complaints_about(path, text)] + cycle_among(texts)
    for layer in LAYERS:
        for folder in sorted((root / "tests" / layer).rglob("*")):
            mirrored = folder.relative_to(root / "tests")
            if folder.is_dir() and not (root / mirrored).is_dir():
                complaints.append(f"tests/{mirrored}: There is no {mirrored} for it to mirror.")
    return complaints
