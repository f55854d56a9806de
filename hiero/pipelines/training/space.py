"""Estimates the disk space that training needs, and refuses a corpus that cannot fit."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from hiero.errors import HieroError
from hiero.settings import GrammarKind

# Bytes for each word of the corpus, both sides counted. They are on the low side of what was
# measured, since a wrong refusal is worse than a late failure, from which training resumes.
_MODEL_BYTES = 30
_SCRATCH_BYTES: dict[GrammarKind, int] = {
    "hierarchical": 50,
    "normalized-3": 30,
    "normalized-2": 30,
    "phrase": 20,
    "tree": 20,
}
_USUAL_EXCESS = 1.6
"""The usual peak, as a multiple of that least."""
_TEXT_BYTES_PER_WORD = 5.5
_WORTH_TELLING = 10**9
_REMEDY = "make room, or use another disk with --temp-dir"


@dataclass(frozen=True)
class Disks:
    model: Path
    """The folder in which the model is built."""
    scratch: Path
    grammar: GrammarKind

    def estimate(self, text_bytes: int, report: Callable[[str], None]) -> None:
        """Reports what a large corpus needs, and warns if any corpus may not fit."""
        words = text_bytes / _TEXT_BYTES_PER_WORD
        for folder, needed, free in self._needs(int(words * _USUAL_EXCESS)):
            sizes = f"about {_size(needed)} of disk space in {folder}, and {_size(free)} is free"
            if free < needed:
                report(f"Warning: training needs {sizes}; {_REMEDY}.")
            elif needed >= _WORTH_TELLING:
                report(f"Training needs {sizes}.")

    def check(self, words: int) -> None:
        for folder, needed, free in self._needs(words):
            if free < needed:
                raise HieroError(
                    f"{folder}: training needs at least {_size(needed)} of disk space "
                    f"and {_size(free)} is free; {_REMEDY}"
                )

    def _needs(self, words: int) -> Iterator[tuple[Path, int, int]]:
        """For each disk, a folder, and the bytes that are needed and that are free.

        What training has written so far, in this run or an interrupted one, counts as free.
        """
        for_model, for_scratch = words * _MODEL_BYTES, words * _SCRATCH_BYTES[self.grammar]
        if self.model.stat().st_dev == self.scratch.stat().st_dev:
            needs = {(self.model, self.scratch): for_model + for_scratch}
        else:
            needs = {(self.model, self.model): for_model, (self.scratch, self.scratch): for_scratch}
        for folders, needed in needs.items():
            written = {
                path for folder in set(folders) for path in folder.rglob("*") if path.is_file()
            }
            used = sum(min(one.st_size, 512 * one.st_blocks) for one in map(Path.stat, written))
            yield folders[0].parent, needed, shutil.disk_usage(folders[0]).free + used


def _size(size: int) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 10**9 else f"{size / 1e6:,.1f} MB"
