"""The bytes on stdin: decompressed if they need it, and refused if they are not text."""

import io
import os
import re
import stat
import threading
from collections.abc import Generator
from contextlib import suppress
from pathlib import Path

from hiero.corpus.streams import CHUNK_BYTES, COMPRESSION_SIGNATURES, ChunkStream, open_binary
from hiero.errors import InputError

STDIN = 0
_SIGNATURE_BYTES = 16
_NOT_TEXT = {
    "UTF-16 or UTF-32, which iconv converts to UTF-8": rb"\xff\xfe.\0|\xfe\xff\0|\0\0\xfe\xff",
    "a zip archive or an office document": rb"PK\x03\x04",
    "a PDF file": rb"%PDF-\d\.\d\s",
    "an image": rb"\x89PNG|\xff\xd8\xff[\xdb\xe0-\xef]",
    "a compiled catalogue, which `hiero train` reads": rb"\xde\x12\x04\x95|\x95\x04\x12\xde",
    "a program": rb"\x7fELF",
}
_SAMPLE_BYTES, _LEAST_SAMPLE = 4096, 32
_NOT_A_LETTER = re.compile("[\0-\x08\x0e-\x1a\ufffd]")


class Source:
    """Reads descriptor 0, which an event loop can therefore wait for."""

    def __init__(self, path: Path | None = None) -> None:
        """The file at `path` takes the place of stdin."""
        self.name = "stdin" if path is None else str(path)
        if path is not None:
            with path.open("rb") as file:
                os.dup2(file.fileno(), STDIN)
        status = os.fstat(STDIN)
        self.size = status.st_size if stat.S_ISREG(status.st_mode) else 0
        """The bytes of the file as it is stored, or zero for a pipe."""
        self._stored = STDIN
        self._head: bytes | None = b""
        """The first bytes, until there are enough to tell what the input is."""
        self._failure: InputError | None = None

    def position(self, unanswered: int) -> int:
        """How much of `size` is done, if that many bytes have been read but not answered."""
        if not self.size:
            return 0
        read = os.lseek(self._stored, 0, os.SEEK_CUR)
        return max(read - unanswered, 0) if self._stored == STDIN else min(read, self.size - 1)

    def read(self) -> bytes | None:
        """Makes one read. Returns nothing at the end, and None if it has nothing to give yet."""
        data = os.read(STDIN, CHUNK_BYTES)
        if not data and self._failure:
            raise self._failure
        if self._head is None:
            return data
        head = self._head + data
        if data and len(head) < _SIGNATURE_BYTES and b"\n" not in head:
            self._head = head
            return None
        is_compressed = any(re.match(one, head) for one in COMPRESSION_SIGNATURES.values())
        if is_compressed and self._stored == STDIN:
            self._head = b""
            self._decompress(head)
            return None
        if kind := _binary_kind(head):
            raise InputError(f"{self.name}: is not UTF-8 text, but {kind}")
        self._head = None
        return head

    def _decompress(self, head: bytes) -> None:
        """Puts a pipe in the place of stdin, and has a thread fill it."""
        self._stored, (reading, writing) = os.dup(STDIN), os.pipe()
        os.dup2(reading, STDIN)
        os.close(reading)
        threading.Thread(target=self._fill, args=(head, writing), daemon=True).start()

    def _fill(self, head: bytes, pipe: int) -> None:
        def chunks() -> Generator[bytes, None, None]:
            yield head
            os.set_blocking(self._stored, True)
            yield from iter(lambda: os.read(self._stored, CHUNK_BYTES), b"")

        with suppress(BrokenPipeError), os.fdopen(pipe, "wb") as plain:
            try:
                stored: io.BufferedReader = io.BufferedReader(ChunkStream(chunks()))
                with open_binary(Path(self.name), lambda _: stored) as stream:
                    while data := stream.read1(CHUNK_BYTES):
                        plain.write(data)
                        plain.flush()
            except InputError as error:
                self._failure = error


def _binary_kind(head: bytes) -> str | None:
    """What the input is, if it is not text. Text in another encoding has no zero bytes."""
    for kind, signature in _NOT_TEXT.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    sample = head[:_SAMPLE_BYTES].decode(errors="replace")
    is_noise = len(_NOT_A_LETTER.findall(sample)) > len(sample) / 3
    return "binary data" if is_noise and "\0" in sample and len(sample) >= _LEAST_SAMPLE else None
