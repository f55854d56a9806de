"""Translating the XML parts of an archive, and leaving its other members as they are."""

import re
import shutil
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from io import BytesIO
from pathlib import Path
from typing import ClassVar

from hiero.corpus import archives
from hiero.documents.drafts import Draft
from hiero.documents.filling import Filling
from hiero.documents.xml.codes import Code, Piece
from hiero.documents.xml.elements import LEADING_SPACE, Element, read_elements, root_name
from hiero.documents.xml.markup import Edit, Markup
from hiero.documents.xml.segments import translate_pieces
from hiero.edits import spliced
from hiero.errors import InputError

MAX_PART_BYTES = 64 << 20


class Part(ABC):
    """One XML member. A paragraph may hold others, as in a text box or a note."""

    NAMES: ClassVar[re.Pattern[str]]
    """The names of the members that have text."""
    PARAGRAPHS: ClassVar[tuple[str, ...]]

    def __init__(self, data: bytes, filling: Filling) -> None:
        self.markup, self._filling = Markup(data), filling

    @abstractmethod
    def pieces(self, paragraph: Element) -> list[Piece]:
        """A paragraph's text, with codes for its formatting and for what is not text."""

    @abstractmethod
    def spelled(self, paragraph: Element, pieces: list[Piece]) -> bytes:
        """The content of a paragraph that has these pieces."""

    @abstractmethod
    def with_language(self, data: bytes, source: str, target: str) -> bytes:
        """Tells spelling checkers that what was in the source language is no more."""

    def whole(self, element: Element) -> bytes:
        """An element, with the paragraphs inside it translated."""
        start, end = element.start, self.markup.end(element)
        edits = ((a - start, b - start, new) for a, b, new in self.edits(element))
        return spliced(self.markup.data[start:end], edits)

    def edits(self, element: Element) -> Iterator[Edit]:
        if element.name not in self.PARAGRAPHS:
            yield from (edit for one in element.elements for edit in self.edits(one))
        elif element.content:
            yield (
                *self.markup.content_span(element),
                self.spelled(element, self._translated(element)),
            )

    def _translated(self, paragraph: Element) -> list[Piece]:
        pieces, drafts = self.pieces(paragraph), list[Draft]()
        # What stands before the first word or after the last is no part of a sentence.
        inner = [
            at for at, one in enumerate(pieces) if not isinstance(one, Code) or one.role != "empty"
        ]
        if not any(isinstance(one, str) and one.strip() for one in pieces):
            return pieces

        def translate(text: str) -> str:
            drafts.append(self._filling.translate_message(text))
            return drafts[-1].text

        begin, end = inner[0], inner[-1] + 1
        new = translate_pieces(pieces[begin:end], translate)
        return [*pieces[:begin], *new, *pieces[end:]] if self._filling.admits(drafts) else pieces


def fill_archive(data: bytes, filling: Filling, kind: type[Part]) -> bytes:
    path, output = filling.path, BytesIO()
    budget = archives.UnpackingBudget(path)
    try:
        with zipfile.ZipFile(BytesIO(data)) as probe:
            names = probe.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(f"{path}: is damaged, has a password, or is of an older kind") from None
    if not any(map(kind.NAMES.fullmatch, names)):
        raise InputError(f"{path}: is a zip archive, but no document")
    with (
        archives.open_archive(path, data, BytesIO(), budget) as (archive, _),
        zipfile.ZipFile(output, "w") as written,
    ):
        for member in archive.infolist():
            name = path / member.filename
            with (
                archives.open_stored(archive, member, name) as old,
                written.open(copy(member), "w") as new,
            ):
                if not kind.NAMES.fullmatch(member.filename):
                    shutil.copyfileobj(old, new)
                elif member.file_size > MAX_PART_BYTES:
                    raise InputError(
                        f"{name}: is over {MAX_PART_BYTES >> 20} MiB, which is the limit"
                    )
                else:
                    new.write(_filled(old.read(), name, filling, kind))
    return output.getvalue()


def _filled(data: bytes, name: Path, filling: Filling, kind: type[Part]) -> bytes:
    try:
        text = data.decode().lstrip(LEADING_SPACE)
    except UnicodeDecodeError:
        raise InputError(f"{name}: is not UTF-8") from None
    part = kind(text.encode(), filling)
    elements = read_elements([text], name, root_name(text), kind.PARAGRAPHS)
    paragraphs = (one for one in elements if one.name in kind.PARAGRAPHS)
    data = spliced(part.markup.data, [edit for one in paragraphs for edit in part.edits(one)])
    return part.with_language(data, *filling.languages) if filling.languages else data
