"""The pretrained t5-small beside a small model of messages. The text is model-written."""

import os
import shutil
from pathlib import Path

import pytest
import training
from neural_models import T5_PREFIX
from projects import succeed

from hiero import Model, ModelSettings

THINGS = {"file": "Datei", "list": "Liste", "table": "Tabelle", "line": "Zeile", "page": "Seite"}
FRAMES = {
    "The {} is empty.": "Die {} ist leer.",
    "The {} is not empty.": "Die {} ist nicht leer.",
    "The {} %s is new.": "Die {} %s ist neu.",
    "The {} is not new.": "Die {} ist nicht neu.",
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    if not os.environ.get("HIERO_T5"):
        pytest.skip("HIERO_T5 is not set")
    pairs = [(s.format(a), t.format(b)) for s, t in FRAMES.items() for a, b in THINGS.items()] * 2
    folder = tmp_path_factory.mktemp("t5")
    files = training.write_files(folder, *("\n".join(side) for side in zip(*pairs, strict=True)))
    training.run(folder / "m", files, settings=ModelSettings(source_lang="en", target_lang="de"))
    return folder / "m"


@pytest.fixture
def model(plain, tmp_path):
    path = shutil.copytree(plain, tmp_path / "m")
    succeed("attach", path, Path(os.environ["HIERO_T5"]).resolve(), "--prefix", T5_PREFIX)
    with Model(path) as opened:
        yield opened


def test_it_supplies_a_word_that_the_corpus_lacks(plain, model):
    with Model(plain) as alone:
        assert alone.translate("The door is new.").text == "Die door ist neu."
    assert model.translate("The door is new.").text == "Die Tür ist neu."


def test_placeholders_and_negations_hold(model):
    translation = model.translate("The door <b>%(name)s</b> is not new.").text
    assert translation == "Die Tür <b>%(name)s</b> ist nicht neu."


def test_terms_and_lessons_outrank_it(model):
    assert "Pforte" in model.translate("The door is new.", terms={"door": "Pforte"}).text
    model.learn("The door is empty.", "Die Luke ist leer.")
    assert model.translate("The door is new.").text == "Die Luke ist neu."


def test_it_prefers_fluent_german(model):
    [*_, (_, load)] = model.base.scoring.scorers.after_search
    found = model.project.search("The list is empty.", 10, rescore=True)
    scores = [score for score, _ in load().values(found.source, found.hypotheses)]
    assert found.best.words[1:] == ("Liste", "ist", "leer", ".")
    assert scores[0] == max(scores) > -2
