"""Usage: check_includes.py [PYPROJECT]. Checks that the C++ includes point one way.

The layers are in the table `tool.hiero.includes` of pyproject.toml, highest first. A file may
include files of its own folder and of lower layers, and includes may not form a circle.
"""

import re
import sys
import tomllib
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)


def read_includes(root: Path) -> dict[str, list[str]]:
    """Maps each C++ file's path under `root` to the paths that it includes in quotes."""
    return {
        file.relative_to(root).as_posix(): INCLUDE.findall(file.read_text(encoding="utf-8"))
        for file in sorted(root.rglob("*"))
        if file.suffix in (".cpp", ".hpp", ".h")
    }


def folder_of(path: str) -> str:
    return path.partition("/")[0]


def find_faults(includes: dict[str, list[str]], layers: list[str]) -> Iterator[str]:
    """Yields a message for each fault. Folders that share a layer are separated by `|`."""
    depths = {name.strip(): depth for depth, row in enumerate(layers) for name in row.split("|")}
    folders = {folder_of(file) for file in includes}
    for folder in sorted(folders - depths.keys()):
        yield f"{folder} is in no layer"
    for folder in sorted(depths.keys() - folders):
        yield f"{folder} is in a layer, but has no files"
    for file, headers in includes.items():
        for header in headers:
            own, other = folder_of(file), folder_of(header)
            if header not in includes:
                yield f"{file} includes {header}, which is not a file's path from the root"
            elif own != other and {own, other} <= depths.keys() and depths[other] <= depths[own]:
                yield f"{file} includes {header}, which is not in a lower layer"
    try:
        TopologicalSorter(includes).prepare()
    except CycleError as error:
        yield "files include each other: " + " -> ".join(reversed(error.args[1]))


def main(pyproject: Path) -> str | None:
    """Returns the faults, one on each line, or None if there are none."""
    config = tomllib.loads(pyproject.read_text(encoding="utf-8"))["tool"]["hiero"]["includes"]
    includes = read_includes(pyproject.parent / config["root"])
    return "\n".join(find_faults(includes, config["layers"])) or None


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1] if len(sys.argv) > 1 else "pyproject.toml")))
