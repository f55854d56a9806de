"""The aligner that a model keeps, for pairs that come after training."""

import json
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import get_args

from hiero.alignment.batches import Form, links_of, make_batches
from hiero.alignment.counts import LinkTable
from hiero.alignment.hmm import align_batch
from hiero.corpus.pairs import Links
from hiero.errors import ModelError

_INDEX = "forms.json"


def table_path(folder: Path, form: Form) -> Path:
    return folder / form


def write_index(folder: Path, forms: Sequence[Form]) -> None:
    """Lists the tables in the folder, each of which gives one alignment."""
    (folder / _INDEX).write_text(json.dumps(list(forms)) + "\n", encoding="utf-8")


class Aligner:
    """Maps its tables on first use, and never writes."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def align(self, source: Sequence[str], target: Sequence[str]) -> tuple[Links, ...]:
        """One alignment for each word form that training used; always the same for a pair."""
        if not source or not target:
            return ((),)
        return tuple(
            links_of(align_batch(table, batch)[0])
            for form, table in self._tables
            for batch in make_batches([(source, target)], form)
        )

    @cached_property
    def _tables(self) -> list[tuple[Form, LinkTable]]:
        try:
            forms = json.loads((self._folder / _INDEX).read_text(encoding="utf-8"))
            if not (forms and isinstance(forms, list) and all(f in get_args(Form) for f in forms)):
                raise ValueError(f"{_INDEX} does not list word forms")
            return [(form, LinkTable.load(table_path(self._folder, form))) for form in forms]
        except (OSError, ValueError, EOFError) as error:
            raise ModelError(
                f"{self._folder}: the aligner is missing or damaged ({error}); "
                "give the alignments yourself, or train again"
            ) from None
