"""Reading zip archives, including workbooks. No member is ever extracted to a path on disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import BinaryIO

from hiero.corpus.streams import CHUNK_BYTES, ChunkStream, open_binary
from hiero.errors import InputError

MAX_UNPACKED_BYTES = 1 << 30

_ENCRYPTED = 1
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)


class UnpackingBudget:
    """Limits the bytes that one archive unpacks to, counting nested and compressed files too."""

    def __init__(self, path: Path, limit: int = MAX_UNPACKED_BYTES) -> None:
        self._path, self._limit, self._spent = path, limit, 0

    def spend(self, size: int) -> None:
        self._spent += size
        if self._spent > self._limit:
            raise InputError(
                f"{self._path}: unpacks to over {self._limit >> 20:,} MiB, which is the limit; "
                "unpack an archive yourself, and save a workbook as CSV"
            )


def unpacked_size(archive: zipfile.ZipFile) -> int:
    """The sum of the members' declared sizes, in bytes. No member is read past its own."""
    return sum(member.file_size for member in archive.infolist())


@contextmanager
def open_archive(
    path: Path, head: bytes, rest: BinaryIO, budget: UnpackingBudget
) -> Iterator[tuple[zipfile.ZipFile, BinaryIO]]:
    """Yields the archive and its seekable file, given its first bytes and a stream of the rest.

    A zip's index is at its end, so a pipe or a compressed file is first copied to a temporary file.
    """
    with ExitStack() as stack:
        file: BinaryIO | None = stack.enter_context(path.open("rb")) if path.is_file() else None
        if file is None or file.read(len(head)) != head:
            file = stack.enter_context(TemporaryFile())
            file.write(head)
            copied = UnpackingBudget(path)
            while chunk := rest.read(CHUNK_BYTES):
                copied.spend(file.write(chunk))
        try:
            archive = stack.enter_context(zipfile.ZipFile(file))
        except (*_DAMAGE, OSError):
            raise InputError(f"{path}: is damaged, or is not a zip archive or workbook") from None
        budget.spend(unpacked_size(archive))
        for member in archive.infolist():
            if member.flag_bits & _ENCRYPTED:
                raise InputError(f"{path}: needs a password; unpack it first")
            # Python unpacks the other methods without regard to a member's declared size.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{path}: is not compressed in the usual way; unpack it first")
        yield archive, file


def member_parts(member: zipfile.ZipInfo) -> list[str]:
    """The components of a member's path, without any `.` or `..`."""
    return [part for part in re.split(r"[/\\]", member.filename) if part not in ("", ".", "..")]


def open_stored(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path) -> io.BufferedReader:
    """Opens a member as it is. `path` names it in errors."""

    def stored() -> Generator[bytes, None, None]:
        try:
            with archive.open(member) as file:
                yield from iter(lambda: file.read(CHUNK_BYTES), b"")
        except _DAMAGE:
            raise InputError(f"{path}: is damaged in its archive") from None

    return io.BufferedReader(ChunkStream(stored()))


def open_member(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path, budget: UnpackingBudget
) -> BinaryIO:
    """Opens a member, and decompresses it as `open_binary` would. `path` names it in errors."""

    def counted() -> Generator[bytes, None, None]:
        paid = member.file_size  # `open_archive` has charged this much to the budget.
        with open_binary(path, lambda _: open_stored(archive, member, path)) as file:
            while chunk := file.read(CHUNK_BYTES):
                budget.spend(max(len(chunk) - paid, 0))
                paid = max(paid - len(chunk), 0)
                yield chunk

    return io.BufferedReader(ChunkStream(counted()), CHUNK_BYTES)
