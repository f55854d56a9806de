"""Writing pretranslated files: all of them or none, and never over a person's work."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path

from hiero.corpus.streams import CHUNK_BYTES
from hiero.documents.detection import named_format
from hiero.documents.document import Document, ReadOptions
from hiero.documents.filling import Existing
from hiero.documents.format import Format
from hiero.documents.keyed.record import stored_record
from hiero.documents.pretranslating import FillOptions
from hiero.documents.registry import FILLABLE, FILLABLE_BY_SUFFIX
from hiero.errors import InputError
from hiero.files import replace_atomically

STREAM = Path("-")
"""Stands for stdin as a source, and for stdout as an output."""


@dataclass(frozen=True)
class Task:
    """One file to fill, with its bytes as they were read."""

    source: Path
    data: bytes
    options: FillOptions
    """Their format is never None."""
    output: Path

    @property
    def is_bilingual(self) -> bool:
        return _is_bilingual(self.options.format)

    @property
    def has_entries(self) -> bool:
        return bool(self.options.format and self.options.format.has_entries)


def with_existing(task: Task) -> Task:
    """Gives the task of an app's file the translation that it is to be merged into."""
    output, format = task.output, task.options.format
    if not (format and format.read_keyed and output != STREAM and output.is_file()):
        return task
    existing = Existing(str(output), output.read_bytes(), stored_record(output))
    return replace(task, options=replace(task.options, existing=existing))


def check_output(task: Task) -> None:
    """Refuses to replace a document with its translation, or to lose a confirmed translation."""
    output = task.output
    if output == STREAM:
        return
    if output.is_dir():
        raise InputError(f"{output}: is a folder, not a file")
    if not output.is_file():
        return
    if task.source.exists() and output.samefile(task.source):
        if not task.is_bilingual:
            raise InputError(f"{output}: is the document itself; give another --output")
        _require_unchanged(output, task.data)
    elif task.options.format and task.options.format.read_keyed:
        _require_unchanged(output, task.options.existing.data if task.options.existing else None)
    elif task.is_bilingual or _is_bilingual(FILLABLE_BY_SUFFIX.get(output.suffix.lower())):
        encoding = task.options.encoding
        present = _confirmed(output, output.read_bytes(), encoding)
        if present and (lost := present - _confirmed(task.source, task.data, encoding)):
            raise InputError(
                f"{output}: would lose {len(lost):,} of its translations; "
                "pretranslate that file itself, or remove it"
            )


def write_all(results: Sequence[tuple[Path, bytes]]) -> None:
    """Writes each (path, bytes) to a temporary file, and renames none until all are written.

    They are renamed last to first. A file that has the right bytes already is not touched.
    """
    with ExitStack() as stack:
        for output, data in results:
            try:
                if output.exists() and not output.is_file():  # A pipe or a device.
                    output.write_bytes(data)
                    continue
                if (
                    output.exists()
                    and output.stat().st_size == len(data)
                    and output.read_bytes() == data
                ):
                    continue
                output.parent.mkdir(parents=True, exist_ok=True)
                unfinished = stack.enter_context(replace_atomically(output.resolve()))
                unfinished.write_bytes(data)
            except OSError as error:
                raise InputError(f"{output}: {error.strerror}") from None


def _require_unchanged(output: Path, as_read: bytes | None) -> None:
    if output.read_bytes() != as_read:
        raise InputError(f"{output}: was changed while it was being translated")


def _is_bilingual(format: Format | None) -> bool:
    return format is not None and format.is_bilingual


def _confirmed(path: Path, data: bytes, encoding: str | None) -> set[tuple[str, ...]]:
    """A file's confirmed pairs. Damage is an error, unless the file can hold no translation."""
    document = Document(
        path, data[:CHUNK_BYTES], BytesIO(data[CHUNK_BYTES:]), ReadOptions(encoding)
    )
    found = set()
    try:
        for pair in named_format(document, may_be_plain=True).pairs(document):
            if pair.source and pair.targets[0]:
                found.add((pair.source, *pair.targets))
    except InputError:
        if _may_hold_translations(path, data):
            raise
    return found


def _may_hold_translations(path: Path, data: bytes) -> bool:
    """Judges a damaged file by the formats' keywords, or by its suffix if its format has none."""
    return any(
        one.target_keyword in data if one.target_keyword else path.suffix.lower() in one.suffixes
        for one in FILLABLE
        if one.is_bilingual
    )
