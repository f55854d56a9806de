"""Reading the pairs of many files: named ones, and the contents of folders and archives."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from hiero.corpus import archives
from hiero.corpus.folders import is_hidden, other_kinds_note, walk
from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import distance
from hiero.corpus.streams import CHUNK_BYTES, open_binary, plain_suffix
from hiero.documents.detection import (
    found_format,
    is_zipped_format,
    keyed_format_at,
    named_format,
    zip_reader,
)
from hiero.documents.document import Document, ReadOptions, UnsuitedError
from hiero.documents.keyed.naming import translation_place
from hiero.documents.registry import KEYED, READABLE
from hiero.errors import InputError

_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_ARCHIVE_SUFFIXES = (".zip", ".sdlppx", ".sdlrpx", ".mqxlz", ".xlz")
"""The archives that are opened when found in a folder: zip, and translation tools' packages."""


@dataclass
class CorpusReader:
    """Reads one corpus. A damaged file is an error. A file in other languages or of an unknown
    format is skipped, unless the user named it."""

    options: ReadOptions
    report: Callable[[str], None]
    """Tells the user of each file that is read or skipped. Nothing is said of a single named file
    from which no target is left out."""
    may_be_plain: bool = False
    """Whether a named file may hold target sentences alone, as a reference file does."""
    _is_single_file: bool = True
    _files_read: int = 0
    _other_kinds: list[Path] = field(default_factory=list)
    _first_language: tuple[Path, str] | None = None

    def read(self, paths: Collection[Path]) -> Iterator[TextPair]:
        self._is_single_file = len(paths) == 1
        for path in paths:
            if path.is_dir() and str(path) != "-":
                yield from self._nonempty(path, self._folder(path))
            else:
                with open_binary(path) as file:
                    yield from self._file(self._document(path, file, is_named=True), None)

    def read_keyed(self, source: Path, target: Path) -> Iterator[TextPair]:
        """Reads two files that hold one language each, and pairs their strings by key."""
        format = keyed_format_at(source)
        assert format and format.read_keyed
        with open_binary(source) as first, open_binary(target) as second:
            ours = self._document(source, first)
            theirs = self._document(target, second, is_named=self._is_single_file)
            yield from self._counted(theirs, format.read_keyed(ours, theirs))

    def _document(self, path: Path, file: BinaryIO, *, is_named: bool = False) -> Document:
        return Document(path, file.read(CHUNK_BYTES), file, self.options, is_named)

    def _nonempty(self, path: Path, pairs: Iterable[TextPair]) -> Iterator[TextPair]:
        """Passes on the pairs of a named folder or archive, and fails if no file had any."""
        before, self._is_single_file = self._files_read, False
        yield from pairs
        if self._other_kinds:
            self.report(other_kinds_note(self._other_kinds))
            self._other_kinds = []
        if self._files_read == before:
            wanted = self.options.direction
            pair = f"{wanted[0]} to {wanted[1]} " if wanted else ""
            raise InputError(f"{path}: holds no {pair}pairs that can be read")

    def _folder(self, folder: Path) -> Iterator[TextPair]:
        paths = dict.fromkeys(walk(folder))
        keyed = {path: found for path in paths if (found := self._translation_of(path))}
        translations = set(keyed.values())
        for path in paths:
            if path in keyed and keyed_format_at(path):
                yield from self.read_keyed(path, keyed[path])
            elif path not in translations and not self._skips(path, paths):
                with open_binary(path) as file:
                    yield from self._file(self._document(path, file), None)

    def _translation_of(self, path: Path) -> Path | None:
        """The file that has the target language in the place of the source's in its path."""
        wanted = self.options.direction
        is_keyed = any(path.suffix in (*one.suffixes, *one.possible_suffixes) for one in KEYED)
        found = translation_place(path, *wanted) if wanted and is_keyed else None
        return found if found and found.is_file() else None

    def _skips(self, path: Path, paths: Collection[Path]) -> bool:
        """Whether a format has a reason to skip `path` among `paths`. The reason is reported."""
        for one in READABLE:
            if one.reason_to_skip and (reason := one.reason_to_skip(path, paths)):
                self.report(f"Skipped {path}: {reason}")
                return True
        return False

    def _file(
        self, document: Document, within: archives.UnpackingBudget | None
    ) -> Iterator[TextPair]:
        """`within` is the budget of the archive that holds the file, or None outside archives."""
        if document.head.startswith(_ZIP_SIGNATURES):
            suffix = plain_suffix(document.path)
            if document.is_named:
                yield from self._nonempty(document.path, self._archive(document, within))
            elif is_zipped_format(suffix) or (suffix in _ARCHIVE_SUFFIXES and not within):
                yield from self._archive(document, within)
            else:
                self._other_kinds.append(document.path)
        elif document.is_named:
            named = named_format(document, may_be_plain=self.may_be_plain)
            yield from self._counted(document, named.pairs(document))
        elif found := found_format(document):
            yield from self._counted(document, found.pairs(document))
        else:
            self._other_kinds.append(document.path)

    def _archive(
        self, document: Document, within: archives.UnpackingBudget | None
    ) -> Iterator[TextPair]:
        """Reads a zip file, which is a document such as a workbook, or an archive of files."""
        path = document.path
        budget = within or archives.UnpackingBudget(path)
        with archives.open_archive(path, document.head, document.rest, budget) as (zipped, file):
            if reader := zip_reader(zipped.namelist()):
                size = archives.unpacked_size(zipped)
                for part, pairs in reader.read(document, file, size, self.report):
                    yield from self._counted(part, pairs)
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
                if not self._skips(name, members):
                    with archives.open_member(zipped, members[name], name, budget) as inner:
                        yield from self._file(self._document(name, inner), budget)

    def _counted(self, document: Document, pairs: Iterator[TextPair]) -> Iterator[TextPair]:
        """Passes on a file's pairs, counts those that have both sides, and reports the count."""
        complete = 0
        try:
            for pair in pairs:
                is_complete = bool(pair.source and pair.targets[0])
                if is_complete and not complete:
                    self._check_language(document)
                complete += is_complete
                # A found file's leading incomplete pairs are dropped, since the file may yet turn
                # out to be a template, or to be in other languages.
                if complete or document.is_named or pair.fault:
                    yield pair
        except UnsuitedError as error:
            if document.is_named or complete:
                raise
            self.report(f"Skipped {error}")
            return
        self._files_read += bool(complete or document.unconfirmed)
        if not (complete or document.unconfirmed or document.is_named):
            self.report(f"Skipped {document.path}: has no translations")
        elif document.unconfirmed or not self._is_single_file:
            guesses = f"; left out {document.unconfirmed:,} unconfirmed" * bool(
                document.unconfirmed
            )
            self.report(f"Read {document.path}: {complete:,} pair{'s' * (complete != 1)}{guesses}")

    def _check_language(self, document: Document) -> None:
        """If no languages were asked for, all files must have the same target language."""
        language = document.target_language
        if language and not self.options.direction:
            path, first = self._first_language = self._first_language or (document.path, language)
            if distance(first, language) is None:
                raise InputError(
                    f"{document.path}: translates into {language}, but {path} into {first}; "
                    "choose the languages with --columns SOURCE,TARGET"
                )
