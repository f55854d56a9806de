"""`checksums.json`: a folder's record of its files, and how a recorded file is replaced.

While a file is being replaced, the record allows both its old and its new content. So no crash and
no reader ever finds the two at odds.
"""

import json
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hiero.errors import ModelError
from hiero.files import copy_access, folder_locked, replace_atomically, sync

FILE_NAME = "checksums.json"
_HEAD_BYTES = 128
"""A KenLM binary's header, with its numbers of n-grams, starts in these."""
_CHUNK_BYTES = 1 << 18


class Fingerprint(NamedTuple):
    size: int
    crc: int
    head_crc: int
    text: str | None = None
    """The content of a file that users may edit, by which an edit can be told from a loss."""

    def has_content_of(self, other: "Fingerprint | None") -> bool:
        return other is not None and self[:2] == other[:2]


Checksums = dict[str, list[Fingerprint | None]]
"""Each file's permitted contents, by its path within the folder. None permits its absence."""


def fingerprint(path: Path, *, keeps_text: bool = False) -> Fingerprint:
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
        size, crc = len(head), zlib.crc32(head)
        while chunk := file.read(_CHUNK_BYTES):
            size, crc = size + len(chunk), zlib.crc32(chunk, crc)
    text = path.read_text(encoding="utf-8", errors="replace") if keeps_text else None
    return Fingerprint(size, crc, zlib.crc32(head), text)


def read_checksums(folder: Path) -> Checksums | None:
    """None if the folder has no record. A damaged record raises `ModelError`."""
    path = folder / FILE_NAME
    try:
        found = json.loads(path.read_bytes())
        if found["crc"] != _crc_of(found["files"]):
            raise ValueError
        return {
            name: [one and Fingerprint(*one) for one in permitted]
            for name, permitted in found["files"].items()
        }
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise ModelError(f"{path}: is damaged; `hiero check --record` writes it again") from None


def write_checksums(folder: Path, checksums: Checksums, like: Path | None = None) -> None:
    """The caller holds the folder's lock. A new record gets the owner and mode of `like`."""
    with replace_atomically(folder / FILE_NAME) as unfinished:
        content = {"files": checksums, "crc": _crc_of(checksums)}
        unfinished.write_text(json.dumps(content, sort_keys=True) + "\n", encoding="ascii")
        if like:
            copy_access(like, unfinished)


def replace_recorded(path: Path, *, keeps_text: bool = False) -> AbstractContextManager[Path]:
    """As `replace_atomically`, and records the new content if the folder has a record.

    It waits for the folder's lock, so the caller must not hold that.
    """
    return replace_atomically(path, partial(_recording, path, keeps_text=keeps_text))


def remove_recorded(path: Path) -> None:
    with _recording(path, None):
        path.unlink()
        sync(path.parent)


@contextmanager
def _recording(path: Path, content: Path | None, *, keeps_text: bool = False) -> Iterator[None]:
    """Encloses the step that gives `path` the content of the file `content`, or removes it."""
    folder = path.parent
    if path.name.startswith(".") or not (folder / FILE_NAME).exists():
        yield
        return
    new = fingerprint(content, keeps_text=keeps_text) if content else None
    with folder_locked(folder):
        checksums = read_checksums(folder) or {}
        checksums[path.name] = [*checksums.get(path.name, [None]), new]
        write_checksums(folder, checksums)
        yield
        checksums[path.name] = [new]
        with suppress(OSError):  # The change is safe already.
            write_checksums(folder, checksums)


def _crc_of(files: object) -> int:
    return zlib.crc32(json.dumps(files, sort_keys=True).encode())
