"""The record of what a model's language model was made from, so that it can be made again."""

import gzip
import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Literal, get_args

from hiero.checksums import replace_recorded
from hiero.errors import ModelError
from hiero.model.files.folder import ModelFolder

Source = Literal["given", "estimated"]
"""`given` came from the user. `estimated` came only from the stored pairs and `lm_text`."""


def record_source(folder: ModelFolder, source: Source) -> None:
    """Records the source, with digests of the language model and `lm_text` as they now are."""
    with replace_recorded(folder.lm_source) as unfinished:
        unfinished.write_text(json.dumps(_record(folder, source)) + "\n", encoding="utf-8")


def recorded_source(folder: ModelFolder) -> Source | None:
    """None if there is no record, or if a file was changed after it was written."""
    try:
        record = json.loads(folder.lm_source.read_bytes())
        source: Source = record["source"]
    except (FileNotFoundError, ValueError, LookupError, TypeError):
        return None
    return source if source in get_args(Source) and record == _record(folder, source) else None


def write_text(path: Path, sentences: Iterable[Sequence[str]]) -> None:
    """Writes the extra text that a language model learns from. Equal text gives equal bytes."""
    with path.open("wb") as file, gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
        packed.writelines(f"{' '.join(words)}\n".encode() for words in sentences if words)


def read_text(path: Path) -> Iterator[list[str]]:
    """Reads what `write_text` wrote. A missing file holds no sentences."""
    if not path.exists():
        return
    try:
        with gzip.open(path) as file:
            yield from (line.decode().removesuffix("\n").split(" ") for line in file)
    except (gzip.BadGzipFile, EOFError, zlib.error, UnicodeError) as error:
        raise ModelError(f"{path}: damaged; give the text again with --lm-text") from error


def _record(folder: ModelFolder, source: Source) -> dict[str, str | None]:
    return {"source": source, **{path.name: _digest(path) for path in (folder.lm, folder.lm_text)}}


def _digest(path: Path) -> str | None:
    if not path.exists():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
