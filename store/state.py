"""The one row that says what a grammar is and how often it has changed."""

import json
from dataclasses import asdict
from typing import Any, NamedTuple

from sqlalchemy import insert, select, update

from hiero.errors import ModelError
from hiero.settings import ModelSettings
from hiero.store import schema
from hiero.store.database import Database


class State(NamedTuple):
    generation: int
    """Of the blocks in use; compaction starts the next."""
    revision: int
    """Rises with every change."""
    rules: int
    pairs: int
    changed_pairs: int
    """Added or removed since the blocks were built."""


class StateRow:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._read = database.compile(select(*(schema.state.c[name] for name in State._fields)))

    def create(self, settings: ModelSettings) -> None:
        values = dict.fromkeys(State._fields, 0) | {"settings": json.dumps(asdict(settings))}
        self._database.connection.execute(insert(schema.state).values(values))

    def read(self) -> State:
        rows = self._read()
        if len(rows) != 1:
            raise ModelError(f"{self._database.path}: the grammar is damaged: it has no state")
        return State(*rows[0])

    def settings(self) -> ModelSettings:
        text = self._database.connection.scalar(select(schema.state.c.settings))
        try:
            return ModelSettings(**{key: _frozen(value) for key, value in json.loads(text).items()})
        except (AttributeError, TypeError, ValueError) as error:
            raise ModelError(f"{self._database.path}: its settings are damaged: {error}") from error

    def add(self, **amounts: int) -> None:
        """Adds to fields of the state, and starts a new revision."""
        columns = schema.state.c
        values = {name: columns[name] + amount for name, amount in amounts.items()}
        self._database.connection.execute(
            update(schema.state).values(revision=columns.revision + 1, **values)
        )


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
