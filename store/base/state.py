"""The one row that says what a grammar is and how often it has changed."""

import json
from dataclasses import asdict
from typing import Any, NamedTuple

from hiero.errors import ModelError
from hiero.settings import ModelSettings
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database


class State(NamedTuple):
    generation: int
    """Of the base in use; a rebuild starts another."""
    revision: int
    """Rises with every change."""
    rules: int
    pairs: int
    changed_pairs: int
    """Added or removed since the last compaction."""


class StateRow:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, settings: ModelSettings) -> None:
        self._database.run(sql.CREATE_STATE, json.dumps(asdict(settings)), *State(0, 0, 0, 0, 0))

    def read(self) -> State:
        rows = self._database.run(sql.READ_STATE)
        if len(rows) != 1:
            raise ModelError(f"{self._database.path}: the grammar is damaged: it has no state")
        return State(*rows[0])

    def settings(self) -> ModelSettings:
        try:
            [(text,)] = self._database.run(sql.READ_SETTINGS)
            return ModelSettings(**{key: _frozen(value) for key, value in json.loads(text).items()})
        except (AttributeError, TypeError, ValueError) as error:
            raise ModelError(f"{self._database.path}: its settings are damaged: {error}") from error

    def add(
        self, *, generation: int = 0, rules: int = 0, pairs: int = 0, changed_pairs: int = 0
    ) -> None:
        """Adds to fields of the state, and starts a new revision."""
        self._database.run(sql.ADD_TO_STATE, *State(generation, 1, rules, pairs, changed_pairs))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
