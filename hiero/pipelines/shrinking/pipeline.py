"""Shrinks a model to a given size, which it divides among the model's parts."""

import math
import shutil
from dataclasses import replace
from pathlib import Path

from hiero.errors import InputError
from hiero.model.base import Base
from hiero.model.files.backup import check_apart
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import record_files, require_intact
from hiero.model.files.staging import staged_model
from hiero.pipelines.shrinking.grammar import PrunedGrammars
from hiero.pipelines.shrinking.language_models import LanguageModels, file_size
from hiero.resources import Resources
from hiero.scorers.class_lm.scorer import CLASS_LM_FILE

_RULE_BYTES_PER_WORD = 16
"""The least room for rules, which holds about one rule for each source word."""
_CHECKSUMS_BYTES = 4096


def shrink(base: Base, path: Path, size: int, resources: Resources, force: bool = False) -> int:
    """Writes a model whose files take at most `size` bytes. Returns its number of rules."""
    folder, store = base.folder, base.store
    if base.settings.is_imported:
        raise InputError(f"{folder.path}: an imported model has no counts to choose rules by")
    check_apart(folder.path, path)
    require_intact(folder, folder.parts, quickly=False)  # New checksums would hide damage.
    with staged_model(path, force, resources.temp_dir) as staging, store.reading():
        scratch, copy = staging.scratch, ModelFolder(staging.model)
        resources = replace(resources, temp_dir=scratch)
        parts = {part.name: part for part in _unchanged_parts(folder)}
        grammars = PrunedGrammars(base, scratch, resources)
        least = grammars.size_without_rules + _RULE_BYTES_PER_WORD * len(store.sources)
        room = size - least - _CHECKSUMS_BYTES - sum(map(file_size, parts.values()))
        parts |= LanguageModels(base, scratch, resources).within(room)
        others = _CHECKSUMS_BYTES + sum(map(file_size, parts.values()))
        if others + least > size:
            largest = max(parts, key=lambda name: file_size(parts[name]))
            raise InputError(
                f"{folder.path}: a copy needs at least {_in_units(others + least)}, "
                f"of which {largest} takes {_in_units(file_size(parts[largest]))}"
            )
        for name, part in parts.items():
            if part.is_dir():
                shutil.copytree(part, copy.path / name, copy_function=shutil.copyfile)
            else:
                shutil.copyfile(part, copy.path / name)
        rules = grammars.write(copy.grammar, size - others)
        record_files(copy)
    return rules


def _unchanged_parts(folder: ModelFolder) -> list[Path]:
    """The files and folders that the copy takes as they are."""
    for_updates = folder.aligner, folder.lm_source, folder.lm_text
    others = folder.grammar, folder.checksums, folder.lm, folder.path / CLASS_LM_FILE, *for_updates
    return [part for part in folder.parts if part not in others and part.exists()]


def _in_units(size: int) -> str:
    """The size as --size takes it, rounded up."""
    return (
        f"{math.ceil(size / 1024)}K" if size < 1 << 20 else f"{math.ceil(size * 10 / 2**20) / 10}M"
    )
