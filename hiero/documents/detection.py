"""Choosing a file's format.

For reading pairs, the content outranks the suffix. For filling, the suffix outranks the content.
Delimited tables and `|||` lines have no signature, so they are guessed when nothing else fits.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import is_blank
from hiero.corpus.streams import CHUNK_BYTES, open_binary, plain_suffix
from hiero.documents.document import Document
from hiero.documents.format import Format, Head, ZipReader
from hiero.documents.formats.bars import BARS, SEPARATOR
from hiero.documents.formats.plain_text import PLAIN_TEXT
from hiero.documents.formats.tables.delimited import TABLE
from hiero.documents.registry import FILLABLE, FILLABLE_BY_SUFFIX, KEYED, READABLE, labels
from hiero.errors import InputError

_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_TABBED_TEXT_SUFFIXES = (".txt", ".tab", ".utf8")
_UNZIPPED = tuple(one for one in READABLE if one.read)


def named_format(document: Document, *, may_be_plain: bool = False) -> Format:
    """The format in which to read a file that a user named, guessed if need be.

    With `may_be_plain`, a file that is not clearly bilingual is read as target sentences, one a
    line.
    """
    if document.head.startswith(_OLD_OFFICE_SIGNATURE):
        raise InputError(
            f"{document.path}: is an old or password-protected Office file; save it as .xlsx or CSV"
        )
    if evident := _evident_format(document):
        return evident
    if document.options.columns:
        return TABLE
    if not may_be_plain and keyed_format_of(document.path, document.head):
        raise InputError(
            f"{document.path}: holds one language; give its folder, or it and the file of the "
            "other language as --source and --target"
        )
    lines = _first_lines(document)
    if may_be_plain:
        return BARS if _all_have_bars(lines) else replace(PLAIN_TEXT, read=_read_targets)
    return BARS if 2 * sum("|||" in line for line in lines) >= len(lines) else TABLE


def found_format(document: Document) -> Format | None:
    """The format of a file in a folder or an archive, or None unless it clearly holds pairs."""
    suffix = plain_suffix(document.path)
    if any(suffix in one.suffixes or suffix in one.possible_suffixes for one in _UNZIPPED):
        return _evident_format(document)
    lines = _first_lines(document)
    if _all_have_bars(lines):
        return BARS
    is_tabbed = len(lines) > 1 and all("\t" in line.strip() for line in lines)
    return TABLE if is_tabbed and suffix in _TABBED_TEXT_SUFFIXES else None


def is_zipped_format(suffix: str) -> bool:
    """Whether a suffix is that of a readable format whose files are zip archives."""
    return any(one.read_zip and suffix in one.suffixes for one in READABLE)


def zip_reader(members: Collection[str]) -> ZipReader | None:
    """The reader of a zip file with these members, or None if it is an ordinary archive."""
    readers = (one.read_zip for one in READABLE)
    return next((reader for reader in readers if reader and reader.member in members), None)


def format_to_fill(name: str, data: bytes) -> Format:
    """The format in which to fill a file. An unrecognised file without a suffix is plain text."""
    suffix = Path(name).suffix.lower()
    if suffix in FILLABLE_BY_SUFFIX:
        return FILLABLE_BY_SUFFIX[suffix]
    head = Head.of(data[:CHUNK_BYTES], None)
    # The file may be HTML, in which the case of a name does not count.
    if recognized := _recognized(replace(head, xml_root=head.xml_root.lower()), FILLABLE):
        return recognized
    if suffix:
        raise InputError(f"{name}: is not a {labels(FILLABLE)} file")
    return PLAIN_TEXT


def keyed_format_of(path: Path, head: bytes) -> Format | None:
    """The format of keyed strings that a file has, if it has one."""
    suffix = plain_suffix(path)
    possible = (one for one in KEYED if suffix in one.possible_suffixes)
    by_suffix = next((one for one in KEYED if suffix in one.suffixes), None)
    return by_suffix or _recognized(Head.of(head, None), possible)


def keyed_format_at(path: Path) -> Format | None:
    """As `keyed_format_of`. A pipe, which can be read only once, is judged by its name."""
    if plain_suffix(path) != ".xml" or not path.is_file():
        return keyed_format_of(path, b"")
    with open_binary(path) as file:
        return keyed_format_of(path, file.read(CHUNK_BYTES))


def found_format_to_fill(path: Path) -> Format | None:
    """The format in which to fill a file in a folder, or None if it is of another kind."""
    suffix = path.suffix.lower()
    possible = [one for one in FILLABLE if suffix in one.possible_suffixes]
    if not possible:
        return FILLABLE_BY_SUFFIX.get(suffix)
    with open_binary(path) as file:
        return _recognized(Head.of(file.read(CHUNK_BYTES), None), possible)


def _evident_format(document: Document) -> Format | None:
    """The readable format that a file's content proves, or else that its suffix implies."""
    suffix = plain_suffix(document.path)
    by_suffix = next((one for one in _UNZIPPED if suffix in one.suffixes), None)
    return _recognized(Head.of(document.head, document.options.encoding), _UNZIPPED) or by_suffix


def _recognized(head: Head, formats: Iterable[Format]) -> Format | None:
    return next((one for one in formats if one.recognizes(head)), None)


def _first_lines(document: Document) -> list[str]:
    return [line for line in document.preview().split("\n")[:20] if not is_blank(line)]


def _all_have_bars(lines: list[str]) -> bool:
    return len(lines) > 1 and all(map(SEPARATOR.search, lines))


def _read_targets(document: Document) -> Iterator[TextPair]:
    for number, line in enumerate(document.lines(), 1):
        yield TextPair("", (line,), (), f"{document.path}:{number}")
