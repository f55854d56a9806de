"""A streaming parser of PO files, with the grammar of GNU gettext.

It is more forgiving than `msgfmt` where no text can be misread: a message may come twice, and
the inside of obsolete entries is not checked.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hiero.documents.formats.gettext.messages import Message
from hiero.documents.formats.gettext.strings import unescape, with_bytes_decoded
from hiero.errors import InputError

_TOKEN = re.compile(
    r'(?:[ \t\r\f\v]|\\\r?\n)*+(?:(?P<string>"(?:[^"\\]++|\\.)*+")|(?P<comment>#.*)'
    r"|(?P<form>msgstr\s*\[\s*[0-9]{1,9}\s*\])|(?P<keyword>\w+)|(?P<junk>.)|\Z)",
    re.DOTALL | re.ASCII,
)
_FOLLOWERS = {
    "": ("domain", "msgctxt", "msgid"),
    "msgctxt": ("msgid",),
    "msgid": ("msgstr", "msgid_plural"),
    "msgid_plural": ("msgstr[0]",),
}
"""The keywords that may follow each keyword. The empty key stands for the start of an entry."""
_MOST_COMMENTS = 5000
"""No more than this many comments of one entry are kept for editing."""
FUZZY = re.compile(r"(?<![^\s,])fuzzy(?![^\s,])")
_FORMAT = re.compile(r"(?<![^\s,])(?:possible-)?([^\s,]+)-format(?![^\s,])")
_OBSOLETE = re.compile(r"#~\s*msg")


@dataclass(slots=True)
class Entry(Message):
    """A message with the character offsets of its parts in the file's text, for editing it."""

    comments_end: int = -1
    """Where a translator's comment belongs: after any others, but before what tools wrote."""
    comments: tuple[tuple[int, str], ...] = ()
    """The offset and the text of each of its comments, with any CR at the end."""
    start: int = -1
    """Where a line of flags belongs: after the other comments, but before `#|`."""
    flags: int = -1
    """The offset just after the `#,` of its last line of flags, or -1 if it has none."""
    ends_fuzzy: bool = False
    """Whether its last line of flags has `fuzzy`."""
    formats: tuple[str, ...] = ()
    """Its `-format` flags without that ending, such as `c` and `no-python`."""
    targets_start: int = -1
    end: int = -1


class _Field(NamedTuple):
    """A comment, or a keyword with its strings."""

    name: str
    strings: list[str]
    line: int
    span: list[int]


def is_catalogue(start: str) -> bool:
    """Whether the start of a text shows that it is a PO file."""
    has_target = re.search(r'^msgstr(\[0\])? *"', start, re.MULTILINE)
    return start.lstrip().startswith(("#", "msg", "domain")) and bool(has_target)


def declared_charset(head: bytes) -> bytes | None:
    """Finds the header's charset in the raw bytes, since the parser needs decoded text."""
    match = re.search(
        rb"(?im)^[^#\n]*Content-Type:[^\n\\]*?charset=([\w.:-]+)", re.sub(rb'"\s*"', b"", head)
    )
    return match[1] if match else None


def escapes_charset(head: bytes, encoding: str | None) -> str:
    """The charset of the bytes that numeric escapes spell.

    It may differ from the file's encoding, since converting a file leaves its escapes unchanged.
    """
    is_unicode = (declared_charset(head) or b"").upper().startswith(b"UTF")
    return "UTF-8" if is_unicode or not encoding or "UTF" in encoding.upper() else encoding


def read_entries(
    lines: Iterable[str], path: Path, charset: str, unescape: Callable[[str], str] = unescape
) -> Iterator[Entry]:
    """Parses `lines`, which have no LF. `charset` decodes the bytes of numeric escapes."""
    entry, last, line = Entry(0), "", 0
    try:
        for name, strings, line, (start, end) in _fields(lines, path):
            is_next_form = last != "msgstr" and name == f"msgstr[{len(entry.targets)}]"
            if entry.targets and not is_next_form:
                yield entry
                entry, last = Entry(0), ""
            if not last and name.startswith("#"):
                entry = _with_comment(entry, name, start)
                continue
            if name not in _FOLLOWERS.get(last, (name,)):
                raise ValueError(f"expected {_expected(last)}, not {name[:40]!r}")
            if not strings:
                raise ValueError(f"expected a string after {name}")
            text = with_bytes_decoded("".join(map(unescape, strings)), charset)
            if name == "domain":
                entry = Entry(0)
                continue
            _add_field(entry, name, text, line, start)
            entry.end, last = end, name
        if entry.targets:
            yield entry
        elif last:
            raise ValueError(f"expected {_expected(last)}, but the file ends")
    except ValueError as error:
        raise _invalid(path, line, str(error)) from None


def _expected(last: str) -> str:
    return _FOLLOWERS[last][0] if last else "msgid"


def _with_comment(entry: Entry, comment: str, start: int) -> Entry:
    if entry.comments_end < 0 and comment.startswith(("#.", "#:", "#,", "#!", "#|")):
        entry.comments_end = start
    entry.comments += ((start, comment),) if len(entry.comments) < _MOST_COMMENTS else ()
    if comment.startswith(("#,", "#!")):
        entry.ends_fuzzy = bool(FUZZY.search(comment[2:]))
        entry.is_fuzzy |= entry.ends_fuzzy
        entry.formats += tuple(_FORMAT.findall(comment[2:]))
        entry.flags = start + 2
    elif comment.startswith("#|") and entry.start < 0:
        entry.start = start
    elif _OBSOLETE.match(comment):  # The comments so far belonged to this obsolete entry.
        return Entry(0)
    return entry


def _add_field(entry: Entry, name: str, text: str, line: int, start: int) -> None:
    if entry.start < 0:
        entry.start = start
    if entry.comments_end < 0:
        entry.comments_end = start
    if name == "msgctxt":
        entry.context = text
    elif name == "msgid":
        entry.source, entry.line = text, line
    elif name == "msgid_plural":
        entry.plural = text
    else:
        if not entry.targets:
            entry.targets_start = start
        entry.targets.append(text)


def _fields(lines: Iterable[str], path: Path) -> Iterator[_Field]:
    field = None
    offset = 0
    for number, line in _continued(lines):
        for token in _TOKEN.finditer(line):
            kind = token.lastgroup
            if kind is None:
                break
            text, end = token[kind], offset + token.end()
            if kind == "string" and field and not field.name.startswith("#"):
                field.strings.append(text[1:-1])
                field.span[1] = end
                continue
            if text == '"':
                raise _invalid(path, number, "a string is not closed")
            if field:
                yield field
            name = f"msgstr[{int(text[text.index('[') + 1 : -1])}]" if kind == "form" else text
            field = _Field(name, [], number, [end - len(text), end])
        offset += len(line) + 1
    if field:
        yield field


def _continued(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yields numbered lines, joining a line that ends in a backslash to the next.

    A comment that ends in a backslash is not joined to a following comment or keyword.
    """
    held: list[str] = []
    number = 0
    for number, line in enumerate(lines, 1):
        if held and held[0].startswith("#") and line.startswith(("#", "msg")):
            yield number - len(held), "\n".join(held)
            held = []
        if line.endswith(("\\", "\\\r")):
            held.append(line)
        elif held:
            yield number - len(held), "\n".join((*held, line))
            held = []
        else:
            yield number, line
    if held:
        yield number + 1 - len(held), "\n".join(held)


def _invalid(path: Path, line: int, cause: str) -> InputError:
    return InputError(f"{path}:{line}: is not valid PO: {cause}")
