"""Words that no rule has, through a trained model."""

import random
import shutil

import pytest
from synthetic import compounding
from training import run, write_files

from hiero import Model, ModelError, ModelSettings
from hiero.model.files.folder import ModelFolder

NAMES = [f"{noun.lower()}{ending}" for noun in ("Datei", "Feld", "Bild") for ending in "ens"]


def corpus():
    """German to English, with compounds and genitives. Names in capitals are copied."""
    pairs = [(german.lower(), english.lower()) for english, german in compounding.pairs()]
    for english, german in list(compounding.NOUNS.items())[:-1]:
        pairs.append((f"zeige die {german.lower()}s", f"show the {english}"))
    pairs += [(f"zeige die {name.upper()}", f"show the {name.upper()}") for name in NAMES]
    random.Random(1).shuffle(pairs)
    return ["".join(f"{line}\n" for line in side) for side in zip(*pairs, strict=True)]


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unknown")
    run(folder / "model", write_files(folder, *corpus()))
    return folder / "model"


@pytest.fixture
def path(trained, tmp_path):
    return shutil.copytree(trained, tmp_path / "model")


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("funktionsliste", "function list"),
        ("positionsgröße", "position size"),
        ("bilds", "picture"),
        ("positionsbilds", "position picture"),
        ("WERTFELD", "WERTFELD"),
        ("wertFeld", "wertFeld"),
        ("wertxyz", "wertxyz"),
    ],
)
def test_an_unknown_word_is_read_as_known_ones_unless_it_looks_like_a_name(trained, word, expected):
    with Model(trained) as model:
        assert model.translate(f"prüfe die {word}").text == f"check the {expected}"


def test_a_guess_is_one_step_and_is_scored_as_it_is_reported(trained):
    with Model(trained) as opened:
        found = opened.translate("funktionsliste", explain=True)
        total = sum(opened.project.weights[name] * value for name, value in found.features.items())
    assert found.score == pytest.approx(total)
    assert found.explanation.derivation.alignment == ((0, 0), (0, 1))
    assert found.explanation.derivation.unknown == ()


def test_a_taught_word_is_a_part_until_it_is_forgotten(path):
    with Model(path) as model:
        before = model.translate("prüfe die katzefeld")
        model.learn("zeige die katze", "show the cat")
        assert model.translate("prüfe die katzefeld").text == "check the cat field"
        model.forget("zeige die katze", "show the cat")
        assert model.translate("prüfe die katzefeld") == before


def test_a_term_outranks_a_guess(trained):
    with Model(trained) as model:
        assert model.translate("bilds", terms={"bilds": "image"}).text == "image"


def test_a_model_without_the_file_copies_and_a_damaged_one_is_named(path):
    ModelFolder(path).morphology.write_text('{"endings": [["s", "", 0]]}')
    (path / "checksums.json").unlink()
    with Model(path) as model, pytest.raises(ModelError, match=r"morphology\.json: is damaged"):
        model.translate("bilds")
    ModelFolder(path).morphology.unlink()
    with Model(path) as model:
        assert model.translate("bilds").text == "bilds"


def test_the_papers_systems_copy(tmp_path):
    settings = ModelSettings(grammar="phrase")
    run(tmp_path / "model", write_files(tmp_path, *corpus()), settings=settings)
    assert not ModelFolder(tmp_path / "model").morphology.exists()
