"""The files in a folder that a user would think of as its content."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from hiero.errors import InputError

_NAMES_SHOWN = 5


def is_hidden(name: str) -> bool:
    """Whether a name is that of a dot file, an Office lock file, or macOS's folder in a zip."""
    return name.startswith((".", "~$")) or name == "__MACOSX"


def walk(folder: Path) -> Iterator[Path]:
    """Yields the visible files at any depth, in order of name. Links to folders are ignored."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not is_hidden(name))
        paths = (Path(parent, name) for name in sorted(names) if not is_hidden(name))
        yield from filter(Path.is_file, paths)


def other_kinds_note(paths: Sequence[Path]) -> str:
    """Reports files of unknown formats in a single line, since a project may have thousands."""
    names = ", ".join(map(str, paths[:_NAMES_SHOWN]))
    if len(paths) == 1:
        return f"Skipped 1 file of another kind: {names}"
    more = ", ..." if len(paths) > _NAMES_SHOWN else ""
    return f"Skipped {len(paths):,} files of other kinds: {names}{more}"
