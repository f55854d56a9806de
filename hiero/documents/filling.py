"""What a format is given, and the tools that it has, to fill in a file's translations."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path

from hiero.corpus.decoding import choose_encoding, declared_legacy_encoding, decode_chunks
from hiero.corpus.languages import pair_distance
from hiero.corpus.streams import CHUNK_BYTES
from hiero.documents.document import Declaration, UnsuitedError
from hiero.documents.drafts import Draft, doubts_of, least_confidence
from hiero.errors import InputError
from hiero.text.markup.inert import without_added_controls
from hiero.translation.request import Request


@dataclass
class Filling:
    """The state of filling one file: what translates its texts, and what has been done so far."""

    name: str
    """The file's path, or the name that it was uploaded with."""
    translate: Callable[[Request], Draft]
    languages: tuple[str, str] | None
    """The model's source and target language. None for a model of tokenised text."""
    given_encoding: str | None
    """The value of `--encoding`."""
    is_named: bool
    """False for a file that was found in a folder."""
    min_confidence: float
    encoding: str = "UTF-8"
    """The encoding in which `text_filler` read the file, and will write it."""
    filled: int = 0
    """How many entries have been translated."""
    kept: int = 0
    """How many entries had a translation already, or may not be changed."""
    withheld: int = 0
    """How many entries were left as they were, because their confidence was below the minimum."""
    notes: list[str] = field(default_factory=list)
    """Warnings for the user."""

    @property
    def path(self) -> Path:
        return Path(self.name)

    def translate_message(self, source: str, context: str | None = None) -> Draft:
        """Translates plain text, and keeps its leading and trailing white space."""
        if self.languages is None and "\n" in source:  # Tokenised text is a sentence a line.
            lines = [self.translate_message(line, context) for line in source.split("\n")]
            text = "\n".join(line.text for line in lines)
            return Draft(text, least_confidence(lines), doubts_of(lines))
        words = source.strip()
        if not words:
            return Draft(source)
        before, _, after = source.partition(words)
        draft = self.translate(Request(words, format="text", context=context))
        text = without_added_controls(draft.text, words).strip()
        return replace(draft, text=before + (text or words) + after)

    def admits(self, drafts: Iterable[Draft]) -> bool:
        """Whether to fill an entry with its drafts, of which the least confident decides.

        Counts the entry as filled or as withheld.
        """
        is_admitted = least_confidence(drafts) >= self.min_confidence
        self.filled += is_admitted
        self.withheld += not is_admitted
        return is_admitted

    def check_languages(self, source: str | None, target: str | None) -> None:
        """Raises `UnsuitedError` unless the model fits the languages that the file declares."""
        if self.languages is None:
            return
        forward, backward = (
            pair_distance(sides, (source, target), strict=not self.is_named)
            for sides in (self.languages, self.languages[::-1])
        )
        if forward is None or (backward is not None and backward < forward):
            found = " to ".join(filter(None, (source, target)))
            wanted = " to ".join(self.languages)
            raise UnsuitedError(f"{self.path}: is for {found}, but the model translates {wanted}")


Filler = Callable[[bytes, Filling], bytes]
"""Returns a file's bytes with its missing translations filled in.

It runs at least twice on a file, first only to collect its requests, so it may change nothing but
the `Filling`.
"""


def text_filler(
    fill: Callable[[str, Filling], str],
    declaration: Declaration = lambda _: None,
    *,
    has_references: bool = False,
) -> Filler:
    """Makes a `Filler` of a function on text. The file keeps its encoding and byte-order mark.

    `has_references` says that a character reference such as `&#8222;` can stand for a character
    which the file's encoding lacks. Otherwise such a character is an error.
    """

    def fill_bytes(data: bytes, filling: Filling) -> bytes:
        text, filling.encoding = _decoded(data, filling, declaration)
        body = text.lstrip("\ufeff")
        result = text.removesuffix(body) + fill(body, filling)
        errors = "xmlcharrefreplace" if has_references else "strict"
        try:
            return _encoded(result, filling.encoding, errors, text, data)
        except UnicodeEncodeError as error:
            raise InputError(
                f"{filling.name}: its translation has {error.object[error.start]!r}, "
                f"which {filling.encoding} lacks; save it as UTF-8 first"
            ) from None

    return fill_bytes


def _decoded(data: bytes, filling: Filling, declaration: Declaration) -> tuple[str, str]:
    """Returns a file's text and the name of its encoding."""
    head, path = data[:CHUNK_BYTES], filling.path
    # An ASCII file fits any encoding, so `--encoding`, which may be meant for other files, must not
    # outrank the file's declaration. An escape byte shows ISO-2022, which only looks like ASCII.
    given = None if data.isascii() and b"\x1b" not in data else filling.given_encoding
    given = given or declared_legacy_encoding(declaration(head), path)
    encoding = choose_encoding(head, given)
    text = "".join(decode_chunks(head, BytesIO(data[CHUNK_BYTES:]), path, given))
    if "\0" in text:
        raise InputError(f"{filling.name}: is not text")
    return text, encoding


def _encoded(result: str, encoding: str, errors: str, text: str, data: bytes) -> bytes:
    """Encodes `result`, the filled form of `text`, which was decoded from `data`."""
    if text.encode(encoding, errors) == data or data.count(b"\n") != text.count("\n"):
        return result.encode(encoding, errors)
    # Some code pages encode a character in two ways, so an unchanged line keeps its own bytes.
    originals = dict(zip(text.split("\n"), data.split(b"\n"), strict=True))
    lines = result.split("\n")
    return b"\n".join(originals.get(line) or line.encode(encoding, errors) for line in lines)


def line_end(text: str) -> str:
    """The line end, LF or CRLF, that lines added to a file should have: that of its first line."""
    first = re.search(r"\r?\n", text)
    return first[0] if first else "\n"
