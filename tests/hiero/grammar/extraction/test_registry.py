"""Each extraction number is frozen, and a model is only ever counted by its own number."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import get_args

import pytest
from golden_extraction import golden_files, rendered
from grammars import pair, trained_model

import hiero
from hiero import InputError, Model, ModelError, ModelSettings, Resources
from hiero.grammar.extraction.registry import EXTRACTIONS
from hiero.grammar.extraction.version_1 import Extractor1
from hiero.model.inspection import describe
from hiero.pipelines.checking import check
from hiero.pipelines.compaction import compact
from hiero.pipelines.shrinking.pipeline import shrink
from hiero.resources import ignore_progress
from hiero.settings import NEWEST_EXTRACTION, GrammarKind

CASES = (*get_args(GrammarKind), "head-final", "subtree")
ADVICE = (
    "Stored models depend on these exact counts. Never edit a golden file: to change extraction, "
    "add a new number, with golden files of its own (see docs/internals/store.md)."
)
PAIRS = [pair("a b c", "u w v", "0-0 1-2 2-1"), pair("a b", "u v", "0-0 1-1")]


def stored_settings(path):
    with closing(sqlite3.connect(path / "grammar.sqlite")) as connection:
        return json.loads(connection.execute("SELECT settings FROM state").fetchone()[0])


def add_to_settings(path, **fields):
    text = json.dumps(stored_settings(path) | fields)
    with closing(sqlite3.connect(path / "grammar.sqlite")) as connection, connection:
        connection.execute("UPDATE state SET settings = ?", (text,))


class Doubling(Extractor1):
    """Stands for a later extraction, whose counts differ."""

    def count_pair(self, sink, pair, ids, sign=1):
        super().count_pair(sink, pair, ids, 2 * sign)


@pytest.fixture
def later(monkeypatch):
    """Registers `Doubling` as the newest extraction, and returns its number."""
    number = NEWEST_EXTRACTION + 1
    monkeypatch.setitem(EXTRACTIONS, number, Doubling)
    monkeypatch.setattr("hiero.store.base.state.NEWEST_EXTRACTION", number)
    return number


def test_every_number_up_to_the_newest_is_registered():
    assert sorted(EXTRACTIONS) == list(range(1, NEWEST_EXTRACTION + 1))


@pytest.mark.parametrize("number", EXTRACTIONS)
@pytest.mark.parametrize("case", CASES)
def test_every_number_counts_what_its_golden_files_say(number, case):
    paths = {path.stem: path for path in golden_files(number)}
    assert case in paths, f"Extraction {number} has no golden file for {case}. {ADVICE}"
    golden = paths[case].read_text(encoding="utf-8")
    assert "\npair " in golden
    assert rendered(golden, number).splitlines() == golden.splitlines(), ADVICE


@pytest.mark.parametrize("name", ["format-2", "format-3"])
def test_a_model_that_records_no_number_has_extraction_1(tmp_path, later, name):
    path = shutil.copytree(Path(__file__).parents[3] / "stored_models" / name, tmp_path / name)
    with Model(path) as model:
        assert model.base.settings.extraction == 1
    assert "extraction" not in stored_settings(path)


def test_extraction_1_is_neither_recorded_nor_shown(tmp_path):
    with Model(trained_model(tmp_path, PAIRS, extraction=1)) as model:
        assert "extraction" not in describe(model)
    assert "extraction" not in stored_settings(tmp_path)


@pytest.mark.parametrize("is_later", [False, True])
def test_a_model_keeps_its_own_number_through_every_operation(
    tmp_path, monkeypatch, later, is_later
):
    number, resources = later if is_later else 1, Resources(workers=1)
    with Model(trained_model(tmp_path / "model", PAIRS, resources, extraction=number)) as model:
        before = list(model.base.rules())
        assert max(scored.count for scored in before) == (4 if is_later else 2)
        model.learn("a c", "u w", alignment="0-0 1-1")
        monkeypatch.setattr(model.project, "load_all", lambda: None)  # It has no aligner to load.
        check(model.project, ignore_progress)
        compact(model.base, resources, full=True)
        model.forget("a c", "u w")
        assert list(model.base.rules()) == before
        shrink(model.base, tmp_path / "small", 1 << 20, resources)
    with Model(tmp_path / "small") as small:
        assert small.base.settings.extraction == number


def test_a_model_with_an_unknown_number_does_not_open(tmp_path):
    number = NEWEST_EXTRACTION + 1
    add_to_settings(trained_model(tmp_path, PAIRS), extraction=number, a_later_setting=True)
    with pytest.raises(ModelError, match=f"rule extraction {number} is newer .* upgrade hiero"):
        Model(tmp_path)


@pytest.mark.parametrize("number", [0, 0.5, "1", None])
def test_a_malformed_number_is_damage(tmp_path, number):
    add_to_settings(trained_model(tmp_path, PAIRS), extraction=number)
    with pytest.raises(ModelError, match="settings are damaged"):
        Model(tmp_path)


@pytest.mark.parametrize("number", [NEWEST_EXTRACTION - 1, NEWEST_EXTRACTION + 1])
def test_training_takes_only_the_newest_number(tmp_path, number):
    with pytest.raises(InputError, match="newest rule extraction"):
        hiero.train(tmp_path / "model", "a", "b", settings=ModelSettings(extraction=number))
