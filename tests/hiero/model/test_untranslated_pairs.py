"""Pairs whose target only repeats their source, however they reach a model."""

import shutil
from functools import partial

import pytest
from training import run, stored_pairs, stored_rules, write_files

import hiero
from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.model.updating import add_pairs, remove_pairs
from hiero.text.raw import RawText

learn_all = partial(add_pairs, kind="lesson")

SETTINGS = hiero.ModelSettings(source_lang="en", target_lang="de")
CORPUS = [
    ("the folder is open", "der Ordner ist offen", "0-0 1-1 2-2 3-3"),
    ("the status is empty", "der Status ist leer", "0-0 1-1 2-2 3-3"),
] * 3
COPY = "The folder is empty."
PAIR = TextPair(COPY, (COPY,))


def train(folder, corpus):
    texts = ("".join(f"{line}\n" for line in column) for column in zip(*corpus, strict=True))
    return run(folder / "model", write_files(folder, *texts), settings=SETTINGS)[0]


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    train(folder := tmp_path_factory.mktemp("untranslated"), CORPUS)
    return folder / "model"


@pytest.fixture
def model(trained, tmp_path):
    with Model(shutil.copytree(trained, tmp_path / "copy")) as opened:
        yield opened


def held(model):
    return list(model.base.rules()), list(model.base.pairs()), model.stats()["taught_pairs"]


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        (COPY, COPY, True),
        ("_Open the folder...", " Open the folder…", True),
        ("Open Folder", "Open Folder", True),
        ("Empty", "Empty", True),
        ("Status", "Status", False),
        ("OK", "OK", False),
        ("%s: %s", "%s: %s", False),
        ("Zork Folder", "Zork Folder", False),
        ("Ludwig van Zork", "Ludwig van Zork", False),
        ("web server", "Webserver", False),
    ],
)
def test_what_is_untranslated(model, source, target, expected):
    assert model.base.frontend.is_untranslated(source, target) == expected


def test_between_variants_of_a_language_a_copy_is_a_translation(tmp_path):
    raw = RawText.train(tmp_path, "en", "en-GB", [(COPY, COPY)])
    assert not raw.is_untranslated(COPY, COPY)


def test_a_lesson_gives_its_reply_and_nothing_else_until_it_is_forgotten(model):
    before, other = held(model), model.translate("The folder is open.")
    model.learn(COPY, COPY)
    assert model.translate(COPY).text == COPY
    assert model.translate("The folder is open.") == other
    model.forget(COPY, COPY)
    assert held(model) == before
    with pytest.raises(hiero.UnknownPairError):
        model.forget(COPY, COPY)


@pytest.mark.parametrize(("add", "taken"), [(add_pairs, 0), (learn_all, 1)])
def test_an_update_counts_nothing_and_is_undone(model, add, taken):
    before = held(model)
    for change in (add, remove_pairs):
        summary = change(model.project, [PAIR])
        assert (summary.pairs, summary.untranslated) == (taken, 1 - taken)
        assert held(model)[:2] == before[:2]
    assert held(model) == before


def test_training_skips_what_an_update_skips(trained, tmp_path):
    summary = train(tmp_path, [*CORPUS, (COPY, COPY, "0-0 1-1 2-2 3-3 4-4")])
    assert (summary.pairs, summary.untranslated_pairs) == (len(CORPUS), 1)
    assert stored_pairs(tmp_path / "model") == stored_pairs(trained)
    assert stored_rules(tmp_path / "model") == stored_rules(trained)


@pytest.mark.parametrize("add", [add_pairs, learn_all])
@pytest.mark.parametrize(
    "undo", [lambda m: m.forget(COPY, COPY), lambda m: remove_pairs(m.project, [PAIR])]
)
def test_a_copy_that_an_earlier_release_counted_is_undone_in_its_turn(
    model, monkeypatch, add, undo
):
    before = held(model)
    with monkeypatch.context() as earlier:
        earlier.setattr(RawText, "is_untranslated", lambda *_: False)
        add(model.project, [PAIR])
    counted = held(model)
    model.learn(COPY, COPY)
    undo(model)
    assert held(model) == counted != before
    undo(model)
    assert held(model) == before
