"""A file of the results of finished tasks, from which an interrupted run goes on."""

import io
import os
import pickle
import struct
import sys
import time
import zlib
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hiero.files import sync

_HEADER = struct.Struct("<QI")
_LEAST_SECONDS, _MOST_SECONDS = 5.0, 120.0
_WORK_PER_SAVE = 30


class SaveTimer:
    """Tells when to save progress: often if saving is cheap, and at least every two minutes."""

    def __init__(self) -> None:
        self._due_at = time.monotonic() + _LEAST_SECONDS

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._due_at

    @contextmanager
    def saving(self) -> Iterator[None]:
        began = time.monotonic()
        yield
        now = time.monotonic()
        self._due_at = now + min(max(_WORK_PER_SAVE * (now - began), _LEAST_SECONDS), _MOST_SECONDS)


class Journal:
    """Results by name, in order. A result is saved only after the files in the journal's folder.

    A result is made of built-in types and hiero's named tuples, so reading one runs no code.
    """

    def __init__(self, folder: Path) -> None:
        self._path = folder / "journal"
        self._timer = SaveTimer()
        self._unsaved: list[tuple[str, object]] = []
        self._postponed: list[Callable[[], None]] = []
        self._discarded: set[Path] = set()
        self._synced: set[tuple[Path, int, int]] = set()
        self.earlier: defaultdict[str, deque[Any]] = defaultdict(deque)
        """What earlier runs saved, and this one has not yet taken."""
        for name, result in self._read():
            self.earlier[name].append(result)

    def add(self, name: str, result: object) -> None:
        self._unsaved.append((name, result))
        if self._timer.is_due:
            self.save()

    def after_saving(self, destroy: Callable[[], None], *deleted: Path) -> None:
        """Postpones destroying an input until no run can need it. `deleted` need not be flushed."""
        self._postponed.append(destroy)
        self._discarded.update(deleted)

    def save(self) -> None:
        with self._timer.saving():
            if self._unsaved:
                self._sync_files()
                record = pickle.dumps(self._unsaved)
                with self._path.open("ab") as file:
                    file.write(_HEADER.pack(len(record), zlib.crc32(record)) + record)
                sync(self._path)
            postponed = self._postponed
            self._unsaved, self._postponed, self._discarded = [], [], set()
        for destroy in postponed:
            destroy()

    def _sync_files(self) -> None:
        synced = set()
        for path in self._needed(self._path.parent):
            with suppress(FileNotFoundError):  # A running task has renamed it.
                status = path.stat()
                if (version := (path, status.st_size, status.st_mtime_ns)) not in self._synced:
                    sync(path)
                synced.add(version)
        self._synced = synced

    def _needed(self, folder: Path) -> Iterator[Path]:
        for entry in list(os.scandir(folder)):
            if (path := Path(entry.path)) not in self._discarded:
                yield from self._needed(path) if entry.is_dir() else [path]
        yield folder

    def _read(self) -> list[tuple[str, Any]]:
        """Reads the whole records, and cuts off one that a crash has torn."""
        self._path.touch()
        data, at, entries = self._path.read_bytes(), 0, []
        while at + _HEADER.size <= len(data):
            size, checksum = _HEADER.unpack_from(data, at)
            record = data[at + _HEADER.size : at + _HEADER.size + size]
            if not record or zlib.crc32(record) != checksum:
                break
            try:
                entries += _DataUnpickler(io.BytesIO(record)).load()
            except pickle.UnpicklingError:
                break
            at += _HEADER.size + size
        os.truncate(self._path, at)
        return entries


class _DataUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> type:
        found = getattr(sys.modules.get(module), name, None)
        if module.startswith("hiero.") and isinstance(found, type) and issubclass(found, tuple):
            return found
        raise pickle.UnpicklingError(f"a journal may not hold a {module}.{name}")
