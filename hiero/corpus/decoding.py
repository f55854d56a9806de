"""Finding a file's encoding, and decoding it piece by piece."""

import codecs
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from hiero.corpus.streams import CHUNK_BYTES
from hiero.errors import InputError

# UTF-32's little-endian byte-order mark starts with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)


def check_encoding(encoding: str) -> None:
    """Raises `InputError` unless `encoding` names a text encoding."""
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not the name of a text encoding") from None


def declared_legacy_encoding(name: bytes | None, path: Path) -> str | None:
    """Checks the encoding that a file declares, and returns it if it is a legacy one.

    Returns None for Unicode and ASCII, which `choose_encoding` detects unaided.
    """
    encoding = (name or b"").decode("ascii")
    # A file whose declaration is legible as ASCII is not in UTF-16, whatever it says. CHARSET is
    # the placeholder in a gettext template.
    if not encoding or encoding.upper().startswith(("UTF", "CHARSET", "ASCII", "US-ASCII")):
        return None
    try:
        check_encoding(encoding)
    except InputError as error:
        raise InputError(f"{path}: {error}; give the right one with --encoding") from None
    return encoding


def choose_encoding(head: bytes, given: str | None) -> str:
    """The encoding in which to read a file that starts with `head`.

    A byte-order mark or evident UTF-8 outranks `given`, which may be meant for another file.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if given is None:
        return _unmarked_utf16(head) or "UTF-8"
    check_encoding(given)
    if codecs.lookup(given).name in ("utf-16", "utf-32"):
        return _unmarked_utf16(head) or f"{codecs.lookup(given).name}-le"
    return "UTF-8" if _is_evidently_utf8(head) else given


def _unmarked_utf16(head: bytes) -> str | None:
    """Detects UTF-16 that has no byte-order mark, by a NUL in every other byte.

    A decoding error would not reveal it, since Latin text in UTF-16 is often valid UTF-8 too.
    """
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(2, len(head) // 4) or min(even, odd) > max(even, odd) // 8:
        return None
    return "UTF-16-BE" if even > odd else "UTF-16-LE"


def _is_evidently_utf8(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeError:
        return False


def decode_head(head: bytes, given: str | None) -> str:
    """Decodes a file's first bytes for a quick look, replacing any that are invalid."""
    return head.decode(choose_encoding(head, given), "replace").lstrip("\ufeff")


def decode_chunks(
    head: bytes, rest: BinaryIO, path: Path, given: str | None, *, is_lenient: bool = False
) -> Iterator[str]:
    """The text of a file whose first bytes, `head`, have been read already.

    With `is_lenient`, an invalid byte becomes U+FFFD.
    """
    encoding = choose_encoding(head, given)
    decoder = codecs.getincrementaldecoder(encoding)("replace" if is_lenient else "strict")
    line = 1
    data = head
    while True:
        try:
            text = decoder.decode(data, final=not data)
        except UnicodeDecodeError as error:
            line += error.object[: error.start].decode(encoding, "replace").count("\n")
            raise InputError(
                f"{path}:{line}: invalid {encoding} (byte 0x{error.object[error.start]:02x}); "
                "if the file is in another encoding, name it with --encoding, such as cp1252"
            ) from None
        yield text
        if not data:
            return
        line += text.count("\n")
        data = rest.read(CHUNK_BYTES)
