"""A parser of MO files, as `msgfmt` writes them."""

import struct
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path

from hiero.documents.formats.gettext.messages import Message, header_charset
from hiero.errors import InputError

SIGNATURES = {b"\xde\x12\x04\x95": "<", b"\x95\x04\x12\xde": ">"}
"""The magic numbers, each with the `struct` byte order that it implies."""

_LAST_SEGMENT = 0xFFFFFFFF


class _Tables:
    """An MO file's string tables. An offset outside the file raises ValueError or struct.error."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._order = SIGNATURES[data[:4]]

    def plain(self) -> Iterator[tuple[bytes, bytes]]:
        size, sources, targets = self._numbers(8, 3)
        for index in range(size):
            yield self._string(sources, index), self._string(targets, index)

    def system_dependent(self) -> Iterator[tuple[bytes, bytes]]:
        """Messages with a directive such as `%<PRIu64>`, which are stored apart, in segments."""
        if not self._numbers(4, 1)[0] & 0xFFFF:
            return
        names, size, sources, targets = self._numbers(32, 4)
        for index in range(size):
            yield self._joined(sources, index, names), self._joined(targets, index, names)

    def _joined(self, table: int, index: int, names: int) -> bytes:
        (description,) = self._numbers(table + 4 * index, 1)
        (start,) = self._numbers(description, 1)
        text = bytearray()
        for segment in count(description + 4, 8):
            length, name_index = self._numbers(segment, 2)
            text += self._bytes(start, length)
            start += length
            if name_index == _LAST_SEGMENT:
                break
            name_length, name_start = self._numbers(names + 8 * name_index, 2)
            name = self._bytes(name_start, name_length).rstrip(b"\0")
            text += name if name == b"I" else b"<%s>" % name
            if len(text) > len(self._data):
                raise ValueError
        return bytes(text.removesuffix(b"\0"))

    def _string(self, table: int, index: int) -> bytes:
        length, start = self._numbers(table + 8 * index, 2)
        return self._bytes(start, length + 1)[:-1]

    def _bytes(self, start: int, length: int) -> bytes:
        if start + length > len(self._data):
            raise ValueError
        return self._data[start : start + length]

    def _numbers(self, start: int, size: int) -> tuple[int, ...]:
        return struct.unpack_from(f"{self._order}{size}I", self._data, start)


def read_messages(
    data: bytes, path: Path, encoding: str | None, *, system_dependent: bool = True
) -> Iterator[Message]:
    """Yields a file's messages. `encoding` applies only if its header declares no charset."""
    charset = encoding or "UTF-8"
    try:
        tables = _Tables(data)
        strings = chain(tables.plain(), tables.system_dependent() if system_dependent else ())
        for number, (key, targets) in enumerate(strings, 1):
            if not key:
                charset = header_charset(targets.decode("latin-1")) or charset
            context, has_context, sources = key.decode(charset).rpartition("\x04")
            source, has_plural, plural = sources.partition("\0")
            yield Message(
                number,
                context if has_context else None,
                source,
                plural if has_plural else None,
                targets.decode(charset, "strict" if key else "replace").split("\0"),
            )
    except (LookupError, ValueError, struct.error):
        raise InputError(f"{path}: is damaged, or is not an MO file") from None
