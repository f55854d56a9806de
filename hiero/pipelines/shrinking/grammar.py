"""Pruning a grammar to a given size, with only the tables that translating reads."""

import shutil
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from hiero._native import Pruner
from hiero.grammar.loading import candidates
from hiero.model.base import Base
from hiero.model.files.folder import ModelFolder
from hiero.pipelines.building.builder import Builder
from hiero.pipelines.building.creation import create_grammar
from hiero.pipelines.building.tasks import BlockWriter
from hiero.resources import Resources
from hiero.settings import DecodeOptions
from hiero.store.copying import copy_all_but_counts
from hiero.store.store import Store
from hiero.store.versions import open_store

_FEWEST_BYTES_PER_RULE = 3
"""A low estimate of a stored rule's size, which sets how many rules the first draft has."""
_MARGIN = 0.99
"""Each later draft aims at this share of the room, so that few drafts are needed."""


class PrunedGrammars:
    """Writes pruned versions of the snapshot that a model is reading."""

    def __init__(self, base: Base, scratch: Path, resources: Resources) -> None:
        self._store = base.store
        self._read = candidates(
            base.settings, DecodeOptions().beam, base.scoring.scorers.sees_source_context
        )
        self._draft = ModelFolder(scratch)
        self._resources = resources
        self._write(base.store, 0)
        self.size_without_rules = self._draft.grammar.stat().st_size

    def write(self, path: Path, size: int) -> int:
        """Writes a grammar of at most `size` bytes to `path`. Returns its number of rules.

        The first draft is probably too large. Each later draft prunes the one before, which is
        quick.
        """
        draft, room = self._draft.grammar, size - self.size_without_rules
        rules = self._write(self._store, room // _FEWEST_BYTES_PER_RULE)
        while (taken := draft.stat().st_size - self.size_without_rules) > room:
            larger = open_store(draft.replace(draft.with_name("larger.sqlite")))
            with closing(larger.database), larger.reading():
                rules = self._write(larger, int(rules * room / taken * _MARGIN))
        shutil.move(draft, path)
        return rules

    def _write(self, store: Store, most_rules: int) -> int:
        pruner = Pruner(store, store.tier_ids(), self._read, store.state.pairs)
        progress = self._resources.progress

        def prune(blocks: BlockWriter) -> int:
            pruner.write_lexicon(blocks)
            if not most_rules:
                return 0
            grades = pruner.survey(lambda done: progress("Grading rules", done, 0))
            lowest = _lowest_grade(grades, most_rules)
            return pruner.write_rules(lowest, blocks, lambda done: progress("Pruning", done, 0))

        def fill(copy: Store, builder: Builder) -> int:
            with copy.writing():
                copy_all_but_counts(store, copy)
            return builder.add_blocks(prune)

        settings = replace(store.settings, origin="shrunk")
        return create_grammar(self._draft, settings, fill, self._resources)


def _lowest_grade(grades: Sequence[int], rules: int) -> int:
    """The lowest significance grade that keeps at most `rules`. `grades` counts rules by grade."""
    return len(grades) - int(np.cumsum(grades[::-1]).searchsorted(rules, side="right"))
