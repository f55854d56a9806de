"""Replacing a file whole, locking a folder, and noticing that a file was replaced."""

import fcntl
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path


@contextmanager
def replace_atomically(
    path: Path, around: Callable[[Path], AbstractContextManager[object]] = nullcontext
) -> Iterator[Path]:
    """Yields an empty file beside `path` to write. On success it durably takes `path`'s place.

    `around` is given the finished file, and its context encloses the rename.
    """
    unfinished = path.with_name(f".unfinished-{os.urandom(8).hex()}{path.suffix}")
    unfinished.touch(exist_ok=False)
    try:
        yield unfinished
        with suppress(OSError):
            copy_access(path, unfinished)
        sync(unfinished)
        with around(unfinished):
            unfinished.replace(path)
            sync(path.parent)
    finally:
        unfinished.unlink(missing_ok=True)


@contextmanager
def folder_locked(folder: Path, *, wait: bool = True) -> Iterator[None]:
    """Takes a model's write lock. Without `wait`, raises `BlockingIOError` if it is taken."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        yield
    finally:
        # Closing alone would leave the lock held by any child forked meanwhile.
        fcntl.flock(descriptor, fcntl.LOCK_UN)
        os.close(descriptor)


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
