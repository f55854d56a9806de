"""Nothing rests on a pragma that SQLite has ignored."""

import sqlite3

import pytest
from crashing import taught_words, teach

from hiero import Model, ModelError


@pytest.mark.parametrize(
    "name",
    [
        "default_cache_size",
        "synchronous",
        "wal_autocheckpoint",
        "trusted_schema",
        "recursive_triggers",
    ],
)
def test_a_build_without_a_pragma_changes_nothing_and_says_why(pets, monkeypatch, name):
    connect = sqlite3.connect

    def without_the_pragma(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_authorizer(
            lambda action, first, *_: (
                sqlite3.SQLITE_IGNORE
                if (action, first) == (sqlite3.SQLITE_PRAGMA, name)
                else sqlite3.SQLITE_OK
            )
        )
        return connection

    monkeypatch.setattr(sqlite3, "connect", without_the_pragma)
    with pytest.raises(ModelError, match=f"ignored PRAGMA {name}"), Model(pets) as model:
        teach(model, "a")
    monkeypatch.undo()
    assert taught_words(pets) == []


def test_a_path_that_is_too_long_for_sqlite_is_explained(pets, tmp_path):
    parent = tmp_path.joinpath(*["x" * 200] * 3)
    parent.mkdir(parents=True)
    with pytest.raises(ModelError, match="move the model to a shorter path"):
        Model(pets.rename(parent / "model"))
