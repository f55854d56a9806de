"""The single row that holds a grammar's settings, revision and totals."""

import json
from dataclasses import asdict
from typing import Any, NamedTuple

from hiero._native import Damaged
from hiero.errors import RESTORE, ModelError
from hiero.settings import NEWEST_EXTRACTION, ModelSettings
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

_UNRECORDED_EXTRACTION = 1
"""The extraction of a model whose settings name none. It is never written, since a hiero without
numbered extractions refuses settings that it does not know."""


class State(NamedTuple):
    generation: int
    """The number of the base that is in use. Each rebuild makes a new generation."""
    revision: int
    """A number that rises with every change."""
    rules: int
    pairs: int
    changed_pairs: int
    """How many pairs were added or removed since the last compaction."""


class StateRow:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, settings: ModelSettings) -> None:
        fields = asdict(settings)
        if settings.extraction == _UNRECORDED_EXTRACTION:
            del fields["extraction"]
        self._database.run(sql.CREATE_STATE, json.dumps(fields), *State(0, 0, 0, 0, 0))

    def read(self) -> State:
        rows = self._database.run(sql.READ_STATE)
        if len(rows) != 1:
            raise Damaged("it has no state")
        return State(*rows[0])

    def settings(self) -> ModelSettings:
        try:
            [(text, *_)] = self._database.run(sql.READ_WHOLE_STATE)
            fields = {key: _frozen(value) for key, value in json.loads(text).items()}
            self._check_extraction(fields.setdefault("extraction", _UNRECORDED_EXTRACTION))
            return ModelSettings(**fields)
        except (AttributeError, TypeError, ValueError) as error:
            cause = f"its settings are damaged: {error}; {RESTORE}"
            raise ModelError(f"{self._database.path}: {cause}") from error

    def add(
        self, *, generation: int = 0, rules: int = 0, pairs: int = 0, changed_pairs: int = 0
    ) -> None:
        """Adds to fields of the state, and starts a new revision."""
        self._database.run(sql.ADD_TO_STATE, *State(generation, 1, rules, pairs, changed_pairs))

    def _check_extraction(self, number: int) -> None:
        if number > NEWEST_EXTRACTION:
            raise ModelError(
                f"{self._database.path}: rule extraction {number} is newer than this hiero's "
                f"{NEWEST_EXTRACTION}; upgrade hiero"
            )
        if number not in range(1, NEWEST_EXTRACTION + 1):
            raise ValueError(f"no rule extraction has the number {number}")


def _frozen(value: Any) -> Any:
    """Turns JSON's lists into the tuples that the settings hold."""
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
