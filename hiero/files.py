"""Replacing a file whole, and noticing that one was replaced."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def replace_atomically(path: Path) -> Iterator[Path]:
    """Yields an empty file beside `path` to write. On success it durably takes `path`'s place."""
    unfinished = path.with_name(f".unfinished-{os.urandom(8).hex()}{path.suffix}")
    unfinished.touch(exist_ok=False)
    try:
        yield unfinished
        with suppress(OSError):
            copy_access(path, unfinished)
        sync(unfinished)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
    sync(path.parent)


def copy_access(source: Path, target: Path) -> None:
    """Gives `target` the owner and mode of `source`, as far as this user and file system allow."""
    status = source.stat()
    for owner in (-1, status.st_uid):
        with suppress(OSError):
            os.chown(target, owner, status.st_gid)
    with suppress(OSError):
        target.chmod(stat.S_IMODE(status.st_mode) & ~stat.S_ISUID | stat.S_IWUSR)


def sync(path: Path) -> None:
    """Flushes a file, or the names in a folder, to disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


Stamp = tuple[int, int, int] | None


def stamp(path: Path) -> Stamp:
    """A value that changes when the file is written or replaced, or None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
