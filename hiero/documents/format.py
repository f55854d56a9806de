"""The record with which a file format declares what it can do."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Self

from hiero.corpus.decoding import decode_head
from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.filling import Filler
from hiero.documents.xml.elements import root_name

Reader = Callable[[Document], Iterator[TextPair]]
"""Yields a file's pairs in order. An entry with no confirmed translation has an empty target."""

Parts = Iterator[tuple[Document, Iterator[TextPair]]]
"""The parts of a file that are reported separately, such as sheets, each with its pairs."""


@dataclass(frozen=True)
class Head:
    """The start of a file, by which its format is recognised."""

    data: bytes
    text: str
    """`data` decoded, without a byte-order mark. Invalid bytes are replaced."""
    xml_root: str
    """The name of the first element, or an empty string if the text is not XML."""

    @classmethod
    def of(cls, data: bytes, encoding: str | None) -> Self:
        text = decode_head(data, encoding)
        return cls(data, text, root_name(text))


@dataclass(frozen=True)
class ZipReader:
    """Recognises and reads a format whose files are zip archives, such as a workbook."""

    member: str
    """The name of a member that tells this format from any other archive."""
    read: Callable[[Document, BinaryIO, int, Callable[[str], None]], Parts]
    """Takes the document, a seekable file of its bytes, their unpacked size, and a function that
    tells the user of skipped parts."""


@dataclass(frozen=True, kw_only=True)
class Format:
    """A file format. Every ability is optional. `hiero.documents.registry` lists the formats."""

    name: str
    """The value of `pretranslate --format`."""
    label: str
    """What help texts and error messages call the format."""

    suffixes: tuple[str, ...] = ()
    """Suffixes that imply this format, in lower case and with their dots."""
    possible_suffixes: tuple[str, ...] = ()
    """Suffixes such as `.xml`, with which a file in a folder is taken only if its content is
    recognised."""
    recognizes: Callable[[Head], bool] = lambda head: False
    """Whether a file's first bytes prove that it has this format, whatever its name."""

    read: Reader | None = None
    read_zip: ZipReader | None = None
    """Takes the place of `read` in a format whose files are zip archives."""
    read_keyed: Callable[[Document, Document], Iterator[TextPair]] | None = None
    """Takes the place of `read` in a format whose files hold one language each."""
    read_formerly: Reader | None = None
    """Reads a file as hiero 0.1 did, where that differs from `read`, so that the pairs which it
    learned can be removed from a model."""
    reason_to_skip: Callable[[Path, Collection[Path]], str | None] | None = None
    """Given a path and all the paths in its folder tree or archive, says why that file's pairs are
    not to be read, or returns None."""

    fill: Filler | None = None
    """Translates what is untranslated. A text format wraps its function in `text_filler`."""
    output_name: Callable[[str], str] = lambda name: name
    """The name of a filled file, given the name of its source."""
    has_entries: bool = False
    """Whether `fill` gives `Filling.decide` its entries, so that they can be reviewed."""
    is_prose: bool = False
    """Whether `fill` asks for sections of many sentences, rather than for single messages."""
    target_keyword: bytes | None = None
    """Bytes without which a file holds no translation. An existing output that cannot be read is
    overwritten only if it is known in this way to hold none."""

    @property
    def is_bilingual(self) -> bool:
        """Whether a filled file keeps its sources too, so that it can be filled in place."""
        return bool(self.read and self.fill)

    def pairs(self, document: Document) -> Iterator[TextPair]:
        """Reads a document as its options ask. Hiero 0.1 read no folders or archives."""
        if document.options.as_formerly and document.is_named and self.read_formerly:
            return self.read_formerly(document)
        assert self.read is not None
        if document.options.are_terms and self.has_entries:  # An unconfirmed entry is no term.
            return (pair for pair in self.read(document) if pair.source and pair.targets[0])
        return self.read(document)
