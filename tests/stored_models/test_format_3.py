"""Never rebuild `format-3`: every later release must open it.

It is an untuned raw-text model of the first 60 pairs of the model-written example corpus, with
tiers, lessons, a learned term, a glossary entry and a ban.
"""

import shutil
from pathlib import Path

import pytest
from commands import call_hiero

from hiero import Model

TRANSLATIONS = {
    "El matou duerme.": "The  tomcat sleeps!",
    "Mi vecino compra el coche.": "My neighbour buys the automobile.",
    "Tiene <b>{n}</b> gatos.": "It has <b>{n}</b> cats.",
    "El gato duerme en el parque.": "The cat sleeps in the green.",
}


@pytest.fixture
def path(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-3"), tmp_path / "model")


def test_it_opens_whole_and_translates(path):
    assert call_hiero("check", path).stdout == "ok: 10,842 rules from 63 pairs\n"
    with Model(path) as model:
        assert {"taught_pairs": 3, "terms": 1, "banned_rules": 1}.items() <= model.stats().items()
        assert {source: model.translate(source).text for source in TRANSLATIONS} == TRANSLATIONS


def test_its_lessons_can_be_forgotten(path):
    with Model(path) as model:
        model.forget("Tiene <b>%d</b> gatos.", "It has <b>%d</b> cats.")
        model.forget("El hombre compra el coche.", "The man buys the automobile.")
        assert model.translate("Mi vecino compra el coche.").text == "My neighbour buys the car."
    assert call_hiero("check", path).returncode == 0


def test_only_an_update_or_a_request_adds_checksums(path, tmp_path):
    files = {file: file.read_bytes() for file in path.rglob("*") if file.is_file()}
    assert "no checksums yet" in call_hiero("check", path).stderr
    assert {file: file.read_bytes() for file in path.rglob("*") if file.is_file()} == files
    other = shutil.copytree(path, tmp_path / "other")
    assert call_hiero("glossary", path, "zorro", "fox").returncode == 0
    assert call_hiero("check", other, "--record").returncode == 0
    for folder in (path, other):
        assert call_hiero("check", folder).stderr == ""
        with Model(folder) as model:
            assert {source: model.translate(source).text for source in TRANSLATIONS} == TRANSLATIONS
        grammar = folder / "grammar.sqlite"
        grammar.write_bytes(grammar.read_bytes().replace(b"tomcat sleeps!", b"tomcat sleets!"))
        assert "a taught reply ('El matou duerme.')" in call_hiero("check", folder).stderr
        (folder / "text" / "target-case.txt").write_bytes(b"")
        assert "target-case.txt: is damaged" in call_hiero("check", folder).stderr


def test_an_open_model_follows_another_through_the_migration(path):
    with Model(path) as first, Model(path) as second:
        first.learn("El zorro.", "The fox.")
        second.learn("El lobo.", "The wolf.")
        assert first.translate("El lobo.").text == "The wolf."
        assert second.stats()["format_version"] == 5
    assert call_hiero("check", path).returncode == 0
