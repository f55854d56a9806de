"""The pages on the Python API, the features and the store say what the code does."""

import re
from pathlib import Path

import pytest
from grammars import pair, trained_model

import hiero
from hiero._native import Table
from hiero.search.weights import default_weights

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_example_runs(tmp_path, monkeypatch, run_hiero, capsys):
    run_hiero("example", tmp_path)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page("python.md"), re.DOTALL)[1])
    assert capsys.readouterr().out == "the black cat sleeps .\na tomcat\n"


@pytest.mark.parametrize("name", hiero.__all__)
def test_every_public_name_exists_and_is_described(name):
    assert getattr(hiero, name).__name__ == name
    assert name in page("python.md")


@pytest.mark.parametrize("options", [{"beam": 0}, {"cache_bytes": -1}])
def test_impossible_options_are_refused(options):
    with pytest.raises(hiero.InputError):
        hiero.DecodeOptions(**options)


@pytest.mark.parametrize("grammar", ["hierarchical", "normalized-2", "phrase", "tree"])
def test_every_feature_is_described(grammar):
    text = page("search.md") + page("language-model.md")
    for name in default_weights(hiero.ModelSettings(grammar=grammar), context=True):
        assert f"`{name}`" in text or name.startswith(("previous_", "next_"))


def test_the_block_shown_is_the_block_stored(tmp_path):
    shown = re.findall(r"^((?:[0-9a-f]{2} )+)  ", page("store.md"), re.MULTILINE)
    path = trained_model(tmp_path, [pair("chat", "cat", "0-0")], grammar="phrase")
    with hiero.Model(path) as model:
        assert model.store.block(Table.RULES, b"")[2] == bytes.fromhex("".join(shown))


def test_the_files_that_the_papers_map_to_exist():
    paths = re.findall(r"`(\w+/[\w.]*)`", page("papers.md"))
    missing = [
        p
        for p in paths
        if not any((ROOT / top / p).exists() for top in (".", "hiero", "hiero/native"))
    ]
    assert len(paths) > 20 and not missing
