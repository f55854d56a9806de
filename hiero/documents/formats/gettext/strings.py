"""The quoted strings of a PO file, with C's escapes."""

import re

_NAMED = dict(zip('abfnrtv"\\', '\a\b\f\n\r\t\v"\\', strict=True))
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9A-Fa-f]+)|(\r?\n)|(.))")
_ESCAPED = {ord(character): f"\\{name}" for name, character in _NAMED.items()}
_HELD_BYTE = re.compile("[\udc80-\udcff]")


def unescape(body: str) -> str:
    """Resolves the escapes of a string, and raises ValueError for an invalid one.

    An escaped byte beyond ASCII becomes a surrogate, for `with_bytes_decoded`, since the rest of
    its character may be in the next string.
    """
    return _ESCAPE.sub(_unescaped, body).partition("\0")[0] if "\\" in body else body


def _unescaped(match: re.Match[str]) -> str:
    octal, hexadecimal, line_end, name = match.groups()
    if line_end:
        return ""
    if name:
        if name not in _NAMED:
            raise ValueError(f"\\{name} is not an escape")
        return _NAMED[name]
    byte = int(octal, 8) & 0xFF if octal else int(hexadecimal[-2:], 16)
    return chr(byte if byte < 0x80 else 0xDC00 + byte)


def with_bytes_decoded(text: str, charset: str) -> str:
    """Decodes the bytes that `unescape` left as surrogates. Invalid ones raise ValueError."""
    if text.isascii() or not _HELD_BYTE.search(text):
        return text
    try:
        return text.encode(charset, "surrogateescape").decode(charset)
    except UnicodeError:
        raise ValueError(f"its escaped bytes are not {charset}") from None


def quote(text: str, newline: str) -> str:
    """Quotes and escapes a text as gettext does, with one line of the file for each of its own."""
    lines = re.findall(r"[^\n]*\n|[^\n]+", text)
    if len(lines) != 1:
        lines.insert(0, "")
    return newline.join(f'"{line.translate(_ESCAPED)}"' for line in lines)
