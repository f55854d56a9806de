"""A stored model of format 2. Never rebuild it: every later release must open it.

`format-2` is a tuned raw-text model of the first 60 pairs of the model-written example corpus,
with every kind of file and edit that a model can have.
"""

import shutil
from pathlib import Path

import pytest

from hiero import HieroError, Model
from hiero.pipelines.checking import check
from hiero.pipelines.compaction import compact
from hiero.resources import Resources, ignore_progress
from hiero.store.sqlite.database import Database


@pytest.fixture
def path(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-2"), tmp_path / "model")


@pytest.fixture
def model(path):
    with Model(path) as opened:
        yield opened


@pytest.fixture
def opened(path):
    """A second connection to the same folder, which must see what `model` writes."""
    with Model(path) as opened:
        yield opened


def test_it_opens_whole(opened):
    check(opened.project, ignore_progress)
    expected = {"rules": 10_687, "pairs": 60, "taught_pairs": 1, "terms": 1, "banned_rules": 1}
    assert expected.items() <= opened.stats().items()
    assert sum(scored.count for scored in opened.base.rules()) == pytest.approx(2020.994668)
    assert {"class_lm", "order_near", "rescorer"} <= set(opened.project.weights)


def test_it_translates(model):
    assert model.translate("La mujer está feliz.").text == "The woman is happy."
    assert model.translate("El matou duerme.").text == "The  tomcat sleeps!"
    assert model.translate("Mi vecino compra el coche.").text == "My neighbour buys the automobile."


def test_it_still_updates_exactly(model, opened):
    before = list(opened.base.rules())
    model.learn("La capibara duerme.", "The capybara sleeps.")
    assert model.translate("capibara").text == "capybara"
    model.forget("La capibara duerme.", "The capybara sleeps.")
    compact(opened.base, Resources())
    assert list(opened.base.rules()) == before


def test_a_migration_that_cannot_record_its_version_changes_nothing(path, monkeypatch):
    set_pragma = Database.set_pragma

    def on_a_full_disk(database, name, value):
        if name == "user_version":
            raise HieroError("the disk is full")
        set_pragma(database, name, value)

    monkeypatch.setattr(Database, "set_pragma", on_a_full_disk)
    with Model(path) as unmigrated:
        assert unmigrated.translate("La mujer está feliz.").text == "The woman is happy."
    monkeypatch.undo()
    with Model(path) as migrated:
        check(migrated.project, ignore_progress)
