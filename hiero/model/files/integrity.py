"""Records and verifies the checksums of a model's files. The grammar holds its own."""

from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from hiero.checksums import (
    Checksums,
    Fingerprint,
    fingerprint,
    read_checksums,
    write_checksums,
)
from hiero.errors import RESTORE, ModelError
from hiero.files import stamp
from hiero.model.files.folder import ModelFolder

QUICK_BYTES = 4 << 20
"""A quick look reads the smallest files up to this total. Of others it only compares the size."""
_RECORD = "if that is meant, `hiero check --record` accepts it"


class Verdict(Enum):
    CHANGED = auto()
    """A user may well have made the change, so it is only mentioned."""
    DOUBTFUL = auto()
    """It fails a check until a user accepts it."""
    DAMAGED = auto()


class Finding(NamedTuple):
    verdict: Verdict
    path: Path
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}"


def record_files(folder: ModelFolder) -> None:
    """Takes the files as they now are to be right. Nothing else may be writing to the folder."""
    checksums: Checksums = {
        _name(folder, path): [fingerprint(path, keeps_text=path == folder.weights)]
        for path in folder.checked_files()
    }
    write_checksums(folder.path, checksums, like=folder.grammar)


def record_files_once(folder: ModelFolder) -> None:
    """Gives a model of an earlier release its record. The caller holds the write lock."""
    if not folder.checksums.exists():
        record_files(folder)


def require_intact(folder: ModelFolder, parts: Collection[Path], *, quickly: bool) -> None:
    """Raises `ModelError` if one of these files, or a file in one of these folders, is damaged."""
    for finding in survey(folder, parts, QUICK_BYTES if quickly else None):
        if finding.verdict is Verdict.DAMAGED:
            raise ModelError(str(finding))


def survey(folder: ModelFolder, parts: Collection[Path], most_bytes: int | None) -> list[Finding]:
    """How `parts` differ from their record. It reads at most `most_bytes` of them, if given."""
    try:
        checksums = read_checksums(folder.path)
        while checksums is not None:
            findings = list(_findings(folder, checksums, parts, most_bytes))
            # A file that was replaced meanwhile has a newer record.
            if not findings or (latest := read_checksums(folder.path)) == checksums:
                return findings
            checksums = latest
    except ModelError as error:
        message = str(error).removeprefix(f"{folder.checksums}: ")
        return [Finding(Verdict.DOUBTFUL, folder.checksums, message)]
    message = "its files have no checksums yet; an update or `hiero check --record` adds them"
    return [Finding(Verdict.CHANGED, folder.path, message)]


def cut_weights(folder: ModelFolder, features: Collection[str]) -> Finding | None:
    """A finding if the weights end earlier than those that hiero wrote, edited or not."""
    try:
        recorded = (read_checksums(folder.path) or {}).get(folder.weights.name, ())
        text = folder.weights.read_text(encoding="utf-8-sig", errors="replace")
    except (ModelError, OSError):
        return None  # Others report these.
    originals = [one.text for one in recorded if one and one.text]
    if not originals or not all(_is_cut(text, original, features) for original in originals):
        return None
    message = f"is cut short; restore it or tune again, or {_RECORD}"
    return Finding(Verdict.DOUBTFUL, folder.weights, message)


def _is_cut(text: str, original: str, features: Collection[str]) -> bool:
    def names(lines: str) -> list[str]:
        firsts = (name for line in lines.splitlines() for name in line.split()[:1])
        return [name for name in firsts if name in features]

    ends_in_a_number = original.startswith(text) and original[len(text) :][:1].strip()
    found, written = names(text), names(original)
    lacks_last_lines = len(found) < len(written) and found == written[: len(found)]
    return lacks_last_lines or bool(ends_in_a_number and not text.endswith("\n"))


def _findings(
    folder: ModelFolder, checksums: Checksums, parts: Collection[Path], most_bytes: int | None
) -> Iterator[Finding]:
    paths = {folder.path / name for name in checksums}
    paths.update(folder.checked_files() if most_bytes is None else ())
    sizes = {
        path: (stamp(path) or (0, -1))[1] for path in paths if path in parts or path.parent in parts
    }
    spent = 0
    for path in sorted(sizes, key=lambda path: (sizes[path], path)):
        permitted, size = checksums.get(_name(folder, path), [None]), sizes[path]
        if size < 0:
            if None not in permitted:
                yield _missing(folder, path)
            continue
        spent += size
        is_affordable = most_bytes is None or spent <= most_bytes
        has_its_size = any(one and one.size == size for one in permitted)
        # Only reading it could tell whether a user has put another language model there.
        if not is_affordable and (has_its_size or path in folder.language_models):
            continue
        try:
            found = fingerprint(path)
        except FileNotFoundError:
            yield _missing(folder, path)
        except OSError as error:
            yield Finding(Verdict.DAMAGED, path, error.strerror or "cannot be read")
        else:
            if not any(map(found.has_content_of, permitted)):
                yield _changed(folder, path, found, filter(None, permitted))


def _missing(folder: ModelFolder, path: Path) -> Finding:
    if path in folder.optional_files:
        return Finding(Verdict.CHANGED, path, f"was deleted; {_RECORD}")
    return Finding(Verdict.DAMAGED, path, f"is missing; {_remedy(folder, path)}")


def _changed(
    folder: ModelFolder, path: Path, found: Fingerprint, permitted: Iterable[Fingerprint]
) -> Finding:
    recorded = next(iter(permitted), None)
    if recorded is None:
        return Finding(Verdict.CHANGED, path, f"was added, and has no checksum; {_RECORD}")
    if path == folder.weights:
        return Finding(Verdict.CHANGED, path, f"is not as hiero wrote it; {_RECORD}")
    is_another = found.size != recorded.size and found.head_crc != recorded.head_crc
    if path in folder.language_models and is_another:
        return Finding(Verdict.CHANGED, path, f"was replaced, and has no checksum; {_RECORD}")
    cause = "it does not match its checksum"
    if found.size != recorded.size:
        cause = f"it has {found.size:,} bytes, not {recorded.size:,}"
    return Finding(Verdict.DAMAGED, path, f"is damaged: {cause}; {_remedy(folder, path)}")


def _remedy(folder: ModelFolder, path: Path) -> str:
    if path in folder.scorer_files:
        return "restore it from a backup, or delete it and its lines in weights.txt, and tune again"
    if path == folder.neural_link:
        return "`hiero attach` writes it again"
    if path in folder.optional_files and path != folder.morphology:
        return "restore it from a backup, or delete it and tune again"
    return RESTORE


def _name(folder: ModelFolder, path: Path) -> str:
    return path.relative_to(folder.path).as_posix()
