"""Refuses, before the long stages, a corpus that the disks cannot hold."""

import shutil
from pathlib import Path

from hiero.errors import HieroError
from hiero.settings import GrammarKind

# Bytes for each word of the corpus, both sides counted. They are on the low side of what was
# measured, since a wrong refusal is worse than a late failure, from which training resumes.
_MODEL_BYTES = 30
_SCRATCH_BYTES: dict[GrammarKind, int] = {
    "hierarchical": 100,
    "normalized-3": 50,
    "normalized-2": 50,
    "phrase": 30,
    "tree": 30,
}


def check_space(words: int, grammar: GrammarKind, model: Path, scratch: Path) -> None:
    for_model, for_scratch = words * _MODEL_BYTES, words * _SCRATCH_BYTES[grammar]
    if model.stat().st_dev == scratch.stat().st_dev:
        needs = {model: for_model + for_scratch}
    else:
        needs = {model: for_model, scratch: for_scratch}
    for folder, needed in needs.items():
        free = shutil.disk_usage(folder).free
        if free < needed:
            raise HieroError(
                f"{folder.parent}: training needs at least {needed / 1e6:,.1f} MB of disk space "
                f"and {free / 1e6:,.1f} MB is free; make room, or use another disk with --temp-dir"
            )
