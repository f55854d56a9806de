"""The aligner that a model keeps, for pairs that come after training."""

import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from hiero.alignment.batches import links_of, make_batches
from hiero.alignment.counts import LinkTable
from hiero.alignment.hmm import Floats, align_batch
from hiero.alignment.views import View
from hiero.errors import ModelError
from hiero.pairs import Links

_INDEX = "forms.json"


def table_path(folder: Path, view: View) -> Path:
    return folder / view.name


def write_index(folder: Path, views: Sequence[View]) -> None:
    """Lists the views that the folder has link tables for. Each view gives one alignment."""
    (folder / _INDEX).write_text(json.dumps([view.name for view in views]) + "\n", encoding="utf-8")


class Aligner:
    """Aligns single pairs. It maps its link tables on first use, and never changes them."""

    def __init__(self, folder: Path | None) -> None:
        """Without a `folder` it has no counts, and relies on the `extra` counts given to
        `align`."""
        self._folder = folder

    def align(
        self, source: Sequence[str], target: Sequence[str], extra: Floats | None = None
    ) -> tuple[Links, ...]:
        """One alignment for each view that training used. The result is deterministic.

        `extra` holds additional link counts, indexed by source position and target position.
        """
        if not source or not target:
            return ((),)
        alignments = []
        for view, table in self._tables:
            seen = view.of(source, target)
            (batch,) = make_batches([(seen.source, seen.target)], view.form)
            more = None if extra is None else extra[np.ix_(seen.rows, seen.columns)]
            alignments.append(seen.widen(links_of(align_batch(table, batch, extra=more)[0])))
        return tuple(alignments)

    @cached_property
    def _tables(self) -> list[tuple[View, LinkTable]]:
        if self._folder is None:
            return [(View("word"), LinkTable.empty())]
        try:
            names = json.loads((self._folder / _INDEX).read_text(encoding="utf-8"))
            if not (names and isinstance(names, list)):
                raise ValueError(f"{_INDEX} does not list word forms")
            views = map(View.parse, names)
            return [(view, LinkTable.load(table_path(self._folder, view))) for view in views]
        except (OSError, ValueError, EOFError) as error:
            raise ModelError(
                f"{self._folder}: the aligner is missing or damaged ({error}); "
                "give the alignments yourself, or train again"
            ) from None
