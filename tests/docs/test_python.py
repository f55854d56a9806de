"""The pages on the Python API, the features and the store say what the code does."""

import re
from pathlib import Path

import pytest
from grammars import pair, trained_model

import hiero
from hiero import Model
from hiero._native import Table
from hiero.model.counting import count_pairs
from hiero.scorers.registry import learned_weights
from hiero.search.weights import starting_weights

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_example_runs(tmp_path, monkeypatch, run_hiero, capsys):
    run_hiero("example", tmp_path)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page("guide/python.md"), re.DOTALL)[1])
    assert capsys.readouterr().out == "the black cat sleeps .\na tomcat\n"


@pytest.mark.parametrize("name", hiero.__all__)
def test_every_public_name_exists_and_is_described(name):
    assert getattr(hiero, name).__name__ == name
    assert name in page("guide/python.md")


@pytest.mark.parametrize("options", [{"beam": 0}, {"cache_bytes": -1}])
def test_impossible_options_are_refused(options):
    with pytest.raises(hiero.InputError):
        hiero.DecodeOptions(**options)


@pytest.mark.parametrize("grammar", ["hierarchical", "normalized-2", "phrase", "tree"])
def test_every_feature_is_described(grammar):
    text = page("internals/search.md")
    for name in starting_weights(hiero.ModelSettings(grammar=grammar), learned_weights()):
        assert f"`{name}`" in text or name.startswith(("previous_", "next_"))


def test_the_block_shown_is_the_block_stored(tmp_path):
    shown = re.findall(r"^((?:[0-9a-f]{2} )+)  ", page("internals/store.md"), re.MULTILINE)
    path = trained_model(tmp_path, [], grammar="phrase")
    with Model(path) as model:
        with model.base.store.writing():
            count_pairs(model.base, [pair("chat", "cat", "0-0")], 1)
        with model.base.store.reading():
            (tier,) = model.base.store.tier_ids()
            stored = model.base.store.block(tier, Table.RULES, b"")[2]
    assert stored == bytes.fromhex("".join(shown))
