"""Checks that imports point one way, and that SQL, sockets and terminals stay in their folders."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

LEVELS = {"hiero": 0, "store": 1, "migrations": 1, "daemon": 2, "tools": 3}
"""A folder may import from its own level and those below."""
CONFINED = {
    "sqlite3": {"store", "migrations"},
    "sqlalchemy": {"store", "migrations"},
    "alembic": {"store", "migrations"},
    "socket": {"daemon", "tools"},
    "click": {"tools"},
    "rich": {"tools"},
}
FACADE = Path("hiero/__init__.py")
"""The public API, which gathers names from every level when they are first used."""


def imported_names(root: Path, path: Path) -> Iterator[tuple[int, list[str]]]:
    """The line and the dotted parts of each import, inside functions too."""
    folders = list(path.parent.parts)
    package = folders if folders[0] == "hiero" else ["hiero", *folders]
    for node in ast.walk(ast.parse((root / path).read_bytes(), path)):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield node.lineno, alias.name.split(".")
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            for alias in node.names:
                yield node.lineno, [*base, *module, alias.name]


def is_allowed(folder: str, name: list[str]) -> bool:
    if name[0] == "hiero":
        return len(name) == 1 or LEVELS.get(name[1], 0) <= LEVELS[folder]
    return name[0] not in LEVELS and folder in CONFINED.get(name[0], LEVELS)


def violations(root: Path) -> Iterator[str]:
    for folder in LEVELS:
        for file in sorted((root / folder).rglob("*.py")):
            path = file.relative_to(root)
            for line, name in imported_names(root, path):
                if path != FACADE and not is_allowed(folder, name):
                    yield f"{path}:{line}: {folder}/ may not import {'.'.join(name)}"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(__file__).parent.parent)) or None)
