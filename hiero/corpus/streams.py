"""The bytes of a file or a pipe, decompressed, with every failure as an `InputError`."""

import importlib
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Generator, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from hiero.errors import InputError

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK_BYTES = 1 << 16

COMPRESSION_SIGNATURES = {
    ".gz": rb"\x1f\x8b",
    ".xz": rb"\xfd7zXZ\x00",
    ".bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    ".zst": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}

Opener = Callable[[Path], io.BufferedReader]


class ChunkStream(io.RawIOBase):
    """A generator of bytes, seen as a file."""

    def __init__(self, chunks: Generator[bytes, None, None]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        self._rest = self._rest or memoryview(next(filter(None, self._chunks), b""))
        view = memoryview(buffer)
        size = min(len(view), len(self._rest))
        view[:size] = self._rest[:size]
        self._rest = self._rest[size:]
        return size

    def close(self) -> None:
        self._chunks.close()
        super().close()


def open_binary(path: Path, opener: Opener | None = None) -> io.BufferedReader:
    """Opens a file, or stdin for `-`, and decompresses it if it starts with a known signature.

    If `opener` is given, it supplies the bytes, and `path` serves only as their name.
    """
    chunks = _guarded_chunks(path, opener or _open)
    next(chunks)  # A file that cannot be opened fails here, not at the first read.
    return io.BufferedReader(ChunkStream(chunks), CHUNK_BYTES)


def compressing(path: Path) -> Callable[[Path], BinaryIO] | None:
    """What opens a file to be compressed as this path's suffix says, or None if it says nothing."""
    modules = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2", ".zst": "zstandard"}
    module = modules.get(path.suffix.lower())
    return partial(importlib.import_module(module).open, mode="wb") if module else None


def plain_suffix(path: Path) -> str:
    """A path's suffix in lower case, not counting that of compression: `.po` for `a.PO.gz`."""
    if path.suffix.lower() in COMPRESSION_SIGNATURES:
        path = path.with_suffix("")
    return path.suffix.lower()


def _open(path: Path) -> io.BufferedReader:
    is_stdin = str(path) == "-"
    return open(sys.stdin.fileno() if is_stdin else path, "rb", closefd=not is_stdin)


def _guarded_chunks(path: Path, opener: Opener) -> Generator[bytes, None, None]:
    try:
        with opener(path) as file:
            yield b""
            head = file.read(16)
            stream: io.BufferedReader = io.BufferedReader(
                ChunkStream(_rejoined(head, file)), CHUNK_BYTES
            )
            yield from _decompressed(stream, _compression(path, head), path)
    except IsADirectoryError:
        raise InputError(f"{path}: is a folder, not a file") from None
    except EOFError:
        raise InputError(f"{path}: the compressed data ends early; the file is truncated") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        # Only the system's own errors carry a number; the decompressors' do not.
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"{path}: {error.strerror}") from None
        raise InputError(f"{path}: the compressed data is damaged ({error})") from None


def _rejoined(head: bytes, file: io.BufferedReader) -> Generator[bytes, None, None]:
    yield head
    yield from iter(lambda: file.read1(CHUNK_BYTES), b"")


def _compression(path: Path, head: bytes) -> str | None:
    for suffix, signature in COMPRESSION_SIGNATURES.items():
        if re.match(signature, head):
            return suffix
    if path.suffix.lower() in COMPRESSION_SIGNATURES:
        raise InputError(f"{path}: is damaged, or is not compressed as {path.suffix} says")
    return None


def _decompressed(stream: io.BufferedReader, kind: str | None, path: Path) -> Iterator[bytes]:
    plain: io.BufferedIOBase = stream
    if kind == ".zst":
        return _zstd_chunks(stream, path)
    if kind == ".gz":
        import gzip

        plain = gzip.GzipFile(fileobj=stream)
    elif kind == ".bz2":
        import bz2

        plain = bz2.BZ2File(stream)
    elif kind == ".xz":
        plain = lzma.LZMAFile(stream)  # noqa: SIM115 - it owns nothing but memory
    return iter(lambda: plain.read1(CHUNK_BYTES), b"")


def _zstd_chunks(stream: io.BufferedReader, path: Path) -> Iterator[bytes]:
    """Decompresses frame by frame, since zstandard's own reader does not notice truncation."""
    import zstandard

    decompressor = zstandard.ZstdDecompressor()
    frame = decompressor.decompressobj()
    try:
        # Small reads bound what one call can expand to.
        while data := (frame.eof and frame.unused_data) or stream.read1(1024):
            if frame.eof:
                frame = decompressor.decompressobj()
            yield frame.decompress(data)
    except zstandard.ZstdError as error:
        raise InputError(f"{path}: the compressed data is damaged ({error})") from None
    if not frame.eof:
        raise EOFError
