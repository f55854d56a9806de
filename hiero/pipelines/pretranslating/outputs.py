"""Writing pretranslated files: all of them or none, and never over a person's work."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from hiero.corpus.streams import CHUNK_BYTES
from hiero.documents.detection import named_reader
from hiero.documents.document import Document, Wanted
from hiero.documents.pretranslating import SUFFIXES, Reading
from hiero.errors import InputError
from hiero.files import replace_atomically

STREAM = Path("-")

_BILINGUAL = ("po", "xliff")


@dataclass(frozen=True)
class Task:
    source: Path
    data: bytes
    reading: Reading
    """Its kind is known."""
    output: Path

    @property
    def is_bilingual(self) -> bool:
        return self.reading.kind in _BILINGUAL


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
        if output.read_bytes() != task.data:
            raise InputError(f"{output}: was changed while it was being translated")
    elif task.is_bilingual or SUFFIXES.get(output.suffix.lower()) in _BILINGUAL:
        encoding = task.reading.encoding
        present = _confirmed(output, output.read_bytes(), encoding)
        if present and (lost := present - _confirmed(task.source, task.data, encoding)):
            raise InputError(
                f"{output}: would lose {len(lost):,} of its translations; "
                "pretranslate that file itself, or remove it"
            )


def write_all(results: Sequence[tuple[Path, bytes]]) -> None:
    """No file takes its place until all have been written beside theirs."""
    with ExitStack() as stack:
        for output, data in results:
            try:
                if output.exists() and not output.is_file():  # A pipe or a device.
                    output.write_bytes(data)
                    continue
                output.parent.mkdir(parents=True, exist_ok=True)
                unfinished = stack.enter_context(replace_atomically(output.resolve()))
                unfinished.write_bytes(data)
            except OSError as error:
                raise InputError(f"{output}: {error.strerror}") from None


def _confirmed(path: Path, data: bytes, encoding: str | None) -> set[tuple[str, ...]]:
    """Damage is an error, unless the file can hold no translation."""
    document = Document(path, data[:CHUNK_BYTES], BytesIO(data[CHUNK_BYTES:]), Wanted(encoding))
    found = set()
    try:
        for pair in named_reader(document, may_be_plain=True)(document):
            if pair.source and pair.targets[0]:
                found.add((pair.source, *pair.targets))
    except InputError:
        if b"msgstr" in data or b"target" in data:
            raise
    return found
