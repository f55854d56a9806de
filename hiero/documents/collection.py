"""The pairs of many files: those that a user names, and those in folders and archives."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from hiero.corpus import archives
from hiero.corpus.folders import is_hidden, other_kinds_note, walk
from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import distance
from hiero.corpus.streams import CHUNK_BYTES, open_binary, plain_suffix
from hiero.documents.detection import FORMER_READERS, found_reader, named_reader
from hiero.documents.document import Document, UnsuitedError, Wanted
from hiero.errors import InputError

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOKS = (".xlsx", ".xlsm")
_PACKAGES = (".zip", ".sdlppx", ".sdlrpx", ".mqxlz", ".xlz")


@dataclass
class Bitexts:
    """One reading. A file that is damaged stops it; one that is merely not wanted does not,
    unless it was named."""

    wanted: Wanted
    report: Callable[[str], None]
    """Told what was read and skipped, unless there is just one file and all of it counted."""
    may_be_plain: bool = False
    as_formerly: bool = False
    _is_alone: bool = True
    _files_read: int = 0
    _other_kinds: list[Path] = field(default_factory=list)
    _first_language: tuple[Path, str] | None = None

    def read(self, paths: Collection[Path]) -> Iterator[TextPair]:
        self._is_alone = len(paths) == 1
        for path in paths:
            if path.is_dir() and str(path) != "-":
                yield from self._some(path, self._folder(path))
            else:
                with open_binary(path) as file:
                    yield from self._file(self._document(path, file, is_named=True), None)

    def _document(self, path: Path, file: BinaryIO, *, is_named: bool = False) -> Document:
        return Document(path, file.read(CHUNK_BYTES), file, self.wanted, is_named)

    def _some(self, path: Path, pairs: Iterable[TextPair]) -> Iterator[TextPair]:
        """A named folder or archive must hold something."""
        before, self._is_alone = self._files_read, False
        yield from pairs
        if self._other_kinds:
            self.report(other_kinds_note(self._other_kinds))
            self._other_kinds = []
        if self._files_read == before:
            wanted = self.wanted.direction
            pair = f"{wanted[0]} to {wanted[1]} " if wanted else ""
            raise InputError(f"{path}: holds no {pair}pairs that can be read")

    def _folder(self, folder: Path) -> Iterator[TextPair]:
        paths = dict.fromkeys(walk(folder))
        for path in paths:
            if not self._is_compiled_copy(path, paths):
                with open_binary(path) as file:
                    yield from self._file(self._document(path, file), None)

    def _is_compiled_copy(self, path: Path, paths: Collection[Path]) -> bool:
        is_copy = path.suffix in (".mo", ".gmo") and path.with_suffix(".po") in paths
        if is_copy:
            self.report(f"Skipped {path}: is compiled from the PO file beside it")
        return is_copy

    def _file(self, document: Document, within: archives.Allowance | None) -> Iterator[TextPair]:
        if document.head.startswith(_ZIP_SIGNATURES):
            suffixes = _WORKBOOKS if within else _WORKBOOKS + _PACKAGES
            if document.is_named:
                yield from self._some(document.path, self._archive(document, within))
            elif plain_suffix(document.path) in suffixes:
                yield from self._archive(document, within)
            else:
                self._other_kinds.append(document.path)
        elif document.is_named:
            reader = named_reader(document, may_be_plain=self.may_be_plain)
            reader = FORMER_READERS.get(reader, reader) if self.as_formerly else reader
            yield from self._counted(document, reader(document))
        elif found := found_reader(document):
            yield from self._counted(document, found(document))
        else:
            self._other_kinds.append(document.path)

    def _archive(self, document: Document, within: archives.Allowance | None) -> Iterator[TextPair]:
        path = document.path
        allowance = within or archives.Allowance(path)
        with archives.open_archive(path, document.head, document.rest, allowance) as (zipped, file):
            if "xl/workbook.xml" in zipped.namelist():
                from hiero.documents.formats.tables.sheets import MAX_WORKBOOK_BYTES, read_sheets

                archives.Allowance(path, MAX_WORKBOOK_BYTES).spend(archives.unpacked_size(zipped))
                for sheet, pairs in read_sheets(document, file, self.report):
                    yield from self._counted(sheet, pairs)
                return
            if within:
                raise InputError(f"{path}: is not a workbook")
            members = {
                path.joinpath(*parts): member
                for member in zipped.infolist()
                if (parts := archives.member_parts(member))
                and not (member.is_dir() or any(map(is_hidden, parts)))
            }
            for name in sorted(members):
                if not self._is_compiled_copy(name, members):
                    with archives.open_member(zipped, members[name], name, allowance) as inner:
                        yield from self._file(self._document(name, inner), allowance)

    def _counted(self, document: Document, pairs: Iterator[TextPair]) -> Iterator[TextPair]:
        whole = 0
        try:
            for pair in pairs:
                is_whole = bool(pair.source and pair.targets[0])
                if is_whole and not whole:
                    self._check_language(document)
                whole += is_whole
                # A found file may yet turn out to be a template, or in other languages.
                if whole or document.is_named:
                    yield pair
        except UnsuitedError as error:
            if document.is_named or whole:
                raise
            self.report(f"Skipped {error}")
            return
        self._files_read += bool(whole or document.unconfirmed)
        if not (whole or document.unconfirmed or document.is_named):
            self.report(f"Skipped {document.path}: has no translations")
        elif document.unconfirmed or not self._is_alone:
            guesses = f"; left out {document.unconfirmed:,} unconfirmed" * bool(
                document.unconfirmed
            )
            self.report(f"Read {document.path}: {whole:,} pair{'s' * (whole != 1)}{guesses}")

    def _check_language(self, document: Document) -> None:
        """With no languages asked for, files must at least agree with each other."""
        language = document.target_language
        if language and not self.wanted.direction:
            path, first = self._first_language = self._first_language or (document.path, language)
            if distance(first, language) is None:
                raise InputError(
                    f"{document.path}: translates into {language}, but {path} into {first}; "
                    "choose the languages with --columns SOURCE,TARGET"
                )
